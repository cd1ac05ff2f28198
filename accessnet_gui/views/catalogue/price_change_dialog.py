"""Raising or cutting tariffs by a percentage."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from accessnet_gui.core.model.ranges import Range
from accessnet_gui.core.model.rows import Leased
from accessnet_gui.core.model.tariff_study import repriced
from accessnet_gui.core.presentation.phrases import counted, listed
from accessnet_gui.views.catalogue.catalogue_sheets import CatalogueSheet
from accessnet_gui.views.common.text import menu_text
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.form_dialog import FormDialog
from accessnet_gui.views.tables.value_kinds import Number

_CHANGE = Number(Range(-100, 10_000), "%", blank=0.0, required=False, often_thousands=False)


def price_change_dialog(
    sheet: CatalogueSheet, positions: Sequence[int], parent: QWidget
) -> FormDialog:
    field = Field("", "", _CHANGE, "%", empty="no change", getter=lambda _: None)
    project = sheet.document.project
    named = {name for at in positions for name in sheet.rows[at].alternatives}
    others = sorted({project.link_index[name] for name in named} - {*positions})
    alternatives = [project.links[at].id for at in others]
    also = QCheckBox(menu_text(f"Change the alternatives too: {listed(alternatives, 3)}"))
    also.setChecked(True)

    def changed(link: Leased, percent: float, prices: tuple[str, ...]) -> Leased:
        is_spared = link.id in alternatives and not also.isChecked()
        return link if is_spared else repriced(link, 1 + percent / 100, prices)

    rentals = partial(changed, prices=("per_year", "per_km_year"))
    one_offs = partial(changed, prices=("install", "install_per_km"))
    fields = [
        replace(field, key="rentals", label="Rentals", setter=rentals),
        replace(field, key="one_offs", label="One-off prices", setter=one_offs),
    ]
    names = listed([sheet.rows[position].id for position in positions])
    text = (
        f"Change every band of {names}: 5 is a rise of 5 %, and -10 a cut of 10 %. "
        f"Select more {sheet.noun}s first to change them together."
    )
    title = f"Change the prices of {counted(len(positions), sheet.noun)}"
    dialog = FormDialog(title, text, sheet, fields, [*positions, *others], parent)
    if others:
        dialog.add_under_form(also)
    return dialog
