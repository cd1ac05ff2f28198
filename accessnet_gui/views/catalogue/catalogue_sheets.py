"""Link types, uplink types, cards and routers as sheets."""

import dataclasses
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import Any

from msgspec.structs import replace

from accessnet_gui.core.model.catalogue_edits import (
    CatalogueTable,
    carriers,
    change_models,
    full_load,
    links_served,
    with_loads_following,
)
from accessnet_gui.core.model.defaults import EXAMPLE_UPLINKS
from accessnet_gui.core.model.edits import free_ids
from accessnet_gui.core.model.link_references import possible_users
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.ranges import COUNT
from accessnet_gui.core.model.rows import Band, Card, Link, Router, Uplink
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.views.tables.field import Field, number_field, price_field
from accessnet_gui.views.tables.network_fields import REACH, yes_or_no
from accessnet_gui.views.tables.sheet import Entries, Sheet
from accessnet_gui.views.tables.value_kinds import Choice, Name, Number, Several, ValueKind

_NAME = Field("id", "Name", Name(), help="Whatever refers to it follows a new name.", width=9)
_RATE = number_field("mbps", "Rate", "Mbps", "The rate sold. 1G is read as 1,000.")
_REACH = Field("max_km", "Reach", REACH, "km", "The longest billed length.", "no limit", 6)

_LOAD_HELP = "What it takes of its router's throughput: ports × rate, until you type another."


class CatalogueSheet(Sheet):
    table: CatalogueTable
    identity = "name"
    compact = True

    def with_rows(self, rows: Sequence[Any]) -> Project:
        return change_models(self.document.project, self.table, rows)

    def duplicate(self, positions: Collection[int]) -> None:
        taken, copies = {row.id for row in self.rows}, []
        for position in positions:
            row = self.rows[position]
            name = next(free_ids(f"{row.id} copy ", taken))
            taken.add(name)
            # A copy must plug into the same ports, which may have been named after the original.
            port = {"port": row.port_type} if isinstance(row, Link) else {}
            copies.append(replace(row, id=name, **port))
        project = self.with_rows([*self.rows, *copies])
        self.document.edit(f"Duplicate {counted(len(copies), self.noun)}", project)

    def _free_names(self, prefix: str) -> Iterator[str]:
        return free_ids(f"{prefix} ", {row.id for row in self.rows}, len(self.rows) + 1)

    def _prices(self) -> list[Field]:
        currency = self.document.project.currency
        yearly = price_field("per_year", "Yearly cost", currency, "Power and upkeep.", per="/year")
        return [
            price_field("cost", "Price", currency, "Paid once, for each one bought."),
            dataclasses.replace(yearly, formerly=("Upkeep",)),
        ]


class LinkSheet(CatalogueSheet):
    table, noun = "links", "link type"

    def fields(self) -> list[Field]:
        project = self.document.project

        users = cache(lambda link: len(possible_users(project, link)))
        return [
            _NAME,
            _RATE,
            Field(
                "port",
                "Port type",
                Name(sorted({card.port for card in project.cards}), required=False),
                help="What it plugs into. Many link types can share one; blank means its name.",
                width=7,
                getter=lambda link: link.port_type,
                setter=_with_port,
            ),
            _REACH,
            _route_field(project, project.links),
            Field(
                "alternatives",
                "Alternatives",
                Several(Choice({link.id: link.id for link in project.links}, "a link type")),
                help="Link types that a plan may give in its place, with semicolons between them.",
                empty="none",
                width=12,
                setter=_with_alternatives,
                unused=not any(link.alternatives for link in project.links),
            ),
            Field(
                "siteless",
                "Siteless",
                yes_or_no(blank=False),
                help="It needs no site and no port, like satellite, and is priced at 0 km.",
                width=4,
                unused=not any(link.siteless for link in project.links),
            ),
            Field(
                "users",
                "Used by",
                Number(COUNT),
                "terminals",
                "Those that ask for it, as a main link or a backup, or may be given it.",
                getter=lambda link: users(link.id) if link.id in project.link_index else None,
                derived=True,
                width=6,
            ),
        ]

    def new_rows(self) -> Iterator[Link]:
        for name in self._free_names("Link"):
            yield Link(id=name, mbps=100, tariff=(Band(from_km=0),))

    def apply(self, action: str, project: Project) -> None:
        """Loads follow a new rate, unless other link types share the port: it is not theirs."""
        before = self.document.project
        sharers = Counter(link.port_type for link in project.links if not link.siteless)
        ports = {
            new.port_type
            for old, new in zip(before.links, project.links, strict=False)
            if old.mbps != new.mbps and not new.siteless and sharers[new.port_type] == 1
        }
        others = [n for n, card in enumerate(project.cards) if card.port not in ports]
        super().apply(action, with_loads_following(before, project, others))


