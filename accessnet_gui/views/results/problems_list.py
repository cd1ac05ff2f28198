"""What stands in the way of a plan, and what looks mistaken. A click goes to the culprit."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedLayout, QStyle, QWidget

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.model.guidance import what_to_add
from accessnet_gui.document.document import Document
from accessnet_gui.document.problems import Problems
from accessnet_gui.views.common.text import hint

_ICONS = {
    "error": QStyle.StandardPixmap.SP_MessageBoxCritical,
    "warning": QStyle.StandardPixmap.SP_MessageBoxWarning,
}
_CONSEQUENCES = {"error": "No plan exists until this is mended.", "warning": "Worth checking."}
_MOST_LISTED = 200


class ProblemsList(QWidget):
    count_changed = Signal(int)
    link_requested = Signal(str)
    """The link type with this id should be shown in the catalogue."""
    equipment_requested = Signal(str, str)
    """The same for "cards", "routers" or "uplinks", and a model's id."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._listed: tuple[Finding, ...] = ()
        self.problems = Problems(document, self)
        self.problems.changed.connect(self._refresh)
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setAccessibleName("Problems")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.itemClicked.connect(self._go_to_culprit)
        self.list.itemActivated.connect(self._go_to_link)
        self.status = hint(centred=True)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.status)
        self._pages.addWidget(self.list)
        self._refresh()

    def _refresh(self) -> None:
        findings = self.problems.findings + self.problems.warnings
        verdict = what_to_add(self._document.project) or "No problems found."
        self.status.setText("Checking…" if self.problems.checking else verdict)
        self._pages.setCurrentWidget(self.list if findings else self.status)
        if findings == self._listed:
            return
        self._listed = findings
        self.list.clear()
        for finding in findings[:_MOST_LISTED]:
            icon = self.style().standardIcon(_ICONS[finding.severity])
            item = QListWidgetItem(icon, finding.message, self.list)
            names_both = (finding.links or finding.uplinks) and (finding.terminals or finding.sites)
            further = " Double-click to open it in the catalogue." if names_both else ""
            item.setToolTip(_CONSEQUENCES[finding.severity] + further)
        if len(findings) > _MOST_LISTED:
            rest = QListWidgetItem(f"And {len(findings) - _MOST_LISTED:,} more.", self.list)
            rest.setFlags(Qt.ItemFlag.NoItemFlags)
        self.count_changed.emit(len(findings))

    def _go_to_culprit(self, item: QListWidgetItem) -> None:
        """Its nodes, or else its catalogue row. An edit may have removed some."""
        finding, project = self._listed[self.list.row(item)], self._document.project
        sites = [site for site in finding.sites if site in project.site_index]
        terminals = [node for node in finding.terminals if node in project.terminal_index]
        hubs = [hub for hub in finding.hubs if hub in project.hub_index]
        if sites or terminals or hubs:
            self._document.selection.select(
                sites=sites, terminals=terminals, hubs=hubs, reveal=True
            )
        else:
            self._request_model(finding)

    def _go_to_link(self, item: QListWidgetItem) -> None:
        finding = self._listed[self.list.row(item)]
        if finding.sites or finding.terminals:
            self._go_to_culprit(item)
        self._request_model(finding)

    def _request_model(self, finding: Finding) -> None:
        project = self._document.project
        if links := [link for link in finding.links if link in project.link_by_id]:
            self.link_requested.emit(links[0])
        elif cards := [card for card in finding.cards if card in project.card_by_id]:
            self.equipment_requested.emit("cards", cards[0])
        elif routers := [router for router in finding.routers if router in project.router_by_id]:
            self.equipment_requested.emit("routers", routers[0])
        elif uplinks := [uplink for uplink in finding.uplinks if uplink in project.uplink_by_id]:
            self.equipment_requested.emit("uplinks", uplinks[0])
