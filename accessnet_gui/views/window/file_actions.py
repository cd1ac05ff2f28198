"""The File menu's own commands."""

from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from accessnet_gui.core.system.resources import example_paths
from accessnet_gui.document.recent_files import forget_all_files, recent_files
from accessnet_gui.views.common.commands import command
from accessnet_gui.views.common.text import menu_text
from accessnet_gui.views.window.opening import Opening
from accessnet_gui.views.window.saving import Saving

_Key = QKeySequence.StandardKey
_EXAMPLES = {
    "occitanie-200": "sites, links and equipment for a region",
    "brittany-protected": "hospitals and banks, with backups to another zone",
    "ghana-schools": "fibre, radio or satellite, for the most pupils within a budget",
    "portugal-backhaul": "offices whose sites pay for their uplinks to the core",
}


class FileActions:
    def __init__(self, opening: Opening, saving: Saving, window: QWidget) -> None:
        self._opening = opening
        make = partial(command, window)
        self.new = make("&New project…", opening.new, keys=[_Key.New], picture="new")
        self.open = make("&Open…", opening.choose_file, keys=[_Key.Open], picture="open")
        self.save = make("&Save", saving.save, keys=[_Key.Save], picture="save")
        self.save_as = make("Save &as…", saving.save_as, keys=[_Key.SaveAs, "Ctrl+Shift+S"])
        self.quit = make("&Quit", window.close, keys=[_Key.Quit, "Ctrl+Q"])
        self.quit.setMenuRole(QAction.MenuRole.QuitRole)
        self.recent = QMenu("Open &recent", window)
        self.recent.aboutToShow.connect(self._list_recent)
        self.examples = QMenu("E&xamples", window)
        paths = {path.stem: path for path in example_paths()}
        for name, shows in _EXAMPLES.items():
            self.examples.addAction(
                f"{name}: {shows}", partial(opening.open_example, paths.pop(name))
            )
        self.examples.addSeparator()
        for name, path in paths.items():
            self.examples.addAction(name, partial(opening.open_example, path))

    def _list_recent(self) -> None:
        """Only as the menu opens, since other windows add to the list too."""
        menu, paths = self.recent, recent_files()
        menu.clear()
        for number, path in enumerate(paths, start=1):
            label = f"&{number % 10}  {menu_text(f'{path.name}  ({path.parent})')}"
            menu.addAction(label, partial(self._opening.open_file, path))
        if paths:
            menu.addSeparator()
            menu.addAction("&Clear the list", forget_all_files)
        else:
            menu.addAction("No recent projects").setEnabled(False)
