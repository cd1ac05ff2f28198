"""The rows of a project's tables, named as in the project file."""

from typing import ClassVar, Literal

import msgspec

Route = Literal["direct", "road"]
SiteStatus = Literal["candidate", "required", "excluded"]


class Row(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True, gc=False):
    """An immutable record. Change one with `msgspec.structs.replace`."""


class Band(Row, frozen=True, kw_only=True):
    """The prices of a link at least `from_km` long, applied to its whole length."""

    from_km: float
    install: float = 0.0
    install_per_km: float = 0.0
    per_year: float = 0.0
    per_km_year: float = 0.0


class Link(Row, frozen=True, kw_only=True):
    """A leased service. With an empty tariff, only quoted pairs can use it."""

    id: str
    mbps: float
    tariff: tuple[Band, ...]
    port: str | None = None
    max_km: float | None = None
    alternatives: tuple[str, ...] = ()
    """Link types that may be given in its place. Their own alternatives do not count."""
    siteless: bool = False
    """It needs no site and no port, like satellite, and is priced at 0 km."""
    route: Route = "direct"

    @property
    def is_routed(self) -> bool:
        """Whether it is measured along the project's roads."""
        return self.route == "road" and not self.siteless

    @property
    def port_type(self) -> str:
        return self.port or self.id


class Uplink(Row, frozen=True, kw_only=True):
    """A leased service from a site to a hub. It takes no port."""

    id: str
    mbps: float
    tariff: tuple[Band, ...]
    max_km: float | None = None
    route: Route = "direct"

    @property
    def is_routed(self) -> bool:
        return self.route == "road"

    # So that one piece of code studies the tariffs of links and uplinks.
    siteless: ClassVar[bool] = False
    alternatives: ClassVar[tuple[str, ...]] = ()


Leased = Link | Uplink
"""What has a tariff."""


class Card(Row, frozen=True, kw_only=True):
    """A line card model; `mbps` is the load that it puts on its router."""

    id: str
    port: str
    ports: int
    mbps: float
    cost: float
    per_year: float = 0.0


class Router(Row, frozen=True, kw_only=True):
    """A router model; `cards` lists the card models that fit, or is None if all do."""

    id: str
    slots: int
    mbps: float
    cost: float
    per_year: float = 0.0
    cards: tuple[str, ...] | None = None

    def takes(self, card: str) -> bool:
        return self.cards is None or card in self.cards


class Installed(Row, frozen=True, kw_only=True):
    """Equipment already owned at a site, counted by model."""

    routers: dict[str, int] = msgspec.field(default_factory=dict)
    cards: dict[str, int] = msgspec.field(default_factory=dict)


class Site(Row, frozen=True, kw_only=True):
    """A place where routers may stand; `extra` keeps imported columns."""

    id: str
    name: str = ""
    x: float
    y: float
    opening_cost: float
    per_year: float = 0.0
    status: SiteStatus = "candidate"
    max_routers: int | None = None
    max_mbps: float | None = None
    installed: Installed | None = None
    zone: str | None = None
    """Sites of one zone can fail together. A site with none is a zone of its own."""
    uplink_mbps: float | None = None
    """Backhaul that it already has, at no cost. With no hubs, this limits its traffic."""
    extra: dict[str, str] | None = None

    @property
    def label(self) -> str:
        return self.name or self.id


class Hub(Row, frozen=True, kw_only=True):
    """An entry point to the core network; `extra` keeps imported columns."""

    id: str
    name: str = ""
    x: float
    y: float
    extra: dict[str, str] | None = None

    @property
    def label(self) -> str:
        return self.name or self.id


class Terminal(Row, frozen=True, kw_only=True):
    """A place to connect, by a link of type `link`; `extra` keeps imported columns."""

    id: str
    name: str = ""
    x: float
    y: float
    link: str
    pinned_site: str | None = None
    backup_link: str | None = None
    """The type of a second link, which must end in another zone."""
    weight: float = 1.0
    essential: bool = False
    """Under a budget: what serving it is worth, and whether it must be served."""
    extra: dict[str, str] | None = None

    @property
    def label(self) -> str:
        return self.name or self.id


class Quote(Row, frozen=True, kw_only=True):
    """A price for one pair in place of the tariff, or a ban on the pair."""

    terminal: str
    site: str | None = None
    """None for a siteless link type."""
    install: float = 0.0
    per_year: float = 0.0
    available: bool = True
    link: str | None = None
    """If None, a price is for the terminal's own `link` type, and a ban is for every type."""

    @property
    def key(self) -> tuple[str, str | None, str | None]:
        """No two quotes of a project share it."""
        return self.terminal, self.site, self.link
