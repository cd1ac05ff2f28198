"""What a map's legend lists: only the symbols that are on that map."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from accessnet_gui.core.basemap.symbology import (
    INK,
    NEUTRAL,
    PLAIN_LINK,
    LineStyle,
    SiteRule,
    Symbology,
)
from accessnet_gui.core.presentation.phrases import length, rate

_MOST_RATES = 8
_SITE_RULES: dict[SiteRule, str] = {
    "required": "Required site",
    "excluded": "Excluded site",
    "limited": "Site with limits",
    "installed": "Installed equipment",
}

_SiteSymbol = Literal["open site", "closed site", "candidate site", "always", "sometimes"]
_OtherSymbol = Literal["link", "faint link", "terminal", "unreachable", "pin", "bar", "none"]


class LegendEntry(NamedTuple):
    symbol: _SiteSymbol | SiteRule | _OtherSymbol
    text: str
    colour: int = NEUTRAL
    diameter: float = 0.0
    """A terminal's."""
    line: LineStyle = PLAIN_LINK
    """A link's."""


def legend_entries(symbology: Symbology) -> list[LegendEntry]:
    entries = [*_site_entries(symbology), *_link_entries(symbology)]
    if symbology.printed:
        return [*entries, *_rate_entries(symbology)]
    return [*entries, *_type_entries(symbology), *_rule_entries(symbology)]


def _site_entries(symbology: Symbology) -> Iterator[LegendEntry]:
    scene = symbology.scene
    if symbology.shares:
        yield LegendEntry("always", "Always opened")
        yield LegendEntry("sometimes", "Sometimes opened")
        yield LegendEntry("closed site", "Never opened")
    elif scene.plan:
        yield LegendEntry("open site", "Open site", INK if symbology.by_rate else 0)
        yield LegendEntry("closed site", "Closed site", INK if scene.out_of_date else NEUTRAL)
    elif len(scene.sites):
        yield LegendEntry("candidate site", "Candidate site", INK)


def _link_entries(symbology: Symbology) -> Iterator[LegendEntry]:
    """A plain link is explained only on a page, whose reader cannot point at one."""
    lines = [PLAIN_LINK] * symbology.printed
    lines += [line for line in symbology.lines_in_use if line != PLAIN_LINK]
    for line in lines:
        yield LegendEntry("link", line.caption, line=line)
    if symbology.scene.out_of_date:
        yield LegendEntry("faint link", "Out-of-date plan", 0)


def _rate_entries(symbology: Symbology) -> Iterator[LegendEntry]:
    links = symbology.scene.project.links
    for mbps, position in {links[at].mbps: at for at in symbology.types_asked}.items():
        yield _terminal(symbology, position, rate(mbps))


def _type_entries(symbology: Symbology) -> Iterator[LegendEntry]:
    links, asked = symbology.scene.project.links, symbology.types_asked
    rates = [link.mbps for link in links]
    for position in asked[:_MOST_RATES]:
        link = links[position]
        text = rate(link.mbps) if rates.count(link.mbps) == 1 else f"{link.id}, {rate(link.mbps)}"
        if link.max_km is not None:
            text += f", reach {length(link.max_km)}"
        yield _terminal(symbology, position, text)
    if len(asked) > _MOST_RATES:
        yield LegendEntry("none", f"and {len(asked) - _MOST_RATES:,} faster")


def _terminal(symbology: Symbology, link: int, text: str) -> LegendEntry:
    diameter = symbology.diameters[symbology.type_size[link]]
    return LegendEntry("terminal", text, int(symbology.type_colour[link]), diameter)


def _rule_entries(symbology: Symbology) -> Iterator[LegendEntry]:
    scene = symbology.scene
    for rule, text in _SITE_RULES.items():
        if rule in symbology.ruled_sites:
            yield LegendEntry(rule, text)
    if len(symbology.unreachable):
        yield LegendEntry("unreachable", "Unreachable terminal")
    if len(scene.pins.sites):
        yield LegendEntry("pin", "Pinned terminal")
    if len(scene.bars.sites):
        whose = "" if symbology.draws_all_bars else " of a selected node"
        yield LegendEntry("bar", f"Barred pair{whose}")
