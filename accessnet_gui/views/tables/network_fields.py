"""The fields of terminals, sites, hubs and quotes."""

import dataclasses
from collections import Counter
from collections.abc import Sequence
from functools import cache, partial
from itertools import chain
from operator import attrgetter

from msgspec import NODEFAULT
from msgspec.structs import replace

from accessnet_gui.core.model.attributes import ATTRIBUTES, Attribute
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.ranges import KM, range_of
from accessnet_gui.core.model.rows import Hub, Site, Terminal
from accessnet_gui.core.model.rule_edits import (
    EquipmentTable,
    barred_sites,
    change_bars,
    installed_at,
    with_installed,
)
from accessnet_gui.core.model.rules import BACKUPS
from accessnet_gui.core.presentation.phrases import rate
from accessnet_gui.views.tables.field import Field, price_field
from accessnet_gui.views.tables.value_kinds import (
    Choice,
    Counts,
    Name,
    NodeReference,
    Number,
    Several,
    ValueKind,
)

EXTRA = "extra:"
"""Starts the key of an imported column."""
REACH = Number(KM, "km", required=False, often_thousands=False)


def terminal_fields(project: Project) -> list[Field]:
    barred = cache(partial(barred_sites, project))
    return [
        *_node_fields(project, "terminals"),
        Field(
            "barred",
            "Barred from",
            Several(site_kind(project)),
            help="Sites that it may not use, with semicolons between them.",
            empty="no site",
            width=12,
            getter=lambda terminal: barred().get(terminal.id, ()),
            project_setter=_set_barred,
        ),
        Field(
            "reach",
            "Link reach",
            REACH,
            "km",
            "The longest billed length of its link type. It holds for all terminals of that type.",
            "no limit",
            getter=lambda terminal: project.link_by_id[terminal.link].max_km,
            project_setter=_set_reach,
        ),
    ]


def site_fields(project: Project) -> list[Field]:
    return [
        *_node_fields(project, "sites"),
        _installed_field(project, "routers"),
        _installed_field(project, "cards"),
    ]


def hub_fields(project: Project) -> list[Field]:
    return _place_fields(project, "Tells it from the other hubs.")


def quote_fields(project: Project) -> list[Field]:
    terminal = NodeReference(project.terminals, project.terminal_index, "terminal")
    price = "Replaces the tariff and the reach for this pair."
    siteless = any(link.siteless for link in project.links)
    site_help = "Its id or its name." + " Blank for a link type that needs no site." * siteless
    return [
        Field("terminal", "Terminal", terminal, help="Its id or its name.", width=26),
        Field("site", "Site", site_kind(project, required=not siteless), help=site_help, width=26),
        price_field("install", "One-off", project.currency, price),
        price_field("per_year", "Rental", project.currency, price, per="/year"),
        Field("available", "Available", yes_or_no(blank=True), help='"no" bars the pair.'),
        # Last, so that a paste with no headers means the same with this column as without.
        Field(
            "link",
            "Link type",
            _link_choice(project, {"": None}),
            help="If blank, a price is for the terminal's own type, and a bar is for every type.",
            width=14,
            unused=not quotes_name_links(project),
        ),
    ]


def quotes_name_links(project: Project) -> bool:
    """Whether any does, or has reason to."""
    return (
        any(link.alternatives or link.siteless for link in project.links)
        or BACKUPS.is_used(project)
        or any(map(attrgetter("link"), project.quotes))
    )


def extra_fields(nodes: Sequence[Site | Terminal | Hub]) -> list[Field]:
    """The imported columns that any of these nodes has."""
    names = dict.fromkeys(chain.from_iterable(filter(None, map(attrgetter("extra"), nodes))))
    return [_extra_field(name) for name in names]


def site_kind(project: Project, *, required: bool = True) -> NodeReference:
    return NodeReference(project.sites, project.site_index, "site", required=required)


def model_choice(project: Project, table: EquipmentTable) -> Choice:
    noun = f"a {table.removesuffix('s')} model"
    return Choice({row.id: row.id for row in getattr(project, table)}, noun)


def yes_or_no(*, blank: bool) -> Choice:
    also = dict.fromkeys(("y", "true", "1"), True) | dict.fromkeys(("n", "false", "0"), False)
    return Choice({True: "yes", False: "no"}, "yes or no", also | {"": blank})


