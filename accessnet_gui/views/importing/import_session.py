"""Keeping a draft in step with the user's choices, with all the reading done in the background."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from accessnet_gui.core.files.importing.choices import ImportChoices, ImportKind
from accessnet_gui.core.files.importing.drafting import ImportDraft, draft_import, guess_kind
from accessnet_gui.core.files.importing.kept_columns import kept_sheet
from accessnet_gui.core.files.importing.positions.reading import node_positions
from accessnet_gui.core.files.importing.readers.source import read_file, read_text
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.document.document import Document
from accessnet_gui.document.tasks import Task

Source = Path | str | ImportChoices
"""A file, pasted text, or the choice of some columns that the project's nodes have kept."""


class ImportSession(QObject):
    changed = Signal()
    """Work has started, or a new draft is there."""

    def __init__(
        self, document: Document, source: Source, kind: ImportKind | None, parent: QObject
    ) -> None:
        """Without a `kind`, it is guessed."""
        super().__init__(parent)
        self.document, self.source = document, source
        self.choices = ImportChoices(kind or "terminals")
        self.encoding: str | None = None
        self.sheets: list[SourceSheet] = []
        if isinstance(source, ImportChoices):
            sheet, self.choices = kept_sheet(document.project, source)
            self.sheets = [sheet]
        self._first_choices = self.choices
        self.draft: ImportDraft | None = None
        """None until the file has been read; out of date while `busy`."""
        self.starts_project = False
        """Whether the rows go into a new project, rather than the open one."""
        self._new_project = new_project()
        self._guesses_kind = kind is None
        self._task: Task | None = None
        document.project_changed.connect(self.refresh)

    @property
    def busy(self) -> bool:
        return self._task is not None

    @property
    def project(self) -> Project:
        """The one that the rows are added to."""
        is_new = self.starts_project and self.choices.kind != "quotes"
        return self._new_project if is_new else self.document.project

    def start_project(self, starts: bool) -> None:
        self.starts_project = starts
        self.refresh()

    def forget_answers(self) -> None:
        """Guess everything again."""
        is_kept = isinstance(self.source, ImportChoices)
        self.choices = self._first_choices if is_kept else ImportChoices(self.choices.kind)
        self.refresh()

    def choose(self, changes: Mapping[str, Any]) -> None:
        """Change fields of `ImportChoices`, or the encoding. A column of None is guessed again."""
        changes = dict(changes)
        if "encoding" in changes:
            self.encoding, self.sheets = changes.pop("encoding"), []
        if changes.keys() & {"kind", "sheet", "header_row"}:  # The columns may be others now.
            self.choices = replace(self.choices, columns={}, ignored=(), scales={}, meanings={})
        if {"link", "status"} & changes.get("columns", {}).keys():  # They were another column's.
            self.choices = replace(self.choices, meanings={})
        if changes.get("kind", self.choices.kind) != self.choices.kind:
            self.choices = replace(self.choices, link=None)  # For quotes, it is no mere default.
        self._guesses_kind &= "kind" not in changes
        self.choices = self.choices.changed(changes)
        self.refresh()

    def refresh(self) -> None:
        """One draft at a time: choices made meanwhile get the next."""
        if not self.busy:
            asked = self.choices, self.encoding, self.project
            sheets, guesses_kind = self.sheets, self._guesses_kind
            self._task = self.document.tasks.start(
                lambda _: _work(self.source, sheets, *asked, guesses_kind=guesses_kind),
                lambda outcome: self._take(*outcome, asked),
                on_end=self._end,
            )
        self.changed.emit()

    def close(self) -> None:
        self.document.project_changed.disconnect(self.refresh)
        if self._task:
            self._task.cancel()

    def _end(self) -> None:
        # Should the work have failed, no earlier draft may pass for the one asked for.
        self._task = self.draft = None

    def _take(
        self,
        sheets: list[SourceSheet],
        draft: ImportDraft,
        asked: tuple[ImportChoices, str | None, Project],
    ) -> None:
        choices, encoding, project = asked
        if encoding == self.encoding:
            self.sheets = sheets
        if (choices, encoding) != (
            self.choices,
            self.encoding,
        ) or project is not self.project:
            self.refresh()
            return
        self.draft, self.choices, self._guesses_kind = draft, draft.choices, False
        self.changed.emit()


def _work(
    source: Source,
    sheets: list[SourceSheet],
    choices: ImportChoices,
    encoding: str | None,
    project: Project,
    *,
    guesses_kind: bool,
) -> tuple[list[SourceSheet], ImportDraft]:
    try:
        if not sheets and not isinstance(source, ImportChoices):
            sheets = read_file(source, encoding) if isinstance(source, Path) else read_text(source)
    except InputError as error:
        return [], ImportDraft(choices, refusal=error)
    if guesses_kind:
        name = source.name if isinstance(source, Path) else ""
        choices = replace(choices, kind=guess_kind(sheets, name, project))
    draft = draft_import(sheets, project, choices)
    if draft.addition:
        node_positions(draft.addition.project)  # Cached here, so that the map need not wait.
    return sheets, draft
