"""How the assumptions behind two plans differ, in the planner's words."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from accessnet_gui.core.model.attributes import ATTRIBUTES, Attribute
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.roads.lines import Roads
from accessnet_gui.core.model.rows import Band, Installed, Quote
from accessnet_gui.core.presentation.phrases import counted, exact, listed, rate

MOST_NAMED = 4
"""More rows than this that change in one way are summed up in one line."""


class Change(NamedTuple):
    subject: str
    before: str
    after: str


class _Field(NamedTuple):
    title: str
    describe: Callable[[Any, Project], str]
    """Given the row, and the project that it belongs to."""
    attributes: tuple[str, ...]


def differing_assumptions(before: Project, after: Project) -> list[Change]:
    """Settings first, then the catalogue and the network. Names and imported columns are left out:
    no plan depends on them."""
    changes = [
        Change(field.title, field.describe(before, before), field.describe(after, after))
        for field in _SETTINGS
        if _differs(field, before, after)
    ]
    for table in _TABLES:
        if getattr(before, table.name) != getattr(after, table.name):
            changes += _table_changes(table, before, after)
    return changes


class _Table(NamedTuple):
    name: str
    noun: str
    fields: tuple[_Field, ...]


def _table_changes(table: _Table, before: Project, after: Project) -> Iterator[Change]:
    old, new = (_keyed(getattr(project, table.name)) for project in (before, after))
    plural = f"{table.noun.capitalize()}s"
    if added := [_label(row, after) for key, row in new.items() if key not in old]:
        yield Change(f"{plural} added ({len(added):,})", "–", listed(added, MOST_NAMED))
    if removed := [_label(row, before) for key, row in old.items() if key not in new]:
        yield Change(f"{plural} removed ({len(removed):,})", listed(removed, MOST_NAMED), "–")

    edited = [(old[key], row) for key, row in new.items() if old.get(key, row) != row]
    for field in table.fields:
        pairs = [pair for pair in edited if _differs(field, *pair)]
        if len(pairs) > MOST_NAMED:
            was, now = zip(*pairs, strict=True)
            subject = f"{field.title} of {counted(len(pairs), table.noun)}"
            yield Change(subject, _summed_up(field, was, before), _summed_up(field, now, after))
            continue
        for was, now in pairs:
            subject = f"{field.title} of {table.noun} {_label(now, after)}"
            yield Change(subject, field.describe(was, before), field.describe(now, after))


def _keyed(rows: Sequence[Any]) -> dict[object, Any]:
    return {(r.terminal, r.site, r.link) if isinstance(r, Quote) else r.id: r for r in rows}


def _label(row: Any, project: Project) -> str:
    if isinstance(row, Quote):
        terminal = project.terminals[project.terminal_index[row.terminal]]
        to = "" if row.site is None else f" to {_site_label(row.site, project)}"
        return f"{terminal.label}{to}" + (f" by {row.link}" if row.link else "")
    return getattr(row, "label", row.id)


def _differs(field: _Field, before: object, after: object) -> bool:
    return any(getattr(before, name) != getattr(after, name) for name in field.attributes)


def _summed_up(field: _Field, rows: Sequence[object], project: Project) -> str:
    """The value that the rows share, or the first one as an example."""
    first = field.describe(rows[0], project)
    varies = any(_differs(field, rows[0], row) for row in rows)
    return f"various, such as {first}" if varies else first


def _price(amount: float, project: Project) -> str:
    return f"{exact(amount)} {project.currency}"


def _site_label(site_id: str, project: Project) -> str:
    return project.sites[project.site_index[site_id]].label


def _tariff(bands: Sequence[Band], project: Project) -> str:
    if len(bands) == 1 and not bands[0].from_km:
        return _band(bands[0], project)
    texts = [f"from {exact(band.from_km)} km: {_band(band, project)}" for band in bands]
    return "; ".join(texts) or "quoted pairs only"


def _band(band: Band, project: Project) -> str:
    prices = (
        (band.install, "once"),
        (band.install_per_km, "a km once"),
        (band.per_year, "a year"),
        (band.per_km_year, "a km a year"),
    )
    return " + ".join(f"{_price(price, project)} {per}" for price, per in prices if price) or "free"


def _equipment(installed: Installed, _: Project) -> str:
    def items(counts: Mapping[str, int], noun: str) -> list[str]:
        return [f"{count:,} × {noun} {model}" for model, count in counts.items()]

    return ", ".join(items(installed.routers, "router") + items(installed.cards, "card")) or "none"


def _quoted(quote: Quote, project: Project) -> str:
    if not quote.available:
        return "barred"
    return _band(Band(from_km=0, install=quote.install, per_year=quote.per_year), project)


def _field(
    attribute: str, title: str, describe: Callable[[Any, Project], str], unset: str = "none"
) -> _Field:
    def describe_row(row: object, project: Project) -> str:
        value = getattr(row, attribute)
        return unset if value is None else describe(value, project)

    return _Field(title, describe_row, (attribute,))


def _declared(attribute: Attribute) -> _Field:
    def describe(value: Any, project: Project) -> str:
        if attribute.refers_to == "sites":
            return _site_label(value, project)
        return _price(value, project) if attribute.kind == "price" else attribute.describe(value)

    return _field(attribute.key, attribute.title, describe, attribute.describe(None))


def _text(value: str, _: Project) -> str:
    return value


def _number(value: float, _: Project) -> str:
    return exact(value)


def _rate(mbps: float, _: Project) -> str:
    return rate(mbps)


def _roads(roads: Roads, project: Project) -> str:
    km = float(roads.lines.segment_km(project.coordinates).sum())
    return f"{counted(len(roads), 'line')} of {km:,.3f} km"


def _years(years: float, _: Project) -> str:
    return "1 year" if years == 1 else f"{exact(years)} years"


_GEOGRAPHIES = {"lonlat": "longitude and latitude", "planar_km": "a plain grid"}
_SETTINGS = (
    _field("horizon_years", "Horizon", _years),
    _field("discount_rate", "Discount rate", lambda share, _: f"{exact(100 * share)} %"),
    _field("route_factor", "Route factor", _number),
    _field("roads", "Roads", _roads),
    _field("budget", "Budget", _price, "no limit"),
    _field("max_open_sites", "Cap on open sites", _number, "no limit"),
    _field("contention", "Contention", lambda ratio, _: f"{exact(ratio)}:1"),
    _field("hubs_per_site", "Hubs a site", _number),
    _field("currency", "Currency", _text),
    _field("coordinates", "Coordinates", lambda system, _: _GEOGRAPHIES[system]),
)
_POSITION = _Field("Position", lambda node, _: f"{node.x:.7g}, {node.y:.7g}", ("x", "y"))
_COST = _field("cost", "Price", _price)
_UPKEEP = _field("per_year", "Yearly cost", _price)
_LEASE = (
    _field("tariff", "Tariff", _tariff),
    _field("mbps", "Rate", _rate),
    _field("max_km", "Reach", lambda km, _: f"{exact(km)} km", "no limit"),
    _field("route", "Route", lambda route, _: "by road" if route == "road" else route),
)
_LINK = (
    *_LEASE,
    _Field("Port type", lambda link, _: link.port_type, ("port",)),
    _field("alternatives", "Alternatives", lambda links, _: ", ".join(links) or "none"),
    _field("siteless", "Need for a site", lambda siteless, _: "no" if siteless else "yes"),
)
_CARD = (
    _COST,
    _UPKEEP,
    _field("port", "Port type", _text),
    _field("ports", "Ports", _number),
    _field("mbps", "Load", _rate),
)
_ROUTER = (
    _COST,
    _UPKEEP,
    _field("slots", "Slots", _number),
    _field("mbps", "Throughput", _rate),
    _field("cards", "Compatible cards", lambda cards, _: ", ".join(cards) or "none", "all"),
)
_SITE = (
    *map(_declared, ATTRIBUTES["sites"].values()),
    _field("installed", "Installed equipment", _equipment),
    _POSITION,
)
_TERMINAL = (*map(_declared, ATTRIBUTES["terminals"].values()), _POSITION)
_TABLES = (
    _Table("links", "link type", _LINK),
    _Table("uplinks", "uplink type", _LEASE),
    _Table("cards", "card", _CARD),
    _Table("routers", "router", _ROUTER),
    _Table("hubs", "hub", (_POSITION,)),
    _Table("sites", "site", _SITE),
    _Table("terminals", "terminal", _TERMINAL),
    _Table("quotes", "quote", (_Field("Terms", _quoted, ("install", "per_year", "available")),)),
)
