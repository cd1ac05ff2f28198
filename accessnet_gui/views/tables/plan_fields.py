"""Read-only fields that say what the shown plan does with each terminal and site."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

from accessnet_gui.core.costing.link_table import LinkTable
from accessnet_gui.core.costing.plan import Plan, count_models
from accessnet_gui.core.model.ranges import COUNT, KM, PRICE
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.document.document import Document
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.network_fields import model_choice
from accessnet_gui.views.tables.value_kinds import Counts, Number, ValueKind


def terminal_plan_fields(document: Document) -> list[Field]:
    plan, field = _shown_plan(document)
    if plan is None:
        return []

    def lookup(column: Callable[[LinkTable], list[Any]]) -> Callable[[Terminal], Any]:
        @cache
        def of_main_links() -> dict[int, Any]:
            main = plan.links.main()
            return dict(zip(main.terminal.tolist(), column(main), strict=True))

        # By id, as the plan may be of an earlier project.
        index = plan.project.terminal_index
        return lambda terminal: of_main_links().get(index.get(terminal.id, -1))

    site = lookup(partial(_site_labels, plan))
    km = lookup(lambda links: links.km.tolist())
    one_off = lookup(lambda links: links.one_off.tolist())
    per_year = lookup(lambda links: links.per_year.tolist())
    currency, money = document.project.currency, Number(PRICE, decimals=0)
    return [
        field("plan_site", "Site in plan", ValueKind(), getter=site),
        field("plan_km", "Length", Number(KM, "km", decimals=1), "km", getter=km),
        field("plan_per_year", "Rental", money, f"{currency}/year", getter=per_year),
        field("plan_one_off", "One-off", money, currency, getter=one_off),
    ]


def site_plan_fields(document: Document) -> list[Field]:
    plan, field = _shown_plan(document)
    if plan is None:
        return []

    @cache
    def served() -> dict[str, int]:
        counts = plan.link_counts.sum(axis=1)
        return {site: int(counts[plan.project.site_index[site]]) for site in plan.equipment}

    def held(site: Site, which: int) -> dict[str, int]:
        return count_models(plan.equipment.get(site.id, ()))[which]

    def state(site: Site) -> str:
        return "open" if site.id in plan.equipment else "closed"

    models = Counts(model_choice(document.project, "routers"))
    return [
        field("plan_open", "In plan", ValueKind(), getter=state),
        field("plan_served", "Terminals", Number(COUNT), getter=lambda s: served().get(s.id)),
        field("plan_routers", "Routers", models, getter=partial(held, which=0)),
        field("plan_cards", "Cards", models, getter=partial(held, which=1)),
    ]


def _site_labels(plan: Plan, links: LinkTable) -> list[str | None]:
    labels = {position: site.label for position, site in enumerate(plan.project.sites)}
    return list(map(labels.get, links.site.tolist()))


def _shown_plan(document: Document) -> tuple[Plan | None, Callable[..., Field]]:
    """The shown plan, and a maker of fields that come from it."""
    plan = document.shown.plan if document.shown else None
    stale = plan is not None and document.current_plan is None
    help = "From the plan on the map" + (", which is out of date." if stale else ".")
    return plan, partial(Field, help=help, derived=True, out_of_date=stale)
