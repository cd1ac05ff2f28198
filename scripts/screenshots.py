"""Pictures of the window.

    .venv/bin/python scripts/screenshots.py          # the manual's, into docs/images
    .venv/bin/python scripts/screenshots.py FOLDER   # every view, at two sizes, light and dark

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

import numpy as np
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.system.folders import HOME_VARIABLE
from accessnet_gui.core.system.resources import manual_path, resource_path
from accessnet_gui.core.whatif.scenario import Scenario
from accessnet_gui.views.catalogue.project_settings_dialog import ProjectSettingsDialog
from accessnet_gui.views.dialogs.about_dialog import AboutDialog
from accessnet_gui.views.importing.import_dialog import ImportDialog
from accessnet_gui.views.map.canvas import Canvas
from accessnet_gui.views.window.appearance import apply_theme, dress_application
from accessnet_gui.views.window.launch import FIRST_EXAMPLE
from accessnet_gui.views.window.main_window import MainWindow

SIZES = ((1366, 768), (1920, 1080))
NARROW = (1060, 740)
"""Help shrinks a picture to its page's width, where the text of a wider one is too small."""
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


def walkthrough(window: MainWindow) -> Iterator[tuple[str, QWidget]]:
    """Take the steps of docs/walkthrough.md, and yield each picture's name and subject."""
    panels, document, imports = window.panels, window.document, window.menus.imports
    imports.import_file(manual_path() / "samples" / "branches.csv", "terminals")
    come_to_rest(window)
    (dialog,) = window.findChildren(ImportDialog)
    dialog.new_project.click()
    yield "import", dialog
    dialog.import_button.click()
    come_to_rest(window)
    panels.map.select_all.trigger()
    imports.sites_at_terminals.trigger()
    window.menus.solves.solve.trigger()
    come_to_rest(window)
    document.selection.select(sites=[s.id for s in document.project.sites if s.name == "Toulouse"])
    panels.reveal(panels.bill)
    window.resize(*NARROW)
    yield "plan", window.centralWidget()
    window.resize(*SIZES[0])
    window.menus.solves.compare.trigger()
    yield "compare", panels.compare
    panels.reveal(panels.what_if)
    panels.what_if.form.rows[0].values.setText("1, 3, 5")
    panels.what_if.run_button.click()
    yield "what-if", panels.what_if


def examples(window: MainWindow) -> Iterator[tuple[str, QWidget]]:
    """The pictures of the other pages, each of the example that its page names."""
    panels, document = window.panels, window.document

    def open_example(name: str, view: QWidget) -> None:
        window.opening.open_example(resource_path("examples", name))
        come_to_rest(window)
        panels.reveal(view)

    open_example(FIRST_EXAMPLE, panels.terminals)
    window.workspace.solving.compare()
    come_to_rest(window)
    document.selection.select(sites=[s.id for s in document.project.sites if s.name == "Sète"])
    yield "map", window
    open_example("ghana-schools.accessnet", panels.catalogue)
    yield "tariffs", panels.catalogue
    window.resize(*NARROW)
    panels.reveal(panels.terminals)
    yield "budget", window.centralWidget()
    open_example("portugal-backhaul.accessnet", panels.hubs)
    document.selection.select(sites=[s.id for s in document.project.sites if s.name == "Évora"])
    yield "backhaul", window.centralWidget()


def save_small(picture: QImage, path: Path) -> None:
    """In 256 colours, each the one that those before it serve worst, for a third of the bytes."""
    picture = picture.convertToFormat(QImage.Format.Format_RGB32)
    colours, counts = np.unique(np.frombuffer(picture.constBits(), np.uint32), return_counts=True)
    channels = colours.view(np.uint8).reshape(-1, 4).astype(float)
    palette, errors = [], np.full(len(colours), 1e6)
    for _ in range(256):
        worst = np.argmax(counts * errors)
        palette.append(int(colours[worst]))
        errors = np.minimum(errors, ((channels - channels[worst]) ** 2).sum(axis=1))
    picture.convertToFormat(QImage.Format.Format_Indexed8, palette).save(str(path), quality=0)


def new_window(width: int, height: int) -> MainWindow:
    window = MainWindow()
    window.resize(width, height)
    window.panels.share_as_usual()
    window.showNormal()
    return window


def illustrate_manual() -> None:
    apply_theme("light")
    for pictures in (walkthrough, examples):
        window = new_window(*SIZES[0])
        window.opening.open_example(resource_path("examples", FIRST_EXAMPLE))
        come_to_rest(window)
        for name, subject in pictures(window):
            come_to_rest(window)
            save_small(subject.grab().toImage(), manual_path() / "images" / f"{name}.png")
        window.dispose()


def photograph_every_view(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for width, height in SIZES:
        window = new_window(width, height)
        fill(window)
        for theme in ("light", "dark"):
            apply_theme(theme)
            for name in views(window):
                come_to_rest(window)
                photograph(window, folder / f"{name}-{width}-{theme}.png")
        window.dispose()


def main() -> None:
    parser = argparse.ArgumentParser(description="Save the manual's pictures, or every view.")
    parser.add_argument("folder", type=Path, nargs="?", help="for pictures of every view")
    folder = parser.parse_args().folder
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        with contextlib.chdir(home):
            Path("screen.json").write_text('{"screens": [{"width": 1920, "height": 1080}]}')
            QApplication(["screenshots", "-platform", "offscreen:configfile=screen.json"])
        gc.disable()  # A collection on a solver's thread would destroy widgets there.
        dress_application()
        if folder:
            photograph_every_view(folder)
        else:
            illustrate_manual()


if __name__ == "__main__":
    main()
