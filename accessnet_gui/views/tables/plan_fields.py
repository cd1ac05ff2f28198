"""Read-only fields that say what the shown plan does with each node."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

from accessnet_gui.core.costing.hub_traffic import HubTraffic, hub_traffic
from accessnet_gui.core.costing.link_table import LinkTable
from accessnet_gui.core.costing.plan import Plan, count_models
from accessnet_gui.core.costing.plan_wording import WITHOUT_LINK, WITHOUT_SITE
from accessnet_gui.core.costing.traffic import SiteTraffic, traffic_at
from accessnet_gui.core.costing.usage import links_by_role
from accessnet_gui.core.model.circuits import BACKUP, MAIN, NO_SITE
from accessnet_gui.core.model.ranges import COUNT, KM, MBPS, PRICE
from accessnet_gui.core.model.rows import Hub, Site, Terminal
from accessnet_gui.core.model.rules import ALTERNATIVES, BACKHAUL, BACKUPS
from accessnet_gui.document.document import Document
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.network_fields import model_choice
from accessnet_gui.views.tables.value_kinds import Choice, Counts, Number, ValueKind

_Column = Callable[[LinkTable], list[Any]]
_MAIN_LABELS = ("Site in plan", "Service given", "Length", "Rental", "One-off")
_BACKUP_LABELS = ("Backup site", "Backup given", "Backup length", "Backup rental", "Backup one-off")


def terminal_plan_fields(document: Document) -> list[Field]:
    plan, field = _shown_plan(document)
    if plan is None:
        return []

    project, currency = plan.project, document.project.currency
    money, length = Number(PRICE, decimals=0), Number(KM, "km", decimals=1)

    def lookup(
        role: int, column: _Column, unserved: str | None = None
    ) -> Callable[[Terminal], Any]:
        @cache
        def by_terminal() -> dict[int, Any]:
            links, asked = plan.links.only(plan.links.role == role), project.circuits
            cells = dict.fromkeys(asked.terminal[asked.role == role].tolist(), unserved)
            return cells | dict(zip(links.terminal.tolist(), column(links), strict=True))

        # By id, as the plan may be of an earlier project.
        index = project.terminal_index
        return lambda terminal: by_terminal().get(index.get(terminal.id, -1))

    def sites(links: LinkTable) -> list[str]:
        labels = [*(site.label for site in project.sites), WITHOUT_SITE]
        return [labels[at] for at in links.site.tolist()]

    def services(links: LinkTable) -> list[str]:
        return [project.links[at].id for at in links.link.tolist()]

    def lengths(links: LinkTable) -> list[float | None]:
        pairs = zip(links.km.tolist(), links.site.tolist(), strict=True)
        return [None if site == NO_SITE else km for km, site in pairs]

    def of_role(role: int, prefix: str, labels: Sequence[str]) -> list[Field]:
        columns: dict[str, tuple[ValueKind, str, Callable[[Terminal], Any]]] = {
            "site": (ValueKind(), "", lookup(role, sites, WITHOUT_LINK)),
            "service": (ValueKind(), "", lookup(role, services)),
            "km": (length, "km", lookup(role, lengths)),
            "per_year": (money, f"{currency}/year", lookup(role, lambda t: t.per_year.tolist())),
            "one_off": (money, currency, lookup(role, lambda t: t.one_off.tolist())),
        }
        return [
            field(f"{prefix}_{key}", label, kind, unit, getter=getter)
            for label, (key, (kind, unit, getter)) in zip(labels, columns.items(), strict=True)
            if key != "service" or ALTERNATIVES.is_used(project)
        ]

    backups = of_role(BACKUP, "plan_backup", _BACKUP_LABELS) if BACKUPS.is_used(project) else []
    return of_role(MAIN, "plan", _MAIN_LABELS) + backups


def site_plan_fields(document: Document) -> list[Field]:
    plan, field = _shown_plan(document)
    if plan is None:
        return []

    @cache
    def served(role: int) -> dict[str, int]:
        counts = links_by_role(plan)[:, role]
        return {site: int(counts[plan.project.site_index[site]]) for site in plan.equipment}

    def count(key: str, label: str, role: int) -> Field:
        return field(key, label, Number(COUNT), getter=lambda site: served(role).get(site.id))

    def held(site: Site, which: int) -> dict[str, int]:
        return count_models(plan.equipment.get(site.id, ()))[which]

    def state(site: Site) -> str:
        return "open" if site.id in plan.equipment else "closed"

    models = Counts(model_choice(document.project, "routers"))
    return [
        field("plan_open", "In plan", ValueKind(), getter=state),
        count("plan_served", "Terminals", MAIN),
        *([count("plan_backups", "Backups", BACKUP)] if BACKUPS.is_used(plan.project) else []),
        field("plan_routers", "Routers", models, getter=partial(held, which=0)),
        field("plan_cards", "Cards", models, getter=partial(held, which=1)),
        *_traffic_fields(plan, field),
    ]


def _traffic_fields(plan: Plan, field: Callable[..., Field]) -> list[Field]:
    if not BACKHAUL.is_used(plan.project):
        return []

    def of_open(read: Callable[[SiteTraffic], Any]) -> Callable[[Site], Any]:
        return lambda site: read(traffic_at(plan, site.id)) if site.id in plan.equipment else None

    mbps = Number(MBPS, "Mbps", decimals=1)
    traffic = field("plan_traffic", "Traffic", mbps, "Mbps", getter=of_open(lambda t: t.traffic))
    if not plan.project.hubs:
        return [traffic]
    leased = of_open(lambda own: own.uplinks_text or None)
    return [traffic, field("plan_uplinks", "Uplinks leased", ValueKind(), getter=leased)]


def hub_plan_fields(document: Document) -> list[Field]:
    plan, field = _shown_plan(document)
    if plan is None:
        return []
    loads = cache(partial(hub_traffic, plan))

    def of_hub(read: Callable[[HubTraffic], Any]) -> Callable[[Hub], Any]:
        return lambda hub: read(loads().get(hub.id, HubTraffic()))

    mbps = Number(MBPS, "Mbps", decimals=1)
    types = Counts(Choice({name: name for name in plan.project.uplink_by_id}, "an uplink type"))
    return [
        field("plan_sites", "Sites", Number(COUNT), getter=of_hub(lambda own: len(own.by_site))),
        field("plan_traffic", "Traffic", mbps, "Mbps", getter=of_hub(lambda own: own.mbps)),
        field("plan_leased", "Leased", mbps, "Mbps", getter=of_hub(lambda own: own.leased_mbps)),
        field("plan_uplinks", "Uplinks", types, getter=of_hub(lambda own: own.uplinks)),
    ]


def _shown_plan(document: Document) -> tuple[Plan | None, Callable[..., Field]]:
    """The shown plan, and a maker of fields that come from it."""
    plan = document.shown.plan if document.shown else None
    stale = plan is not None and document.current_plan is None
    help = "From the plan on the map" + (", which is out of date." if stale else ".")
    return plan, partial(Field, help=help, derived=True, out_of_date=stale)
