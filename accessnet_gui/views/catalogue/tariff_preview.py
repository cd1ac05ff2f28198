"""The tariff's plot, with a choice of what it shows and the price at any one length."""

from contextlib import suppress

import numpy as np
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from accessnet_gui.core.costing.checker import price_uplink
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.rows import Leased, Uplink
from accessnet_gui.core.model.tariff_study import points_at
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.presentation.phrases import length, money
from accessnet_gui.document.document import Document
from accessnet_gui.views.catalogue.tariff_plot import TariffPlot
from accessnet_gui.views.common.text import heading, hint, plain_label
from accessnet_gui.views.tables.network_fields import REACH
from accessnet_gui.views.tables.tool_row import stack_under, tool_row
from accessnet_gui.views.tables.value_edit import ValueEdit


class TariffPreview(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._links: list[Leased] = []
        self._chosen = 0
        self._monthly = False
        self.plot = TariffPlot()
        self.amount = QComboBox()
        self.amount.setAccessibleName("What the plot shows")
        self.amount.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        for text, field in (("", "total"), ("Rental", "per_year"), ("One-off", "one_off")):
            self.amount.addItem(text, field)
        self.length = ValueEdit(REACH)
        self.length.setText("10")
        self.length.setAccessibleName("Length to price, in km")
        self.length.setFixedWidth(8 * self.fontMetrics().horizontalAdvance("0"))
        self.price = plain_label(wrap=True)
        self.price.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.cheapest = plain_label(wrap=True)
        self._ticks = hint("Ticks on the axis are this type's links in the plan.")

        readout = QWidget()
        row = QHBoxLayout(readout)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (plain_label("At"), self.length, plain_label("km:")):
            row.addWidget(widget)
        row.addWidget(self.price, 1)
        tools = tool_row([heading("Cost by length")], [self.amount])
        stack_under(self, tools, self.plot, self.cheapest, readout, self._ticks)
        self.amount.activated.connect(self._draw)
        self.length.textChanged.connect(self._quote)
        self.plot.pointed_at.connect(self._take_length)

    def show_links(self, links: list[Leased], chosen: int, *, monthly: bool) -> None:
        """They may hold values that are still being typed."""
        self._links, self._chosen, self._monthly = links, chosen, monthly
        self._draw()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._draw()

    @property
    def _horizon(self) -> str:
        years = self._document.project.horizon_years
        return f"over {years:,g} year{'s' * (years != 1)}"

    def _draw(self) -> None:
        project, amount = self._document.project, self.amount.currentData()
        self.amount.setItemText(0, f"Total {self._horizon}")
        self.plot.canvas.setVisible(bool(self._links))
        in_use = self._planned_lengths()
        self._ticks.setVisible(len(in_use) > 0)
        if self._links:
            unit = project.currency + (" a year" if amount == "per_year" else "")
            self.plot.set_titles("Billed length (km)", unit)
            self.plot.draw(project, self._links, self._chosen, amount, in_use)
        self.cheapest.setText(self._winners() if self._links else "")
        self.cheapest.setVisible(bool(self.cheapest.text()))
        self._quote()

    def _winners(self) -> str:
        parts = []
        for start, end, at in self.plot.cheapest:
            lengths = [f"from {length(start)}"] if start else []
            lengths += (
                [f"{'to' if start else 'up to'} {length(end)}"] if end < self.plot.span else []
            )
            parts.append(f"{self._links[at].id[:30]} {' '.join(lengths) or 'throughout'}")
        return f"Cheapest, before sites and equipment: {'; '.join(parts)}." if parts else ""

    def _planned_lengths(self) -> Floats:
        """By name, as the plan may be of an earlier project."""
        plan = self._document.shown.plan if self._document.shown else None
        if plan is None or not self._links:
            return np.empty(0)
        chosen = self._links[self._chosen]
        if isinstance(chosen, Uplink):
            lengths = [
                price_uplink(plan.project, site, leased)[0]
                for site in plan.project.sites
                for leased in plan.uplinks.get(site.id, ())
                if leased.link == chosen.id
            ]
            return np.sort(lengths)
        if chosen.id not in plan.project.link_index:
            return np.empty(0)
        of_type = plan.links.link == plan.project.link_index[chosen.id]
        return np.sort(plan.links.km[of_type & (plan.links.site != NO_SITE)])

    def _take_length(self, km: float) -> None:
        if not self.length.hasFocus():
            self.length.setText(REACH.text(round(km, 1 if km < 100 else 0)))

    def _quote(self) -> None:
        km = None
        with suppress(InputError):
            km = REACH.parse(self.length.text())
        self.plot.point_at(km)
        self.price.setText(self._price_at(km) if km is not None and self._links else "")

    def _price_at(self, km: float) -> str:
        project = self._document.project
        at = points_at(project, self._links[self._chosen], np.array([km]))
        if np.isinf(at.total[0]):
            return "not offered"
        rental = money(at.per_year[0] / (12 if self._monthly else 1))
        return (
            f"{money(at.total[0], project.currency)} {self._horizon} ({money(at.one_off[0])} "
            f"one-off, {rental} a {'month' if self._monthly else 'year'})"
        )
