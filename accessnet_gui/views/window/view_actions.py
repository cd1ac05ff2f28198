"""Going to each page and table by keyboard, and hiding the panels around the map."""

from functools import partial

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QTabWidget, QWidget

from accessnet_gui.views.common.commands import command
from accessnet_gui.views.window.panels import Panels


def add_page_actions(menu: QMenu, panels: Panels) -> None:
    _add_tabs(menu, panels, panels.pages, "Ctrl")
    _add_tabs(menu.addMenu("T&able"), panels, panels.tables, "Alt")


def add_layout_actions(menu: QMenu, panels: Panels) -> None:
    menu.addAction(_PanelToggle(menu, "Show the ta&bles", "F8", panels.tables).action)
    menu.addAction(_PanelToggle(menu, "Show the side &panel", "F9", panels.side).action)
    menu.addAction(command(menu, "R&eset the layout", panels.share_as_usual))


def _add_tabs(menu: QMenu, panels: Panels, tabs: QTabWidget, modifier: str) -> None:
    # The hubs' tab is mostly hidden, so it takes no number from those after it.
    places = sorted(range(tabs.count()), key=lambda place: tabs.widget(place) is panels.hubs)
    for number, place in enumerate(places, 1):
        view = tabs.widget(place)
        assert view
        go = partial(panels.go_to, view)
        menu.addAction(command(menu, tabs.tabText(place), go, keys=[f"{modifier}+{number}"]))


class _PanelToggle(QObject):
    """Ticked while its panel is shown, whoever shows or hides it."""

    def __init__(self, menu: QMenu, text: str, key: str, panel: QWidget) -> None:
        super().__init__(menu)
        self.action: QAction = command(
            menu, text, lambda: panel.setVisible(panel.isHidden()), keys=[key]
        )
        self.action.setCheckable(True)
        self.action.setChecked(True)
        panel.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.ShowToParent, QEvent.Type.HideToParent):
            self.action.setChecked(event.type() == QEvent.Type.ShowToParent)
        return False
