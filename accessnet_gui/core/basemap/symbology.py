"""How each thing in a scene is drawn. The painters only put this on a screen or a page."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from accessnet_gui.core.basemap import terminal_shapes as shapes
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.shown_links import siteless_types
from accessnet_gui.core.model.circuits import BACKUP, MAIN
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site
from accessnet_gui.core.numerics.arrays import Flags, Floats, Ints
from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS
from accessnet_gui.core.presentation.terminal_classes import TerminalClasses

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
UPLINK = LineStyle("Uplink", weight=2.4)
"""Under the links, in grey, so that it is no part of any star."""
HUB_OUTLINE = np.array([(np.sin(turn), np.cos(turn)) for turn in np.arange(6) * np.pi / 3])
"""A hexagon of radius 1. It is drawn large enough to show round a site at the same spot."""


class Stroke(NamedTuple):
    line: LineStyle
    colour: int


class Symbology:
    def __init__(
        self,
        scene: Scene,
        *,
        printed: bool = False,
        by_type: bool | None = None,
        shares: Mapping[str, float] | None = None,
        classes: TerminalClasses | None = None,
        unreachable: Iterable[str] = (),
    ) -> None:
        """A printed map shows the plan alone, without the marks of rules. Colours go by site or by
        link type; unless told, by type where there is a choice of services."""
        self.scene, self.printed = scene, printed
        self.has_choice = offers_choice(scene.project)
        self.by_type = self.has_choice if by_type is None else by_type
        self.shares = shares or {}
        """By site id, how often a sweep's plans open it."""
        self.classes = classes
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
        if self.by_type:
            return self.type_colour[links.link]
        return np.append(self.scene.site_colour, NEUTRAL)[links.site]

    @cached_property
    def terminal_colour(self) -> Ints:
        """That of its class, or of its link type, or else of its main link's site."""
        if self.classes:
            return np.array([*self.classes.colours, NEUTRAL])[self.classes.of_terminal]
        if self.by_type:
            return self.type_colour[self.terminal_type]
        links, colours = self.scene.links, np.full(len(self.scene.terminals), NEUTRAL)
        main = links.role == MAIN
        colours[links.terminal[main]] = self.link_colour[main]
        return colours

    @cached_property
    def terminal_size(self) -> Ints:
        """Each terminal's position in `diameters`."""
        return self.type_size[self.terminal_type]

    @cached_property
    def terminal_type(self) -> Ints:
        """The type of each terminal's main link: that given, or else that asked for."""
        return self._types_in_role(MAIN)

    @cached_property
    def terminal_shapes(self) -> dict[shapes.TerminalShape, Flags]:
        """The terminals that have each shape in use, in the order of drawing."""
        project, served = self.scene.project, ~self.scene.unserved
        siteless, backup = siteless_types(project), self._types_in_role(BACKUP)
        no_site, protected = siteless[self.terminal_type], served & (backup >= 0)
        as_asked = self.terminal_type == project.terminal_link
        having = {
            shapes.UNSERVED_CROSS: ~served,
            shapes.DOT: served & ~no_site & as_asked,
            shapes.ALTERNATIVE: ~no_site & ~as_asked,
            shapes.SITELESS: served & no_site,
            shapes.PROTECTED: protected & ~siteless[backup],
            shapes.SITELESS_BACKUP: protected & siteless[backup],
            shapes.ESSENTIAL: ~project.terminal_is_optional & (project.budget is not None),
        }
        return {shape: flags for shape, flags in having.items() if flags.any()}

    @property
    def faint_terminals(self) -> bool:
        """Whether their colours come from a plan that is out of date."""
        return self.scene.out_of_date and (self.has_choice or not self.by_type)

    @cached_property
    def site_colour(self) -> Ints:
        """`NEUTRAL` for a site that is closed."""
        colours = self.scene.site_colour
        return np.where(colours == NEUTRAL, NEUTRAL, INK) if self.by_type else colours

    @cached_property
    def site_share(self) -> Floats:
        """How often each site is open, from 0 to 1: in a sweep's plans, or else in the one."""
        if not self.shares:
            return (self.site_colour != NEUTRAL).astype(np.float64)
        return np.array([self.shares.get(site.id, 0.0) for site in self.scene.project.sites])

    @cached_property
    def types_in_use(self) -> list[int]:
        """The positions of the link types that size or colour something, the slowest first."""
        used = self.terminal_type[~self.scene.unserved]
        if self.by_type:
            used = np.append(used, self.scene.links.link)
        return sorted(np.flatnonzero(np.bincount(used)).tolist(), key=self._type_rank.__getitem__)

    @cached_property
    def type_colour(self) -> Ints:
        """Of each link type, which is neutral unless colours go by type."""
        ranks = self._type_rank
        if self.has_choice:
            # The first colours are the easiest to tell apart. Giving them to all the types on
            # offer, if they go round, keeps each type's colour from one plan to the next.
            first = _all_offered(self.scene.project)
            if len(first) > len(CATEGORY_COLOURS):
                first = self.types_in_use
            ranks = np.argsort(np.lexsort((ranks, ~np.isin(np.arange(len(ranks)), first))))
        return ranks % len(CATEGORY_COLOURS) if self.by_type else np.full_like(ranks, NEUTRAL)

    @cached_property
    def type_size(self) -> Ints:
        """Each link type's position in `diameters`.

        A page spreads the sizes over the rates in use. On screen the catalogue settles them, so
        that editing one terminal resizes no other.
        """
        links, sizes = self.scene.project.links, len(self.diameters)
        if self.printed:
            return np.searchsorted(self._rates_in_use, [link.mbps for link in links])
        return self._type_rank * sizes // max(len(links), sizes)

    @cached_property
    def diameters(self) -> tuple[float, ...]:
        """Of terminals with room around them, in pixels, from the slowest rates to the fastest."""
        if not self.printed:
            return _SCREEN_DIAMETERS
        steps = len(self._rates_in_use) - 1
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
        return len(self.scene.bars.sites) + len(self.scene.type_bars.sites) <= _MOST_BARS_DRAWN

    def _types_in_role(self, role: int) -> Ints:
        """By terminal: the type given, or else that asked for, or else -1."""
        types = np.full(len(self.scene.terminals), -1)
        for rows in (self.scene.project.circuits, self.scene.links):
            chosen = rows.role == role
            types[rows.terminal[chosen]] = rows.link[chosen]
        return types

    @cached_property
    def _type_rank(self) -> Ints:
        rates = [link.mbps for link in self.scene.project.links]
        return np.argsort(np.argsort(rates, kind="stable"))

    @cached_property
    def _rates_in_use(self) -> list[float]:
        return sorted({self.scene.project.links[at].mbps for at in self.types_in_use})


def offers_choice(project: Project) -> bool:
    """Whether some link may be of another type than that asked for."""
    return any(len(project.services[asked]) > 1 for asked in _all_asked(project))


def _all_asked(project: Project) -> list[int]:
    return np.flatnonzero(np.bincount(project.circuits.link)).tolist()


def _all_offered(project: Project) -> list[int]:
    return sorted({link for asked in _all_asked(project) for link in project.services[asked]})


def _rules_of(site: Site) -> list[SiteRule]:
    rules: list[SiteRule] = [] if site.status == "candidate" else [site.status]
    if site.max_routers is not None or site.max_mbps is not None:
        rules.append("limited")
    if site.installed:
        rules.append("installed")
    return rules
