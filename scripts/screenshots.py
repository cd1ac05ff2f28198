"""Pictures of every view of the window, at two sizes, light and dark.

    .venv/bin/python scripts/screenshots.py FOLDER

It needs no display, and leaves the user's own preferences alone.
"""

import argparse
import contextlib
import gc
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.system.folders import HOME_VARIABLE
from accessnet_gui.core.system.resources import resource_path
from accessnet_gui.core.whatif.scenario import Scenario
from accessnet_gui.views.catalogue.project_settings_dialog import ProjectSettingsDialog
from accessnet_gui.views.dialogs.about_dialog import AboutDialog
from accessnet_gui.views.map.canvas import Canvas
from accessnet_gui.views.window.appearance import apply_theme, dress_application
from accessnet_gui.views.window.launch import FIRST_EXAMPLE
from accessnet_gui.views.window.main_window import MainWindow

SIZES = ((1366, 768), (1920, 1080))
PLACES = "School;Latitude;Longitude;Rate\nAlbi;43,93;2,15;10M\nAuch;43,65;0,59;100 Mbps\n"


def come_to_rest(window: MainWindow) -> None:
    """Wait until no task has run, nor map been drawn, for longer than any view pauses."""
    last_busy = time.monotonic()
    while time.monotonic() < last_busy + 0.4:
        QApplication.processEvents()
        time.sleep(0.01)
        maps = [canvas for canvas in window.findChildren(Canvas) if canvas.isVisible()]
        if not (window.document.tasks.idle and all(canvas.is_settled for canvas in maps)):
            last_busy = time.monotonic()


def fill(window: MainWindow) -> None:
    """Give every view something to show."""
    document = window.document
    window.opening.open_example(resource_path("examples", FIRST_EXAMPLE))
    come_to_rest(window)
    window.workspace.solving.compare()
    come_to_rest(window)
    document.edit_scenarios("Keep a scenario", [Scenario("Base case", document.results["auto"])])
    window.panels.reveal(window.panels.what_if)
    window.panels.what_if.run_button.click()
    come_to_rest(window)


def views(window: MainWindow) -> Iterator[str]:
    """Bring each view to the front in turn, and yield its name."""
    panels, document = window.panels, window.document
    plan = document.current_plan
    assert plan
    document.selection.select()
    panels.reveal(panels.terminals)
    yield "map"
    for name in ("compare", "what_if"):
        panels.reveal(getattr(panels, name))
        yield name.replace("_", "-")
    panels.reveal(panels.catalogue)
    for place, name in enumerate(("tariffs", "cards", "routers")):
        panels.catalogue.tabs.setCurrentIndex(place)
        yield name
    busiest = max(plan.equipment, key=lambda site: len(plan.terminals_at(site)))
    document.selection.select(sites=[busiest])
    for name in ("sites", "quotes", "bill", "scenarios"):
        panels.reveal(getattr(panels, name))
        yield name
    pin = {document.project.terminals[0].id: {"pinned_site": busiest}}
    excluded = {busiest: {"status": "excluded"}}
    document.edit("Break a rule", change_nodes(document.project, sites=excluded, terminals=pin))
    panels.reveal(panels.problems)
    yield "problems"
    document.undo_stack.undo()
    dialogs: dict[str, Callable[[], None]] = {
        "new-project": window.opening.new,
        "solver-settings": window.menus.solves.settings.trigger,
        "project-settings": lambda: ProjectSettingsDialog(document, window).open(),
        "import": lambda: window.menus.imports.import_text(PLACES),
        "about": lambda: AboutDialog(window).open(),
    }
    for name, show in dialogs.items():
        show()
        yield name
        for dialog in open_dialogs(window):
            dialog.reject()


def open_dialogs(window: QWidget) -> list[QDialog]:
    return [dialog for dialog in window.findChildren(QDialog) if dialog.isVisible()]


def photograph(window: QWidget, path: Path) -> None:
    picture = window.grab()
    with QPainter(picture) as painter:
        for dialog in open_dialogs(window):
            painter.fillRect(picture.rect(), "#60000000")
            painter.drawPixmap(window.rect().center() - dialog.rect().center(), dialog.grab())
    picture.save(str(path))


def main() -> None:
    parser = argparse.ArgumentParser(description="Save pictures of every view of the window.")
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        with contextlib.chdir(home):
            Path("screen.json").write_text('{"screens": [{"width": 1920, "height": 1080}]}')
            QApplication(["screenshots", "-platform", "offscreen:configfile=screen.json"])
        gc.disable()  # A collection on a solver's thread would destroy widgets there.
        dress_application()
        for width, height in SIZES:
            window = MainWindow()
            window.resize(width, height)
            window.panels.share_as_usual()
            window.showNormal()
            fill(window)
            for theme in ("light", "dark"):
                apply_theme(theme)
                for name in views(window):
                    come_to_rest(window)
                    photograph(window, folder / f"{name}-{width}-{theme}.png")
            window.dispose()


if __name__ == "__main__":
    main()
