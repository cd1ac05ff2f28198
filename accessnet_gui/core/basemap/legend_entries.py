"""What a map's legend lists: only the symbols that are on that map."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from accessnet_gui.core.basemap.symbology import (
    INK,
    NEUTRAL,
    PLAIN_LINK,
    UPLINK,
    LineStyle,
    SiteRule,
    Symbology,
)
from accessnet_gui.core.basemap.terminal_shapes import DOT, SITELESS, TerminalShape
from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS
from accessnet_gui.core.presentation.phrases import length, rate

_MOST_RATES = 8
_SHAPE_DIAMETER = 6.5
_SITE_RULES: dict[SiteRule, str] = {
    "required": "Required site",
    "excluded": "Excluded site",
    "limited": "Site with limits",
    "installed": "Installed equipment",
}

_SiteSymbol = Literal["open site", "closed site", "candidate site", "always", "sometimes"]
_RuleSymbol = Literal["unreachable", "pin", "bar", "type bar", "zone"]
_OtherSymbol = Literal["link", "faint link", "terminal", "shape", "hub", "uplink", "none"]
_FailureSymbol = Literal["failed hub", "failed site", "cut off", "on backup", "backup lost"]


class LegendEntry(NamedTuple):
    symbol: _SiteSymbol | SiteRule | _RuleSymbol | _OtherSymbol | _FailureSymbol
    text: str
    colour: int = NEUTRAL
    diameter: float = 0.0
    """A terminal's."""
    line: LineStyle = PLAIN_LINK
    """A link's."""
    shape: TerminalShape = DOT


def legend_entries(symbology: Symbology) -> list[LegendEntry]:
    entries = [*_site_entries(symbology), *_link_entries(symbology), *_shape_entries(symbology)]
    if symbology.printed:
        return [*entries, *(_type_entries if symbology.by_type else _rate_entries)(symbology)]
    return [*entries, *_type_entries(symbology), *_rule_entries(symbology)]


def _site_entries(symbology: Symbology) -> Iterator[LegendEntry]:
    scene = symbology.scene
    if symbology.shares:
        yield LegendEntry("always", "Always opened")
        yield LegendEntry("sometimes", "Sometimes opened")
        yield LegendEntry("closed site", "Never opened")
    elif scene.plan:
        yield LegendEntry("open site", "Open site", INK if symbology.by_type else 0)
        yield LegendEntry("closed site", "Closed site", INK if scene.out_of_date else NEUTRAL)
    elif len(scene.sites):
        yield LegendEntry("candidate site", "Candidate site", INK)
    if len(scene.hubs):
        yield LegendEntry("hub", "Hub", INK)


def _link_entries(symbology: Symbology) -> Iterator[LegendEntry]:
    """A plain link is explained only on a page, whose reader cannot point at one."""
    if symbology.printed:
        caption = "Link, in its service's colour" if symbology.by_type else PLAIN_LINK.caption
        yield LegendEntry("link", caption)
    for line in symbology.lines_in_use:
        if line != PLAIN_LINK:
            yield LegendEntry("link", line.caption, line=line)
    if len(symbology.scene.uplinks.site):
        yield LegendEntry("uplink", UPLINK.caption, line=UPLINK)
    if symbology.scene.out_of_date:
        yield LegendEntry("faint link", "Out-of-date plan", 0)


def _shape_entries(symbology: Symbology) -> Iterator[LegendEntry]:
    for shape in symbology.terminal_shapes:
        if shape != DOT:
            yield LegendEntry("shape", shape.caption, diameter=_SHAPE_DIAMETER, shape=shape)


def _rate_entries(symbology: Symbology) -> Iterator[LegendEntry]:
    links = symbology.scene.project.links
    for mbps, position in {links[at].mbps: at for at in symbology.types_in_use}.items():
        yield _terminal(symbology, position, rate(mbps))._replace(shape=DOT)


def _type_entries(symbology: Symbology) -> Iterator[LegendEntry]:
    links, used = symbology.scene.project.links, symbology.types_in_use
    rates, named = [link.mbps for link in links], symbology.has_choice
    most = len(used) if symbology.printed else len(CATEGORY_COLOURS) if named else _MOST_RATES
    for position in used[:most]:
        link = links[position]
        text = rate(link.mbps)
        if named or rates.count(link.mbps) > 1:
            text = f"{link.id}, {text}"
        # Beside a service's name there is seldom room for its reach.
        if link.max_km is not None and not (named or link.siteless):
            text += f", reach {length(link.max_km)}"
        yield _terminal(symbology, position, text)
    if len(used) > most:
        yield LegendEntry("none", f"and {len(used) - most:,} faster")


def _terminal(symbology: Symbology, link: int, text: str) -> LegendEntry:
    diameter = symbology.diameters[symbology.type_size[link]]
    shape = SITELESS if symbology.scene.project.links[link].siteless else DOT
    return LegendEntry("terminal", text, int(symbology.type_colour[link]), diameter, shape=shape)


def _rule_entries(symbology: Symbology) -> Iterator[LegendEntry]:
    scene = symbology.scene
    for rule, text in _SITE_RULES.items():
        if rule in symbology.ruled_sites:
            yield LegendEntry(rule, text)
    if len(symbology.unreachable):
        yield LegendEntry("unreachable", "Unreachable terminal")
    if len(scene.pins.sites):
        yield LegendEntry("pin", "Pinned terminal")
    whose = "" if symbology.draws_all_bars else " of a selected node"
    if len(scene.bars.sites):
        yield LegendEntry("bar", f"Barred pair{whose}")
    if len(scene.type_bars.sites):
        yield LegendEntry("type bar", f"Partly barred pair{whose}")
    if len(set(scene.project.site_zone.tolist())) < len(scene.sites):
        yield LegendEntry("zone", "In a selected site's zone")
