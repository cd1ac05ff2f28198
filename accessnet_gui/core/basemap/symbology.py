"""How each thing in a scene is drawn. The painters only put this on a screen or a page."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.model.circuits import MAIN
from accessnet_gui.core.model.rows import Site
from accessnet_gui.core.numerics.arrays import Floats, Ints
from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS

NEUTRAL, INK = -1, len(CATEGORY_COLOURS)
"""A colour is one of these, or a position in `CATEGORY_COLOURS`."""
COLOURS = range(NEUTRAL, INK)
"""Those that a link or a terminal can have."""
_SCREEN_DIAMETERS = 6.5, 8.0, 9.5, 11.0
_MOST_PINS_DRAWN = 1200
_MOST_BARS_DRAWN = 300

SiteRule = Literal["required", "excluded", "limited", "installed"]


class LineStyle(NamedTuple):
    caption: str
    weight: float = 1.0
    """A multiple of the painter's usual width."""
    dashes: tuple[float, ...] = ()
    """The lengths of dashes and gaps, in widths of the line."""


PLAIN_LINK = LineStyle("Link, in its site's colour")
LINK_STYLES = PLAIN_LINK, LineStyle("Backup link", dashes=(4, 3))
"""One for each of `ROLES`."""


class Stroke(NamedTuple):
    line: LineStyle
    colour: int


class Symbology:
    def __init__(
        self,
        scene: Scene,
        *,
        printed: bool = False,
        by_rate: bool = False,
        shares: Mapping[str, float] | None = None,
        unreachable: Iterable[str] = (),
    ) -> None:
        """A printed map shows the plan alone, without the marks of rules."""
        self.scene, self.printed, self.by_rate = scene, printed, by_rate
        self.shares = shares or {}
        """By site id, how often a sweep's plans open it."""
        self.unreachable = scene.nodes_called((), unreachable).terminals
        """The positions of the terminals that no plan could connect."""

    @property
    def faint_links(self) -> bool:
        return self.scene.out_of_date or bool(self.shares)

    @cached_property
    def strokes(self) -> list[Stroke]:
        """In the order of drawing."""
        return [Stroke(line, colour) for line in LINK_STYLES for colour in COLOURS]

    @cached_property
    def link_stroke(self) -> Ints:
        """For each of the scene's links, its position in `strokes`."""
        return self.link_style * len(COLOURS) + self.link_colour - NEUTRAL

    @property
    def link_style(self) -> Ints:
        """For each of the scene's links, its position in `LINK_STYLES`."""
        return self.scene.links.role

    @property
    def lines_in_use(self) -> list[LineStyle]:
        return [LINK_STYLES[at] for at in np.flatnonzero(np.bincount(self.link_style))]

    @cached_property
    def link_colour(self) -> Ints:
        links = self.scene.links
        if self.by_rate:
            return self.type_colour[links.link]
        return np.append(self.scene.site_colour, NEUTRAL)[links.site]

    @cached_property
    def terminal_colour(self) -> Ints:
        """That of the rate it asks for, or else of its main link."""
        if self.by_rate:
            return self.type_colour[self.scene.project.terminal_link]
        links, colours = self.scene.links, np.full(len(self.scene.terminals), NEUTRAL)
        main = links.role == MAIN
        colours[links.terminal[main]] = self.link_colour[main]
        return colours

    @cached_property
    def terminal_size(self) -> Ints:
        """Each terminal's position in `diameters`."""
        return self.type_size[self.scene.project.terminal_link]

    @cached_property
    def site_colour(self) -> Ints:
        """`NEUTRAL` for a site that is closed."""
        colours = self.scene.site_colour
        return np.where(colours == NEUTRAL, NEUTRAL, INK) if self.by_rate else colours

    @cached_property
    def site_share(self) -> Floats:
        """How often each site is open, from 0 to 1: in a sweep's plans, or else in the one."""
        if not self.shares:
            return (self.site_colour != NEUTRAL).astype(np.float64)
        return np.array([self.shares.get(site.id, 0.0) for site in self.scene.project.sites])

    @cached_property
    def types_asked(self) -> list[int]:
        """The positions of the link types that size some terminal, the slowest first."""
        asked = np.flatnonzero(np.bincount(self.scene.project.terminal_link)).tolist()
        return sorted(asked, key=self._type_rank.__getitem__)

    @cached_property
    def type_colour(self) -> Ints:
        """Of each link type, which is neutral unless colours go by rate."""
        ranks = self._type_rank
        return ranks % len(CATEGORY_COLOURS) if self.by_rate else np.full_like(ranks, NEUTRAL)

    @cached_property
    def type_size(self) -> Ints:
        """Each link type's position in `diameters`.

        A page spreads the sizes over the rates in use. On screen the catalogue settles them, so
        that editing one terminal resizes no other.
        """
        links, sizes = self.scene.project.links, len(self.diameters)
        if self.printed:
            return np.searchsorted(self._rates_asked, [link.mbps for link in links])
        return self._type_rank * sizes // max(len(links), sizes)

    @cached_property
    def diameters(self) -> tuple[float, ...]:
        """Of terminals with room around them, in pixels, from the slowest rates to the fastest."""
        if not self.printed:
            return _SCREEN_DIAMETERS
        steps = len(self._rates_asked) - 1
        return tuple(4 + min(1.6 * steps, 5.5) * (n / max(steps, 1)) for n in range(steps + 1))

    @cached_property
    def ruled_sites(self) -> dict[SiteRule, list[int]]:
        """The positions of the sites under each rule that is in use."""
        ruled: dict[SiteRule, list[int]] = {}
        for position, site in enumerate(self.scene.project.sites):
            for rule in _rules_of(site):
                ruled.setdefault(rule, []).append(position)
        return ruled

    @property
    def draws_pin_lines(self) -> bool:
        return 0 < len(self.scene.pins.sites) <= _MOST_PINS_DRAWN

    @property
    def draws_all_bars(self) -> bool:
        """Many barred pairs would hide the plan, so only those of selected nodes are then drawn."""
        return len(self.scene.bars.sites) <= _MOST_BARS_DRAWN

    @cached_property
    def _type_rank(self) -> Ints:
        rates = [link.mbps for link in self.scene.project.links]
        return np.argsort(np.argsort(rates, kind="stable"))

    @cached_property
    def _rates_asked(self) -> list[float]:
        return sorted({self.scene.project.links[at].mbps for at in self.types_asked})


def _rules_of(site: Site) -> list[SiteRule]:
    rules: list[SiteRule] = [] if site.status == "candidate" else [site.status]
    if site.max_routers is not None or site.max_mbps is not None:
        rules.append("limited")
    if site.installed:
        rules.append("installed")
    return rules
