"""Putting another project in the window: a new one, a file or an example."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from accessnet_gui.core.files.project_file import SUFFIX, ProjectFile, read_project_file
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.document.file_claims import Stamp, stamp_of
from accessnet_gui.document.recent_files import forget_file, remember_file
from accessnet_gui.document.workspace import Workspace
from accessnet_gui.views.common.file_dialogs import ask_which_to_open
from accessnet_gui.views.common.messages import ask, tell
from accessnet_gui.views.dialogs.new_project_dialog import NewProjectDialog
from accessnet_gui.views.window.saving import Saving

PROJECT_SUFFIXES = (SUFFIX, f"{SUFFIX}.xz")
_MOST_WARNINGS = 8


class Opening:
    def __init__(self, workspace: Workspace, saving: Saving, window: QWidget) -> None:
        self._document, self._storage = workspace.document, workspace.storage
        self._solving, self._saving, self._window = workspace.solving, saving, window
        self._declined: Stamp | None = None

    def new(self) -> None:
        def create() -> None:
            contents = ProjectFile(new_project(dialog.coordinates))
            self._saving.settle(partial(self._storage.open, contents))

        dialog = NewProjectDialog(self._window)
        dialog.accepted.connect(create)
        dialog.open()

    def choose_file(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in PROJECT_SUFFIXES)
        kinds = f"AccessNet projects ({patterns});;All files (*)"
        ask_which_to_open(self._window, "Open a project", kinds, self.open_file)

    def open_file(self, path: Path) -> None:
        self._saving.settle(partial(self._read, path.absolute()))

    def open_example(self, path: Path) -> None:
        """An example belongs to no file, so saving asks where. One with no plan is solved."""

        def show() -> None:
            self._storage.open(read_project_file(path))
            if self._document.current_plan is None:
                self._solving.solve()

        self._saving.settle(show)

    def open_unsaved(self, project: Project) -> None:
        def show() -> None:
            self._storage.open(ProjectFile(project))
            self._storage.mark_unsaved()

        self._saving.settle(show)

    def offer_reload(self) -> None:
        """If another program has changed the file, offer its version, once for each change."""
        path = self._document.path
        if path is None or self._storage.busy or not self._storage.changed_elsewhere:
            return
        if (stamp := stamp_of(path)) != self._declined:
            self._declined = stamp
            text = f"{path.name} was changed by another program or window."
            reload = partial(self._read, path)
            choices: dict[str, Callable[[], object]] = {"&Reload": reload}
            if self._storage.edited:
                text += " Reloading it discards the changes that you made here."
                choices = {"Save mine &elsewhere…": self._saving.save_as, "&Reload": reload}
            ask(self._window, "The file has changed", text, choices)

    def _read(self, path: Path) -> None:
        settled = self._document.project

        def take(contents: ProjectFile, stamp: Stamp | None) -> None:
            if self._document.project is settled:
                self._show(path, contents, stamp)
            else:  # Edited while a large file was being read.
                self.open_file(path)

        def refused(error: InputError) -> None:
            if stamp_of(path) is None:
                forget_file(path)
            tell(self._window, "The project could not be opened", str(error))

        self._storage.read(path, take, refused)

    def _show(self, path: Path, contents: ProjectFile, stamp: Stamp | None) -> None:
        self._storage.open(contents, path, stamp)
        remember_file(path)
        notices = list(contents.warnings[:_MOST_WARNINGS])
        if contents.warnings:
            notices.append("The rest of the project is whole.")
        if self._storage.open_elsewhere:
            notices.append(
                "It is also open in another AccessNet window. Whichever saves second will be "
                "asked before it overwrites the other's work."
            )
        if notices:
            tell(self._window, "Project opened", "\n\n".join([f"{path.name} is open.", *notices]))