class UplinkSheet(CatalogueSheet):
    table, noun = "uplinks", "uplink type"

    def fields(self) -> list[Field]:
        project = self.document.project
        return [_NAME, _RATE, _REACH, _route_field(project, project.uplinks)]

    def new_rows(self) -> Iterator[Uplink]:
        """Like the last: were it free, every plan would switch to it."""
        like = (self.rows or EXAMPLE_UPLINKS)[-1]
        for name in self._free_names("Uplink"):
            yield replace(like, id=name)


class CardSheet(CatalogueSheet):
    table, noun = "cards", "card"
    _typed_loads: Collection[int] = ()

    def enter(self, entries: Entries, action: str = "", decimal_mark: str | None = None) -> None:
        self._typed_loads = next((texts for f, texts in entries.items() if f.key == "mbps"), ())
        super().enter(entries, action, decimal_mark)

    def apply(self, action: str, project: Project) -> None:
        before = self.document.project
        super().apply(action, with_loads_following(before, project, self._typed_loads))

    def fields(self) -> list[Field]:
        project = self.document.project
        port_types = sorted({link.port_type for link in project.links if not link.siteless})

        def served(card: Card) -> str:
            return ", ".join(link.id for link in links_served(project, card))

        return [
            _NAME,
            Field("port", "Port type", Name(port_types), help="What plugs into it.", width=12),
            number_field("ports", "Ports", help="Each takes one link."),
            number_field("mbps", "Load", "Mbps", _LOAD_HELP),
            *self._prices(),
            Field(
                "serves",
                "Serves",
                ValueKind(),
                "link types",
                "The link types with its port type.",
                "no link type",
                width=22,
                getter=served,
                derived=True,
            ),
            Field(
                "carriers",
                "Works in",
                ValueKind(),
                "routers",
                "The routers that it fits, and that have the throughput for it.",
                "no router",
                width=22,
                getter=lambda card: ", ".join(carriers(project, card)),
                derived=True,
            ),
        ]

    def new_rows(self) -> Iterator[Card]:
        """For a link type that has no card yet, if there is one."""
        project = self.document.project
        offered = {card.port for card in project.cards}
        plugged = [link for link in project.links if not link.siteless]
        link = min(plugged, key=lambda link: link.port_type in offered, default=None)
        port, mbps = (link.port_type, link.mbps) if link else ("Port", 100)
        for name in self._free_names("Card"):
            card = Card(id=name, port=port, ports=8, mbps=8 * mbps, cost=_dearest(project.cards))
            yield replace(card, mbps=full_load(project, card) or card.mbps)


class RouterSheet(CatalogueSheet):
    table, noun = "routers", "router"

    def fields(self) -> list[Field]:
        return [
            _NAME,
            number_field("slots", "Slots", help="Each holds one card."),
            number_field("mbps", "Throughput", "Mbps", "Its cards' loads may add up to this."),
            *self._prices(),
        ]

    def new_rows(self) -> Iterator[Router]:
        for name in self._free_names("Router"):
            yield Router(id=name, slots=8, mbps=10_000, cost=_dearest(self.rows))


def _route_field(project: Project, rows: Sequence[Link | Uplink]) -> Field:
    return Field(
        "route",
        "Route",
        Choice({"direct": "direct", "road": "road"}, "a route", {"by road": "road"}),
        help="Direct is the straight line times the route factor; road follows the roads.",
        width=6,
        unused=not (project.roads or any(row.route != "direct" for row in rows)),
    )


def _dearest(models: Sequence[Card | Router]) -> float:
    """A price for a new model: were it free, every plan would switch to it."""
    return max((model.cost for model in models), default=0.0)


def _with_alternatives(link: Link, names: tuple[str, ...]) -> Link:
    """Less itself, so that one list can be given to all the rivals in it."""
    return replace(link, alternatives=tuple(name for name in names if name != link.id))


def _with_port(link: Link, port: str) -> Link:
    return link if port == link.port_type else replace(link, port=port or None)
