"""Menu items for the planning rules of the selected sites and terminals, and of the project."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import product

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QApplication, QMenu

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.attributes import ATTRIBUTES, STATUS_HELP
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.rule_edits import (
    MOST_BARS_AT_ONCE,
    Pair,
    barred_sites,
    change_bars,
    protect,
)
from accessnet_gui.core.model.zones import with_zones
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.document.document import Document
from accessnet_gui.views.catalogue.project_settings_dialog import backhaul_dialog, budget_dialog
from accessnet_gui.views.common.text import menu_text
from accessnet_gui.views.inspector import rule_dialogs
from accessnet_gui.views.inspector.protect_dialog import ProtectDialog
from accessnet_gui.views.inspector.zone_dialog import ZoneDialog
from accessnet_gui.views.tables.network_sheets import SiteSheet, TerminalSheet


def add_rule_actions(menu: QMenu, document: Document) -> None:
    """Add the rules that suit the selection as it is now. Each is one undo step."""
    if document.selection.sites:
        menu.addSeparator()
        _add_site_rules(menu, document)
    if document.selection.terminals:
        menu.addSeparator()
        _add_terminal_rules(menu, document)
    _add_releases(menu, document)
    menu.addSeparator()
    _add_project_rules(menu, document)


def _add_site_rules(menu: QMenu, document: Document) -> None:
    sheet = SiteSheet(document)
    positions = sheet.selected()
    statuses = {document.project.sites[position].status for position in positions}

    def set_status(status: str) -> None:
        (field,) = sheet.fields_called("status")
        text = f"Make {counted(len(positions), 'site')} {status}"
        sheet.enter({field: dict.fromkeys(positions, status)}, text)

    one_of = QActionGroup(menu)
    for status, meaning in STATUS_HELP.items():
        action = menu.addAction(f"{status.capitalize()} site{'s' * (len(positions) > 1)}")
        action.triggered.connect(lambda _=False, status=status: set_status(status))
        action.setActionGroup(one_of)
        action.setCheckable(True)
        action.setChecked(statuses == {status})
        action.setStatusTip(meaning)
    one_of.setParent(action)  # Clearing a menu deletes its actions, but no other children.
    _add_dialog(menu, "Limits…", rule_dialogs.limits_dialog, document)
    _add_dialog(menu, "Installed equipment…", rule_dialogs.installed_dialog, document)


def _add_terminal_rules(menu: QMenu, document: Document) -> None:
    project, plan = document.project, document.current_plan
    sites, terminals = sorted(document.selection.sites), sorted(document.selection.terminals)
    who = counted(len(terminals), "terminal")
    if sites:
        where = project.sites[project.site_index[sites[0]]].label[:40]
        if len(sites) == 1:
            pins = dict.fromkeys(terminals, sites[0])
            _add(menu, f"Pin {who} to {where}", partial(_pin, document, pins))
        else:
            where = counted(len(sites), "site")
        text = f"Bar {who} from {where}"
        bar = _add(menu, text, partial(_change_bars, document, text, bar=product(terminals, sites)))
        bar.setEnabled(len(terminals) * len(sites) <= MOST_BARS_AT_ONCE)
    if plan:
        _add(menu, "Pin as in the plan", partial(_pin_as_planned, document, plan, set(terminals)))
    if project.sites:
        _add_dialog(menu, "Pin to a site…", rule_dialogs.pin_dialog, document)
        _add_dialog(menu, "Bar from sites…", rule_dialogs.bar_dialog, document)
    _add_dialog(menu, "Link reach…", rule_dialogs.reach_dialog, document)
    _add_protection(menu, document, terminals)
    _add_essential(menu, document)


def _add_protection(menu: QMenu, document: Document, terminals: list[str]) -> None:
    project = document.project
    _add_dialog(
        menu, "Protect…", lambda _, owner: ProtectDialog(document, terminals, owner), document
    )
    if protected := [
        t for t in terminals if project.terminals[project.terminal_index[t]].backup_link
    ]:
        text = f"Remove the protection of {counted(len(protected), 'terminal')}"
        _add(menu, text, lambda: document.edit(text, protect(document.project, protected, None)))


def _add_essential(menu: QMenu, document: Document) -> None:
    sheet = TerminalSheet(document)
    positions = sheet.selected()
    is_essential = all(document.project.terminals[position].essential for position in positions)

    def toggle() -> None:
        (field,) = sheet.fields_called("essential")
        answer, word = ("no", "optional") if is_essential else ("yes", "essential")
        text = f"Make {counted(len(positions), 'terminal')} {word}"
        sheet.enter({field: dict.fromkeys(positions, answer)}, text)

    action = _add(menu, f"Essential terminal{'s' * (len(positions) > 1)}", toggle)
    action.setCheckable(True)
    action.setChecked(is_essential)
    action.setStatusTip(ATTRIBUTES["terminals"]["essential"].help)


def _add_project_rules(menu: QMenu, document: Document) -> None:
    project, selected = document.project, document.selection.sites
    if len(project.sites) > 1:
        _add_dialog(menu, "Group sites within a distance into zones…", ZoneDialog, document)
    everywhere = not document.selection.size
    if zoned := [s.id for s in project.sites if s.zone and (everywhere or s.id in selected)]:
        text = f"Clear the zone of {counted(len(zoned), 'site')}"
        cleared = dict.fromkeys(zoned)
        _add(menu, text, lambda: document.edit(text, with_zones(document.project, cleared)))
    _add_dialog(menu, "Budget and cap on sites…", budget_dialog, document)
    hubs = _add(menu, "Add hubs, to plan backhaul", document.hub_tool_requested.emit)
    hubs.setStatusTip("Click the core network's entry points onto the map")
    _add_dialog(menu, "Backhaul: contention and hubs per site…", backhaul_dialog, document)


def _add_releases(menu: QMenu, document: Document) -> None:
    """Take back pins and bars: those between the selected nodes, if both kinds are selected."""
    project, sites, terminals = (
        document.project,
        document.selection.sites,
        document.selection.terminals,
    )
    if not sites and not terminals:
        return

    def covered(terminal: str, site: str) -> bool:
        return (not terminals or terminal in terminals) and (not sites or site in sites)

    if pins := {
        t.id: "" for t in project.terminals if t.pinned_site and covered(t.id, t.pinned_site)
    }:
        _add(menu, f"Unpin {counted(len(pins), 'terminal')}", partial(_pin, document, pins))
    bars = [(t, site) for t, barred in barred_sites(project).items() for site in barred]
    if bars := [pair for pair in bars if covered(*pair)]:
        text = f"Allow {counted(len(bars), 'barred pair')} again"
        _add(menu, text, partial(_change_bars, document, text, allow=bars))


def _pin(document: Document, pins: Mapping[str, str]) -> None:
    sheet, index = TerminalSheet(document), document.project.terminal_index
    (field,) = sheet.fields_called("pinned_site")
    text = f"{'Pin' if any(pins.values()) else 'Unpin'} {counted(len(pins), 'terminal')}"
    sheet.enter({field: {index[terminal]: site for terminal, site in pins.items()}}, text)


def _pin_as_planned(document: Document, plan: Plan, terminals: set[str]) -> None:
    """To the sites of their main links."""
    project, main = plan.project, plan.links.main()
    pairs = zip(main.terminal.tolist(), main.site.tolist(), strict=True)
    pins = {project.terminals[t].id: project.sites[s].id for t, s in pairs if s != NO_SITE}
    if chosen := {terminal: site for terminal, site in pins.items() if terminal in terminals}:
        _pin(document, chosen)


def _change_bars(document: Document, text: str, **pairs: Iterable[Pair]) -> None:
    document.edit(text, change_bars(document.project, **pairs))


def _add(menu: QMenu, text: str, run: Callable[[], object]) -> QAction:
    action = menu.addAction(menu_text(text))
    action.triggered.connect(lambda: run())
    return action


def _add_dialog(menu: QMenu, text: str, make: rule_dialogs.Maker, document: Document) -> None:
    # The menu may be gone by the time the dialog closes, so it cannot be the dialog's parent.
    owner = menu.parentWidget()
    while isinstance(owner, QMenu):
        owner = owner.parentWidget()
    window = owner.window() if owner else QApplication.activeWindow()
    _add(menu, text, lambda: make(document, window).open())
