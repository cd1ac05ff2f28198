"""The panel that shows and edits whatever is selected."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from accessnet_gui.core.basemap.nodes import NODE_KINDS
from accessnet_gui.core.presentation.phrases import counted, listed
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.text import heading, hint
from accessnet_gui.views.inspector.node_form import NodeForm
from accessnet_gui.views.inspector.rule_actions import add_rule_actions
from accessnet_gui.views.tables.in_sight import WhenInSight
from accessnet_gui.views.tables.network_sheets import HubSheet, SiteSheet, TerminalSheet
from accessnet_gui.views.tables.tool_row import menu_button


class Inspector(QScrollArea):
    """From the top: the selection's main fields, any added sections, and then its other fields."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.title = heading()
        self.title.setWordWrap(True)
        self.title.setMinimumWidth(1)
        self.rules_button = menu_button("Rules", lambda menu: add_rule_actions(menu, document))
        self.rules_button.setToolTip("Planning rules for the selection, and for the project")
        self._advice = hint("Select sites or terminals, on the map or in a table, to edit them.")
        self.sites = NodeForm(SiteSheet(document), ("name", "status", "opening_cost"))
        self.terminals = NodeForm(TerminalSheet(document), ("name", "link", "pinned_site"))
        self.hubs = NodeForm(
            HubSheet(document), ("name", "plan_sites", "plan_traffic", "plan_leased")
        )
        self._forms = self.sites, self.terminals, self.hubs
        self._sections = QVBoxLayout()
        self._lay_out()
        changes = document.selection.changed, document.project_changed, document.shown_changed
        WhenInSight(self, self._refresh, *changes)

    def add_section(self, section: QWidget) -> None:
        """The section shows and hides itself, to suit the selection."""
        self._sections.addWidget(section)

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.addWidget(self.title, 1)
        top.addWidget(self.rules_button)
        body = QWidget()
        column = QVBoxLayout(body)
        column.setContentsMargins(9, 4, 9, 6)
        column.addLayout(top)
        for widget in (self._advice, *(form.main for form in self._forms)):
            column.addWidget(widget)
        column.addLayout(self._sections)
        for form in self._forms:
            column.addWidget(form.rest)
        column.addStretch()
        self.setWidget(body)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Selection")

    def _refresh(self) -> None:
        selected = zip(NODE_KINDS, self._document.selection.by_kind, strict=True)
        counts = [counted(len(ids), kind) for kind, ids in selected if ids]
        mixed = len(counts) > 1
        titles = [title for form in self._forms if (title := form.refresh(mixed))]
        names = counts if mixed else titles
        self.title.setText(listed(names) or "Nothing selected")
        self._advice.setVisible(not names)
        # Editors are made as they are needed, and would otherwise come last in the window.
        parts = [form.main for form in self._forms] + [form.rest for form in self._forms]
        editors = [editor for part in parts for editor in part.form.editors.values()]
        for earlier, later in pairwise([self.rules_button, *editors]):
            self.setTabOrder(earlier, later)
