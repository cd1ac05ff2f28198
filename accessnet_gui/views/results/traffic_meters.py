"""A site's traffic against its backhaul, for the inspector."""

from collections.abc import Iterator

from PySide6.QtWidgets import QWidget

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.traffic import traffic_at, units_text
from accessnet_gui.core.costing.usage import Use
from accessnet_gui.core.model.rules import BACKHAUL
from accessnet_gui.core.presentation.phrases import exact, rate, rounded_rate
from accessnet_gui.views.common.text import heading, hint, plain_label
from accessnet_gui.views.results.meter import Meter


def traffic_parts(plan: Plan, site_id: str) -> Iterator[QWidget]:
    """Existing backhaul fills first, and each hub is sent all the rest."""
    if not BACKHAUL.is_used(plan.project):
        return
    own, contention = traffic_at(plan, site_id), plan.project.contention
    yield heading("Backhaul")
    contended = f"\n{rate(own.sold)} sold, at a contention of {exact(contention)}" * (
        contention != 1
    )
    yield hint(f"{rounded_rate(own.traffic)} of traffic{contended}")
    uses = [
        (f"To {leg.hub.label}: {units_text(leg.uplinks)}", Use(own.uncovered, leg.mbps))
        for leg in own.legs
    ]
    if own.existing:
        uses.insert(0, ("Existing backhaul", Use(min(own.traffic, own.existing), own.existing)))
    for title, use in uses:
        yield plain_label(title, wrap=True)
        yield Meter(use, f"{rounded_rate(use.used)} of {rate(use.available)}", "backhaul")
