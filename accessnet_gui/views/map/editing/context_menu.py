"""The map's menus: what can be done at a spot, and the choice among nodes that share it."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from accessnet_gui.core.basemap.nodes import Node, Nodes
from accessnet_gui.core.presentation.phrases import counted, rate
from accessnet_gui.views.common.text import menu_text
from accessnet_gui.views.inspector.rule_actions import add_rule_actions
from accessnet_gui.views.map.controls.details import name_node
from accessnet_gui.views.map.editable_map import EditableMap
from accessnet_gui.views.map.editing import node_edits
from accessnet_gui.views.map.editing.drags import LinkDropper
from accessnet_gui.views.map.editing.tool import Tool

_MOST_CHOICES = 20


def new_menu(view: EditableMap) -> QMenu:
    """Its items name nodes by position, so it closes if the project changes under it."""
    menu = QMenu(view)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    view.document.project_changed.connect(menu.close)
    return menu


def add_choices(menu: QMenu, view: EditableMap, nodes: list[Node]) -> None:
    for node in nodes[:_MOST_CHOICES]:
        action = _add(menu, name_node(view.scene, node), partial(view.select, Nodes.of([node])))
        action.setCheckable(True)
        action.setChecked(view.marks.nodes.holds(node))
    menu.addSeparator()
    _add(menu, f"All {len(nodes):,} here", partial(view.select, Nodes.of(nodes)))


def add_selection_items(menu: QMenu, view: EditableMap) -> None:
    scene, marked = view.scene, view.marks.nodes
    served = np.unique(scene.links.terminal[np.isin(scene.links.site, marked.sites)])
    if len(served):
        text = f"Select the {counted(len(served), 'terminal')} served"
        _add(menu, text, partial(view.select, Nodes(terminals=served)))
    if len(joined := np.unique(scene.uplinks.site[np.isin(scene.uplinks.hub, marked.hubs)])):
        text = f"Select the {counted(len(joined), 'site')} with uplinks here"
        _add(menu, text, partial(view.select, Nodes(sites=joined)))
    if len(marked.terminals):
        _add_rates(menu.addMenu("Rate"), view)
    if (
        marked.size == len(marked.terminals) == 1
        and view.link_dropper
        and view.document.current_plan
    ):
        terminal = scene.project.terminals[marked.terminals[0]]
        sites = menu.addMenu("Edit by hand")
        fill = partial(_add_nearest_sites, sites, view.link_dropper, terminal.id)
        sites.aboutToShow.connect(fill)
    add_rule_actions(menu, view.document)


def add_place_items(menu: QMenu, view: EditableMap, pixel: QPointF) -> None:
    _add(menu, "Add a site here", partial(view.add_at, pixel, Tool.ADD_SITE))
    if view.new_link is not None:
        text = f"Add a {view.new_link} terminal here"
        _add(menu, text, partial(view.add_at, pixel, Tool.ADD_TERMINAL))
    if view.project.hubs:
        _add(menu, "Add a hub here", partial(view.add_at, pixel, Tool.ADD_HUB))


def _add_rates(menu: QMenu, view: EditableMap) -> None:
    project = view.scene.project
    in_use = set(project.terminal_link[view.marks.nodes.terminals].tolist())
    for position, link in enumerate(project.links):
        change = partial(node_edits.set_rate, view.document, link.id)
        action = _add(menu, f"{link.id} ({rate(link.mbps)})", change)
        action.setCheckable(True)
        action.setChecked(in_use == {position})


def _add_nearest_sites(menu: QMenu, dropper: LinkDropper, terminal_id: str) -> None:
    """The keyboard's way to drag a link. Each item carries its price."""
    menu.clear()
    dropper.add_terminal_actions(menu, terminal_id)
    if menu.isEmpty():
        menu.addAction("There is no other site").setEnabled(False)


def _add(menu: QMenu, text: str, run: Callable[[], object]) -> QAction:
    action = menu.addAction(menu_text(text))
    action.triggered.connect(lambda: run())
    return action
