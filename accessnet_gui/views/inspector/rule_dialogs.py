"""Dialogs for the planning rules that need a value. Each works on the whole selection."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtWidgets import QDialog, QWidget

from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.ranges import COUNT
from accessnet_gui.core.model.rows import Terminal
from accessnet_gui.core.model.rule_edits import (
    EquipmentTable,
    change_bars,
    installed_at,
    with_installed,
)
from accessnet_gui.core.presentation.phrases import counted, listed
from accessnet_gui.document.document import Document
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.form_dialog import FormDialog
from accessnet_gui.views.tables.network_sheets import NodeSheet, SiteSheet, TerminalSheet
from accessnet_gui.views.tables.value_kinds import Number

Maker = Callable[[Document, QWidget | None], QDialog]


def limits_dialog(document: Document, parent: QWidget | None) -> FormDialog:
    sheet = SiteSheet(document)
    text = (
        "The most routers that fit at a site, and the most that the loads of its cards may add up "
        "to. Leave a limit blank for none."
    )
    fields = sheet.fields_called("max_routers", "max_mbps")
    return _dialog("Set the limits of", text, sheet, fields, parent)


def installed_dialog(document: Document, parent: QWidget | None) -> FormDialog:
    project = document.project
    fields = [_owned_field("routers", router.id) for router in project.routers]
    fields += [_owned_field("cards", card.id) for card in project.cards]
    text = (
        "How many of each model are already owned at a site. If a plan uses them, they cost "
        "their upkeep only, and count toward the site's limits."
    )
    return _dialog("Set the equipment of", text, SiteSheet(document), fields, parent)


def pin_dialog(document: Document, parent: QWidget | None) -> FormDialog:
    sheet = TerminalSheet(document)
    text = "A pinned terminal may use no other site. Pick a site, or type its name or id."
    return _dialog("Pin", text, sheet, sheet.fields_called("pinned_site"), parent)


def bar_dialog(document: Document, parent: QWidget | None) -> FormDialog:
    sheet = TerminalSheet(document)
    (barred,) = sheet.fields_called("barred")
    more = replace(barred, label="Bar from", empty="", getter=lambda _: (), project_setter=_bar)
    text = "Pick the sites that may not be used, or type them with semicolons between."
    return _dialog("Bar", text, sheet, [more], parent)


def reach_dialog(document: Document, parent: QWidget | None) -> FormDialog:
    sheet = TerminalSheet(document)
    positions, terminals = sheet.selected(), document.project.terminals
    links = list(dict.fromkeys(terminals[position].link for position in positions))
    text = (
        f"The longest billed length of {listed(links)} links. It holds for every terminal with "
        "such a link, selected or not. Leave it blank for no limit."
    )
    title = f"Set the reach of {counted(len(links), 'link type')}"
    return FormDialog(title, text, sheet, sheet.fields_called("reach"), positions, parent)


def _dialog(
    verb: str, text: str, sheet: NodeSheet, fields: list[Field], parent: QWidget | None
) -> FormDialog:
    positions = sheet.selected()
    title = f"{verb} {counted(len(positions), sheet.noun)}"
    return FormDialog(title, text, sheet, fields, positions, parent)


def _owned_field(table: EquipmentTable, model: str) -> Field:
    return Field(
        f"{table}:{model}",
        f"{table.removesuffix('s').capitalize()} {model}",
        Number(COUNT, required=False),
        empty="none",
        getter=lambda site: installed_at(site, table).get(model),
        setter=lambda site, n: with_installed(site, table, {**installed_at(site, table), model: n}),
    )


def _bar(project: Project, wanted: Sequence[tuple[Terminal, tuple[str, ...]]]) -> Project:
    return change_bars(project, bar=[(t.id, site) for t, sites in wanted for site in sites])
