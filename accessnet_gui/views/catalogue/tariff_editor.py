"""Link or uplink types and their tariffs, with a plot that follows every key."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtWidgets import QComboBox, QSplitter, QWidget

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.rows import Leased
from accessnet_gui.core.model.tariff_study import remarks
from accessnet_gui.core.presentation.palette import WARNING
from accessnet_gui.core.presentation.phrases import counted, listed
from accessnet_gui.document.preferences import preferences
from accessnet_gui.views.catalogue.band_sheet import BandSheet
from accessnet_gui.views.catalogue.catalogue_sheets import LinkSheet, UplinkSheet
from accessnet_gui.views.catalogue.model_table import ModelTable
from accessnet_gui.views.catalogue.price_change_dialog import price_change_dialog
from accessnet_gui.views.catalogue.tariff_preview import TariffPreview
from accessnet_gui.views.common.text import heading, hint
from accessnet_gui.views.tables.callout import Callout
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.form_dialog import FormDialog
from accessnet_gui.views.tables.in_sight import WhenInSight
from accessnet_gui.views.tables.sheet_view import SheetView
from accessnet_gui.views.tables.tool_row import action_button, stack_under, tool_row

_MONTHLY = "tariffs/monthly"
_HOW = (
    "A link takes the last band that it reaches, and pays that band's prices for its whole "
    "length. Type over a cell, or paste from a spreadsheet."
)


class TariffEditor(QSplitter):
    """The bands and the plot are those of the link type under the cursor."""

    def __init__(self, sheet: LinkSheet | UplinkSheet, note: str = "") -> None:
        super().__init__(childrenCollapsible=False)
        self._document = document = sheet.document
        self._link_sheet, self._band_sheet = sheet, BandSheet(document, sheet.table)
        self._band_sheet.monthly = bool(preferences().value(_MONTHLY, False, bool))
        self.links = ModelTable(sheet, note)
        self.links.view.enter_moves_down = False  # It would bring up another tariff.
        self.bands = SheetView(self._band_sheet, "No bands. Add one, or paste them here.")
        self.bands.add_action.setIconText("Add")
        self.bands.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.reprice_action = self.links.view.command(
            "Change p&rices…", self._reprice, "Ctrl+Shift+P", always=True
        )
        self.reprice_action.setIconText("Change by %")
        self.reprice_action.setToolTip("Raise or cut the selected tariffs by a percentage")
        self._need_a_type = [self.reprice_action]
        if isinstance(sheet, LinkSheet):
            self._offer_alternatives()
        self.period = QComboBox()
        self.period.setAccessibleName("How rentals are entered")
        self.period.addItems(["Yearly rentals", "Monthly rentals"])
        self.period.setCurrentIndex(self._band_sheet.monthly)
        self.title = heading()
        self.title.setMinimumWidth(1)
        self.remarks = Callout(WARNING)
        self.preview = TariffPreview(document)
        self._lay_out()

        links = self.links.view
        links.selectionModel().currentRowChanged.connect(self._follow_cursor)
        links.rearranged.connect(self._restore_cursor)
        links.typing.connect(self._preview_link)
        self.bands.typing.connect(self._preview_band)
        self.period.currentIndexChanged.connect(self._change_period)
        self._in_sight = WhenInSight(
            self, self._refresh, document.project_changed, document.shown_changed
        )
        for table in (links, self.bands):
            table.typing_ended.connect(self._in_sight.request)

    def _offer_alternatives(self) -> None:
        self.alternatives_action = self.links.view.command(
            "A&lternatives…", self._edit_alternatives, "Ctrl+Shift+L", always=True
        )
        self.alternatives_action.setToolTip(
            "The link types that may be given in place of this one, and whether it needs a site"
        )
        self.links.add_button(self.alternatives_action)
        self._need_a_type.append(self.alternatives_action)

    def _lay_out(self) -> None:
        actions = self.reprice_action, self.bands.add_action, self.bands.delete_action
        tools = tool_row([self.title], [self.period, *map(action_button, actions)])
        tables = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        tables.addWidget(self.links)
        tables.addWidget(stack_under(QWidget(), tools, self.bands, self.remarks, hint(_HOW)))
        tables.setSizes([1000, 1100])
        self.addWidget(tables)
        self.addWidget(self.preview)
        self.setSizes([1230, 770])

    def _follow_cursor(self) -> None:
        view = self.links.view
        if view.currentIndex().isValid():
            self._choose(view.cells.positions[view.currentIndex().row()])

    def _restore_cursor(self) -> None:
        view = self.links.view
        position = min(self._band_sheet.link_position, len(view.cells.rows) - 1)
        if position in view.cells.positions:
            cell = view.cells.index(view.cells.positions.index(position), 0)
            flags = QItemSelectionModel.SelectionFlag
            view.selectionModel().setCurrentIndex(cell, flags.ClearAndSelect | flags.Rows)
        self._choose(max(0, position))

    def _choose(self, position: int) -> None:
        self._band_sheet.link_position = position
        self.bands.start_afresh()
        self.bands.in_sight.request()
        self._in_sight.request()

    def _change_period(self) -> None:
        self._band_sheet.monthly = self.period.currentIndex() == 1
        preferences().setValue(_MONTHLY, self._band_sheet.monthly)
        self._choose(self._band_sheet.link_position)

    def _chosen_positions(self) -> list[int]:
        return self.links.view.selected_positions() or [self._band_sheet.link_position]

    def _reprice(self) -> None:
        price_change_dialog(self._link_sheet, self._chosen_positions(), self).open()

    def _edit_alternatives(self) -> None:
        sheet, positions = self._link_sheet, self._chosen_positions()
        text = (
            f"A terminal that asks for {listed([sheet.rows[at].id for at in positions])} may be "
            "given an alternative, such as a rival carrier or radio, where that makes the whole "
            "plan cheaper."
        )
        title = f"Set the alternatives of {counted(len(positions), sheet.noun)}"
        fields = sheet.fields_called("alternatives", "siteless")
        FormDialog(title, text, sheet, fields, positions, self, explain=True).open()

    def _refresh(self) -> None:
        link = self._band_sheet.link
        self.title.setText(f"Tariff of {link.id[:30]}" if link else "Tariff")
        for action in self._need_a_type:
            action.setEnabled(link is not None)
        self.remarks.setText(" ".join(remarks(self._document.project, link)) if link else "")
        self.remarks.setVisible(bool(self.remarks.text()))
        self._show(self._band_sheet.links if link else [])

    def _preview_link(self, field: Field, positions: list[int], text: str) -> None:
        self._show(_with_typed(self._band_sheet.links, field, positions, text))

    def _preview_band(self, field: Field, positions: list[int], text: str) -> None:
        links, chosen = self._band_sheet.links, self._band_sheet.link_position
        bands = _with_typed(links[chosen].tariff, field, positions, text)
        links[chosen] = replace(links[chosen], tariff=tuple(bands))
        self._show(links)

    def _show(self, links: list[Leased]) -> None:
        chosen = self._band_sheet.link_position
        self.preview.show_links(links, chosen, monthly=self._band_sheet.monthly)


def _with_typed(rows: Sequence[Any], field: Field, positions: list[int], text: str) -> list[Any]:
    """The rows as they would be if the text were entered; unchanged while it makes no sense."""
    with suppress(InputError):
        value = field.kind.parse(text)
        return [field.put(row, value) if p in positions else row for p, row in enumerate(rows)]
    return list(rows)
