"""Saving, and the questions that keep unsaved work from being lost."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from accessnet_gui.core.files.project_file import SUFFIX
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.document.recent_files import remember_file
from accessnet_gui.document.storage import ChangedElsewhereError
from accessnet_gui.document.workspace import Workspace
from accessnet_gui.views.common.file_dialogs import ask_where_to_save
from accessnet_gui.views.common.messages import ask

Then = Callable[[], object]


class Saving:
    """Each `then` runs only once the work is safe, or the user has given it up."""

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        self._document, self._storage, self._window = workspace.document, workspace.storage, window

    def save(self, then: Then | None = None) -> None:
        if self._document.path is None:
            self.save_as(then)
        else:
            self._write(self._document.path, then, overwrite=False)

    def save_as(self, then: Then | None = None) -> None:
        ask_where_to_save(
            self._window,
            "Save the project",
            f"AccessNet projects (*{SUFFIX})",
            self._document.path or self._document.project.name,
            SUFFIX,
            lambda path: self._write(path, then, overwrite=True),
        )

    def settle(self, then: Then) -> None:
        """Ask what to do with unsaved work, if there is any."""
        if self._storage.busy:
            self._storage.when_idle(partial(self._ask_to_save, then))
        else:
            self._ask_to_save(then)

    def _ask_to_save(self, then: Then) -> None:
        if not self._storage.modified:
            then()
            return
        unsaved = "changes" if self._storage.edited else "new plans"
        ask(
            self._window,
            "Unsaved work",
            f"Save the {unsaved} in “{self._document.title}”?",
            {"&Save": partial(self.save, then), "&Discard": then},
        )

    def _write(self, path: Path, then: Then | None, *, overwrite: bool) -> None:
        def saved() -> None:
            remember_file(path)
            if then:
                # A solve may have added a plan meanwhile; only an edit is worth a second question.
                self._ask_to_save(then) if self._storage.edited else then()

        def refused(error: InputError) -> None:
            choices = {"Save &elsewhere…": partial(self.save_as, then)}
            if isinstance(error, ChangedElsewhereError):
                choices["&Overwrite it"] = partial(self._write, path, then, overwrite=True)
            else:
                choices["&Try again"] = partial(self._write, path, then, overwrite=overwrite)
            text = f"{error}\n\nThe file is as it was, and your work is still here."
            ask(self._window, "Not saved", text, choices)

        self._storage.save(path, saved, refused, overwrite=overwrite)
