"""The rules that a project may use. A method that does not know one must decline the project."""

from collections.abc import Callable
from typing import NamedTuple

from accessnet_gui.core.model.project import Project


class Rule(NamedTuple):
    name: str
    """Completes "It cannot plan with …"."""
    is_used: Callable[[Project], bool]


PINS = Rule("pinned terminals", lambda p: any(t.pinned_site for t in p.terminals))
QUOTES = Rule("quotes and barred pairs", lambda p: bool(p.quotes))
REACH = Rule("limits on reach", lambda p: any(link.max_km is not None for link in p.links))
SITE_STATUS = Rule(
    "required or excluded sites", lambda p: any(s.status != "candidate" for s in p.sites)
)
SITE_LIMITS = Rule(
    "limits on sites",
    lambda p: any(s.max_routers is not None or s.max_mbps is not None for s in p.sites),
)
INSTALLED = Rule("installed equipment", lambda p: any(s.installed for s in p.sites))
BACKUPS = Rule("backup links", lambda p: len(p.circuits.link) > len(p.terminals))
ALTERNATIVES = Rule(
    "alternative or siteless link types",
    lambda p: any(
        (link.alternatives or link.siteless) and at in p.circuits.link
        for at, link in enumerate(p.links)
    ),
)
ROUTES = Rule("links along roads", lambda p: bool(p.routed_links or p.routed_uplinks))
SITE_CAP = Rule("a cap on open sites", lambda p: p.max_open_sites is not None)
BUDGET = Rule("a budget", lambda p: p.budget is not None)
BACKHAUL = Rule(
    "backhaul", lambda p: bool(p.hubs) or any(s.uplink_mbps is not None for s in p.sites)
)

RULES = (
    *(PINS, QUOTES, REACH, SITE_STATUS, SITE_LIMITS, INSTALLED, ROUTES),
    *(BACKUPS, ALTERNATIVES, SITE_CAP, BUDGET, BACKHAUL),
)
