"""The toolbar's choice of what a click does, and of the rate that new terminals get."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QComboBox, QToolBar, QToolButton

from accessnet_gui.core.presentation.phrases import rate
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.common.text import tooltip
from accessnet_gui.views.map.editable_map import EditableMap
from accessnet_gui.views.map.editing.tool import Tool

_TOOLS = {
    Tool.SELECT: (
        "Select",
        "V",
        "Click to select, drag to pan, Shift-drag for a box. "
        "Drag a terminal onto a site to connect it there.",
    ),
    Tool.MOVE: ("Move", "M", "Drag nodes to other places. Esc ends."),
    Tool.ADD_SITE: ("Add site", "S", "Click the map to add candidate sites. Esc ends."),
    Tool.ADD_TERMINAL: ("Add terminal", "T", "Click the map to add terminals. Esc ends."),
    Tool.ADD_HUB: (
        "Add hub",
        "H",
        "Click the map to add hubs, to which open sites then lease uplinks. Esc ends.",
    ),
    Tool.MEASURE: ("Ruler", "R", "Click the map to measure a distance. Esc ends."),
}


class MapTools(QObject):
    def __init__(self, view: EditableMap) -> None:
        super().__init__(view)
        self._view = view
        self._group = QActionGroup(self)
        self.actions = {tool: self._action(tool) for tool in Tool}
        self.rates = QComboBox(view)
        self.rates.hide()  # Until a toolbar takes it.
        self.rates.setAccessibleName("Link type of new terminals")
        self.rates.setToolTip("The link type of new terminals")
        self.rates.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.rates.setMaximumWidth(150)
        self.rates.currentIndexChanged.connect(self._take_rate)
        self.rates.activated.connect(self.actions[Tool.ADD_TERMINAL].trigger)
        self._listed: list[tuple[str, float]] | None = None
        view.tool_changed.connect(self._show_tool)
        view.document.hub_tool_requested.connect(self.actions[Tool.ADD_HUB].trigger)
        view.document.project_changed.connect(self._list_rates)
        self._list_rates()
        self._show_tool()

    def add_to(self, toolbar: QToolBar) -> None:
        for tool, action in self.actions.items():
            if tool is Tool.ADD_HUB:
                self._add_hub_button(toolbar)
            else:
                toolbar.addAction(action)
            if tool is Tool.ADD_TERMINAL:
                toolbar.addWidget(self.rates).setVisible(True)

    def _add_hub_button(self, toolbar: QToolBar) -> None:
        """It shows only once there is a use for it, while its key and menu item always work."""
        view, button = self._view, QToolButton(autoRaise=True)
        button.setIconSize(toolbar.iconSize())
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.setDefaultAction(self.actions[Tool.ADD_HUB])
        place = toolbar.addWidget(button)

        def show() -> None:
            place.setVisible(bool(view.document.project.hubs) or view.tool is Tool.ADD_HUB)

        view.tool_changed.connect(show)
        view.picture_changed.connect(show)
        show()

    def _action(self, tool: Tool) -> QAction:
        text, key, advice = _TOOLS[tool]
        action = QAction(icon(tool.value), text, self._group, checkable=True)
        action.setShortcut(key)
        action.setToolTip(tooltip(f"{text} ({key})\n{advice}"))
        action.setStatusTip(advice)
        action.triggered.connect(lambda: self._view.use(tool))
        action.triggered.connect(lambda: self._view.setFocus())
        return action

    def _show_tool(self) -> None:
        self.actions[self._view.tool].setChecked(True)

    def _take_rate(self) -> None:
        self._view.new_link = self.rates.currentData()

    def _list_rates(self) -> None:
        links = [(link.id, link.mbps) for link in self._view.document.project.links]
        if links == self._listed:
            return
        self._listed, chosen = links, self.rates.currentData()
        self.rates.clear()
        for position, (link, mbps) in enumerate(links):
            self.rates.addItem(link, link)
            self.rates.setItemData(position, rate(mbps), Qt.ItemDataRole.ToolTipRole)
        self.rates.setCurrentIndex(max(self.rates.findData(chosen), 0))
        self.actions[Tool.ADD_TERMINAL].setEnabled(bool(links))
        if not links and self._view.tool is Tool.ADD_TERMINAL:
            self._view.use(Tool.SELECT)
