"""What a window shows first, and the offer of work that a crash left behind."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.system.resources import resource_path
from accessnet_gui.document.file_claims import Stamp, is_free
from accessnet_gui.document.recent_files import recent_files
from accessnet_gui.document.recovery import RecoveryCopy, claim_abandoned_copy
from accessnet_gui.document.workspace import Workspace
from accessnet_gui.views.common.messages import ask, tell
from accessnet_gui.views.window.opening import Opening

FIRST_EXAMPLE = "occitanie-200.accessnet"


class Launch:
    def __init__(self, workspace: Workspace, opening: Opening, window: QWidget) -> None:
        self._workspace, self._opening, self._window = workspace, opening, window

    def begin(self, path: Path | None) -> None:
        """Open the given project, or else the last one, or else the first example."""
        path = path or next((last for last in recent_files()[:1] if is_free(last)), None)
        if path:
            self._opening.open_file(path)
        else:
            self._opening.open_example(resource_path("examples", FIRST_EXAMPLE))
        self._look_for_lost_work()

    def _look_for_lost_work(self) -> None:
        if copy := claim_abandoned_copy():
            self._workspace.storage.read(
                copy.path, partial(self._offer, copy), partial(self._set_aside, copy)
            )

    def _offer(self, copy: RecoveryCopy, contents: ProjectFile, _: Stamp | None) -> None:
        def discard() -> None:
            copy.delete()
            self._look_for_lost_work()

        def release_unless_recovered() -> None:
            if box.clickedButton() is not box.defaultButton():
                copy.claim.release()

        box = ask(
            self._window,
            "Recover unsaved work",
            f"AccessNet ended before the changes to “{copy.origin.name}” were saved.\n\n"
            "Recover them? Cancel keeps them for the next launch.",
            {
                "&Recover": partial(self._workspace.recovery.restore, copy, contents),
                "&Discard": discard,
            },
        )
        box.finished.connect(release_unless_recovered)

    def _set_aside(self, copy: RecoveryCopy, error: InputError) -> None:
        name = copy.origin.name
        text = (
            f"Unsaved changes to “{name}” were found, but their copy is damaged. Your saved files "
            f"are not affected.\n\nThe copy is kept as {copy.set_aside()}."
        )
        box = tell(self._window, "Unsaved work could not be recovered", text, str(error))
        if not copy.path.exists():
            box.finished.connect(self._look_for_lost_work)