def _link_choice(project: Project, also: dict[str, None]) -> Choice:
    """By its name, or by its rate where no other link type has the same."""
    sharing = Counter(link.mbps for link in project.links)
    by_rate = {
        text: link.id
        for link in project.links
        for text in (f"{link.mbps:g}", f"{link.mbps:g} Mbps", rate(link.mbps))
        if sharing[link.mbps] == 1
    }
    return Choice({link.id: link.id for link in project.links}, "a link type", {**by_rate, **also})


def _place_fields(project: Project, id_help: str) -> list[Field]:
    on_earth = project.coordinates == "lonlat"
    labels, unit = (("Longitude", "Latitude"), "°") if on_earth else (("x", "y"), "km")
    fields = [
        Field("id", "Id", Name(), help=id_help, width=10),
        Field("name", "Name", ValueKind(), help="Shown in place of the id.", width=20),
    ]
    for key, label in zip("xy", labels, strict=True):
        allowed = range_of(key, project.coordinates)
        assert allowed
        number = Number(allowed, unit, decimals=5 if on_earth else 3, often_thousands=False)
        fields.append(Field(key, label, number, unit))
    return fields


def _node_fields(project: Project, table: str) -> list[Field]:
    rows = getattr(project, table)
    return _place_fields(project, "Pins and quotes follow a changed id.") + [
        dataclasses.replace(
            _declared(project, a), unused=not a.has_column(rows), formerly=a.formerly
        )
        for a in ATTRIBUTES[table].values()
    ]


def _declared(project: Project, attribute: Attribute) -> Field:
    key, title, unit, default = attribute.key, attribute.title, attribute.unit, attribute.default
    if attribute.kind == "price":
        return price_field(key, title, project.currency, attribute.help, per=unit)
    required = default is NODEFAULT
    blank = {} if required else {"": default}
    kind, width = ValueKind(), 10
    if attribute.allowed:
        kind, width = Number(attribute.allowed, unit, blank.get(""), required), 8
    elif attribute.refers_to == "sites":
        kind, width = site_kind(project, required=required), 14
    elif attribute.refers_to == "links":
        kind = _link_choice(project, blank if required else {"": None, attribute.empty: None})
    elif attribute.choices:
        kind = Choice({word: word for word in attribute.choices}, f"a {title.lower()}", blank)
    elif attribute.kind == "flag":
        kind = yes_or_no(blank=default)
    elif attribute.kind == "text":
        rows = project.sites if attribute.row_type is Site else project.terminals
        kind, width = Name(sorted(set(filter(None, map(attrgetter(key), rows)))), False), 14
    field = Field(key, title, kind, unit, attribute.help, attribute.empty, width)
    if attribute.kind != "text":
        return field
    return dataclasses.replace(
        field, setter=lambda row, text: replace(row, **{key: text or default})
    )


def _extra_field(name: str) -> Field:
    def put(node: Site | Terminal, text: str) -> Site | Terminal:
        extra = node.extra or {}
        return replace(node, extra=extra | {name: text}) if text != extra.get(name, "") else node

    return Field(
        EXTRA + name,
        name,
        ValueKind(),
        help="An imported column. It is kept and exported, and no plan depends on it.",
        width=14,
        getter=lambda node: node.extra.get(name, "") if node.extra else "",
        setter=put,
        imported=True,
    )


def _installed_field(project: Project, table: EquipmentTable) -> Field:
    models = model_choice(project, table)
    example = f', such as "2 × {models.options[0]}"' if models.options else ""
    return Field(
        f"installed_{table}",
        f"Installed {table}",
        Counts(models),
        help=f"Already owned there{example}. If used, each costs its upkeep only.",
        empty="none",
        width=16,
        getter=lambda site: installed_at(site, table),
        setter=lambda site, counts: with_installed(site, table, counts),
    )


def _set_barred(project: Project, wanted: Sequence[tuple[Terminal, tuple[str, ...]]]) -> Project:
    now = barred_sites(project)
    return change_bars(
        project,
        bar=[(terminal.id, site) for terminal, sites in wanted for site in sites],
        allow=[
            (t.id, site) for t, sites in wanted for site in now.get(t.id, ()) if site not in sites
        ],
    )


def _set_reach(project: Project, wanted: Sequence[tuple[Terminal, float | None]]) -> Project:
    reach = {terminal.link: km for terminal, km in wanted}
    links = [replace(link, max_km=reach.get(link.id, link.max_km)) for link in project.links]
    return project.replace(links=links)
