"""The project: everything that a plan depends on."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Literal

import msgspec
import numpy as np

from accessnet_gui.core.model.circuits import MAIN, Circuits, list_circuits
from accessnet_gui.core.model.lengths import Lengths
from accessnet_gui.core.model.roads.lines import Roads
from accessnet_gui.core.model.rows import Card, Hub, Link, Quote, Router, Site, Terminal, Uplink
from accessnet_gui.core.model.validation import ROW_TYPES, read_roads, validate
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints

Coordinates = Literal["lonlat", "planar_km"]
UNTITLED = "Untitled"


class Project(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, dict=True):
    """A network to plan. Making a senseless one raises `InputError`, so every Project is valid."""

    name: str = UNTITLED
    currency: str = "EUR"
    coordinates: Coordinates
    horizon_years: float = 1.0
    discount_rate: float = 0.0
    route_factor: float = 1.0
    links: tuple[Link, ...]
    cards: tuple[Card, ...]
    routers: tuple[Router, ...]
    sites: tuple[Site, ...]
    terminals: tuple[Terminal, ...]
    quotes: tuple[Quote, ...] = ()
    max_open_sites: int | None = None
    budget: float | None = None
    """The most that a plan may cost. Terminals may then go unserved."""
    hubs: tuple[Hub, ...] = ()
    uplinks: tuple[Uplink, ...] = ()
    contention: float = 1.0
    """Megabits sold for each megabit of backhaul."""
    hubs_per_site: int = 1
    roads: Roads | None = None
    """May be given as a list of lines, each a list of (x, y)."""
    roads_credit: str = ""
    """Whose data the roads are, to be shown wherever they are drawn."""
    road_ranks: str = ""
    """For the map alone: a digit for each line, from 0 for a minor road to 2 for a main one."""

    def __post_init__(self) -> None:
        for table in ROW_TYPES:
            msgspec.structs.force_setattr(self, table, tuple(getattr(self, table)))
        msgspec.structs.force_setattr(self, "roads", read_roads(self.roads))
        validate(self)

    def __repr__(self) -> str:
        return f"<Project {self.name!r}: {len(self.terminals)} terminals, {len(self.sites)} sites>"

    def replace(self, **changes: Any) -> "Project":
        """A copy with some fields changed."""
        return Project(**(msgspec.structs.asdict(self) | changes))

    @property
    def annuity(self) -> float:
        """How many times a yearly amount counts over the horizon."""
        if not self.discount_rate:
            return self.horizon_years
        growth = self.horizon_years * math.log1p(self.discount_rate)
        return -math.expm1(-growth) / self.discount_rate

    @cached_property
    def circuits(self) -> Circuits:
        return list_circuits(self.terminals, self.link_index, self.site_index)

    @cached_property
    def lengths(self) -> Lengths:
        return Lengths(self)

    @cached_property
    def site_opening(self) -> Floats:
        """What each site costs over the horizon if it is open, beside its equipment."""
        years = self.annuity
        return np.array([s.opening_cost + years * s.per_year for s in self.sites], dtype=float)

    @cached_property
    def site_zone(self) -> Ints:
        """For each site, the position of the first site in its zone."""
        first: dict[str, int] = {}
        zones = [first.setdefault(s.zone, at) if s.zone else at for at, s in enumerate(self.sites)]
        return np.array(zones, dtype=np.int64)

    @cached_property
    def terminal_weight(self) -> Floats:
        return np.array([terminal.weight for terminal in self.terminals], dtype=float)

    @cached_property
    def terminal_is_optional(self) -> Flags:
        """Whether each terminal may go unserved."""
        if self.budget is None:
            return np.zeros(len(self.terminals), dtype=bool)
        return np.array([not terminal.essential for terminal in self.terminals], dtype=bool)

    @cached_property
    def link_index(self) -> dict[str, int]:
        return {link.id: index for index, link in enumerate(self.links)}

    @cached_property
    def services(self) -> tuple[tuple[int, ...], ...]:
        """For each link type, the positions of those that may be given for it, itself first."""
        names = (dict.fromkeys((link.id, *link.alternatives)) for link in self.links)
        return tuple(tuple(self.link_index[name] for name in own) for own in names)

    @cached_property
    def routed_links(self) -> tuple[Link, ...]:
        """The link types that are measured by road, and that some terminal may be given."""
        if not any(link.is_routed for link in self.links):
            return ()
        usable = {
            given for asked in np.unique(self.circuits.link) for given in self.services[asked]
        }
        return tuple(link for at, link in enumerate(self.links) if link.is_routed and at in usable)

    @property
    def routed_uplinks(self) -> tuple[Uplink, ...]:
        """The uplink types that are measured by road, if there is a hub for them to go to."""
        return tuple(uplink for uplink in self.uplinks if uplink.is_routed and self.hubs)

    @cached_property
    def link_by_id(self) -> dict[str, Link]:
        return {link.id: link for link in self.links}

    @cached_property
    def card_by_id(self) -> dict[str, Card]:
        return {card.id: card for card in self.cards}

    @cached_property
    def router_by_id(self) -> dict[str, Router]:
        return {router.id: router for router in self.routers}

    @cached_property
    def site_index(self) -> dict[str, int]:
        return {site.id: index for index, site in enumerate(self.sites)}

    @cached_property
    def terminal_index(self) -> dict[str, int]:
        return {terminal.id: index for index, terminal in enumerate(self.terminals)}

    @cached_property
    def site_xy(self) -> Floats:
        return _positions(self.sites)

    @cached_property
    def terminal_xy(self) -> Floats:
        return _positions(self.terminals)

    @cached_property
    def hub_xy(self) -> Floats:
        return _positions(self.hubs)

    @cached_property
    def hub_index(self) -> dict[str, int]:
        return {hub.id: index for index, hub in enumerate(self.hubs)}

    @cached_property
    def uplink_by_id(self) -> dict[str, Uplink]:
        return {uplink.id: uplink for uplink in self.uplinks}

    @cached_property
    def circuit_mbps(self) -> Floats:
        """The rate that each circuit asks for, which is what its site must carry."""
        return np.array([link.mbps for link in self.links], dtype=float)[self.circuits.link]

    @cached_property
    def terminal_link(self) -> Ints:
        """The position in `links` of the type that each terminal asks for as its main link."""
        return self.circuits.link[self.circuits.role == MAIN]

    @cached_property
    def terminal_pin(self) -> Ints:
        """The position in `sites` that each terminal is pinned to, or `NO_SITE`."""
        return self.circuits.pin[self.circuits.role == MAIN]


def _positions(nodes: Sequence[Site | Terminal | Hub]) -> Floats:
    xy = np.empty((len(nodes), 2))
    xy[:, 0] = [node.x for node in nodes]
    xy[:, 1] = [node.y for node in nodes]
    return xy
