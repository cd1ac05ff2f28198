"""What terminals and sites have beside a name and a place, each declared once.

The checks, the tables, the inspector, imports, exports, the differences between two projects, and
what follows a renamed or deleted row all come from here.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any, Literal, get_args

import msgspec

from accessnet_gui.core.model.ranges import COUNT, MBPS, PRICE, WEIGHT, Range
from accessnet_gui.core.model.rows import Site, SiteStatus, Terminal
from accessnet_gui.core.presentation.phrases import exact, rate

AttributeKind = Literal["text", "number", "price", "flag", "choice", "reference"]
Referent = Literal["links", "sites"]
REFERENT_NOUNS: dict[Referent, str] = {"links": "a link type", "sites": "a site"}
STATUS_HELP = {
    "candidate": "A candidate is opened if that pays.",
    "required": "A required site is open and paid for, even when empty.",
    "excluded": "An excluded site is never used.",
}


@dataclass(frozen=True)
class Attribute:
    """It may be empty if its field's default is None."""

    row_type: type[Site | Terminal]
    key: str
    title: str
    kind: AttributeKind
    help: str
    unit: str = ""
    """Of a price, what follows the currency, such as "/year"."""
    allowed: Range | None = None
    choices: Sequence[str] = ()
    refers_to: Referent | None = None
    empty: str = ""
    """What having no value means, such as "no limit"."""
    once_used: bool = False
    """Tables and exports have its column only once some row departs from the default."""
    formerly: tuple[str, ...] = ()
    """Titles that users' spreadsheets may still have."""

    @cached_property
    def default(self) -> Any:
        """`msgspec.NODEFAULT` if every row must give a value."""
        return next(f.default for f in msgspec.structs.fields(self.row_type) if f.name == self.key)

    def has_column(self, rows: Iterable[Site | Terminal]) -> bool:
        return not self.once_used or bool(set(map(attrgetter(self.key), rows)) - {self.default})

    def describe(self, value: Any) -> str:
        """In words, unrounded. Not for a price, which needs its currency."""
        if value is None or value == "":
            return self.empty or "none"
        if self.kind == "flag":
            return "yes" if value else "no"
        if self.allowed is None:
            return str(value)
        return rate(value) if self.unit == "Mbps" else f"{exact(value)} {self.unit}".rstrip()


_DECLARED = (
    Attribute(
        Terminal, "link", "Link type", "reference", "The service it needs.", refers_to="links"
    ),
    Attribute(
        Terminal,
        "pinned_site",
        "Pinned site",
        "reference",
        "The only site that it may use.",
        refers_to="sites",
        empty="any site",
        formerly=("Pinned to",),
    ),
    Attribute(
        Terminal,
        "backup_link",
        "Backup link",
        "reference",
        "The type of a second link, which must end in another zone.",
        refers_to="links",
        empty="none",
        once_used=True,
    ),
    Attribute(
        Terminal,
        "weight",
        "Weight",
        "number",
        "What serving it is worth under a budget, such as its pupils.",
        allowed=WEIGHT,
        once_used=True,
    ),
    Attribute(
        Terminal,
        "essential",
        "Essential",
        "flag",
        "It must be served, whatever the budget.",
        once_used=True,
    ),
    Attribute(
        Site,
        "opening_cost",
        "Opening cost",
        "price",
        "Paid once, if the site opens.",
        allowed=PRICE,
        formerly=("Opening",),
    ),
    Attribute(
        Site,
        "per_year",
        "Yearly cost",
        "price",
        "Rent and power, while the site is open. Add backhaul only if the project has no hubs.",
        "/year",
        PRICE,
        formerly=("Upkeep",),
    ),
    Attribute(
        Site,
        "status",
        "Status",
        "choice",
        "\n".join(STATUS_HELP.values()),
        choices=get_args(SiteStatus),
    ),
    Attribute(
        Site,
        "max_routers",
        "Router limit",
        "number",
        "Rack space.",
        allowed=COUNT,
        empty="no limit",
    ),
    Attribute(
        Site,
        "max_mbps",
        "Throughput limit",
        "number",
        "A cap on the summed load of its cards.",
        "Mbps",
        MBPS,
        empty="no limit",
        formerly=("Load limit",),
    ),
    Attribute(
        Site,
        "zone",
        "Zone",
        "text",
        "A name for sites that can fail together, such as a town or a power feed.",
        empty="its own",
        once_used=True,
    ),
    Attribute(
        Site,
        "uplink_mbps",
        "Existing backhaul",
        "number",
        "Backhaul that it already has, at no cost. With no hubs, this limits its traffic.",
        "Mbps",
        MBPS,
        empty="none",
        once_used=True,
    ),
)
ATTRIBUTES: dict[str, dict[str, Attribute]] = {
    table: {each.key: each for each in _DECLARED if each.row_type is row_type}
    for table, row_type in (("terminals", Terminal), ("sites", Site))
}
"""By table and key, in the order of their columns."""


def redirected(
    table: str, rows: Iterable[Any], referent: Referent, new_ids: Mapping[str, str | None]
) -> list[Any]:
    """The rows, referring to the new ids. None clears a reference, if it may be empty."""
    rows = list(rows)
    for attribute in ATTRIBUTES[table].values():
        if attribute.refers_to != referent or not new_ids:
            continue
        for position, old in enumerate(map(attrgetter(attribute.key), rows)):
            if old in new_ids and (new_ids[old] or attribute.default is None):
                change = {attribute.key: new_ids[old]}
                rows[position] = msgspec.structs.replace(rows[position], **change)
    return rows
