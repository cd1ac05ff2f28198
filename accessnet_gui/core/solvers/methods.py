"""The registry of methods, which the window, the command line and the docs all list."""

from typing import NamedTuple

from accessnet_gui.core.model import rules
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import listed

_PAPER_TERMINALS, _PAPER_SITES = 40, 13
_COST_RULES = frozenset(
    (
        *(rules.PINS, rules.QUOTES, rules.REACH, rules.ROUTES),
        *(rules.SITE_STATUS, rules.SITE_LIMITS, rules.INSTALLED),
    )
)
"""These reach a method as the cost of a link or of a site, so every method obeys them."""
_NETWORK_RULES = _COST_RULES | {
    rules.BACKUPS,
    rules.ALTERNATIVES,
    rules.SITE_CAP,
    rules.BUDGET,
    rules.BACKHAUL,
}


class Method(NamedTuple):
    key: str
    short_name: str
    full_name: str
    summary: str
    module: str = ""
    """Holds `search(problem, run)`. It is imported on first use, as numba is slow to load."""
    runs_alone: bool = False
    """In a comparison: it uses every core, or is mostly Python, which other threads would slow."""
    handles: frozenset[rules.Rule] = _COST_RULES
    """It declines a project that uses any other rule."""

    def why_not_applicable(self, project: Project) -> str:
        """Empty if the method can plan the project."""
        unknown = [r for r in rules.RULES if r not in self.handles and r.is_used(project)]
        if not unknown:
            return ""
        used = [rule for rule in rules.RULES if rule.is_used(project)]
        able = [m.short_name for m in METHODS.values() if m.handles.issuperset(used)]
        refusal = f"{self.short_name} cannot plan with {listed([rule.name for rule in unknown])}."
        return f"{refusal} {listed(able, len(able))} can." if able else refusal


_SOLVERS = (
    Method(
        "auto",
        "Auto",
        "Automatic",
        "Chooses sites, links and equipment together, and proves how near the best its plan is.",
        "auto.planning",
        runs_alone=True,
        handles=_NETWORK_RULES,
    ),
    Method(
        "nsa",
        "NSA",
        "Nearest site assignment",
        "Connects each terminal to its nearest site.",
        "paper.nearest",
        handles=_NETWORK_RULES,
    ),
    Method(
        "mcca",
        "MCCA",
        "Minimum-cost centralised assignment",
        "Connects every terminal to the one site where that costs least.",
        "paper.centralised",
    ),
    Method(
        "sp",
        "SP",
        "Standard practice",
        "Chooses the best sites and links as if equipment were free, then buys the equipment.",
        "paper.standard_practice",
        runs_alone=True,
        handles=_NETWORK_RULES,
    ),
    Method(
        "ch",
        "CH",
        "Clustering heuristic",
        "Halves the region again and again, plans the halves, and improves along each seam.",
        "paper.clustering",
        runs_alone=True,
    ),
    Method(
        "lds",
        "LDS",
        "Limited discrepancy search",
        "Improves CH's plan by moving up to β terminals at a time, among neighbouring sites.",
        "paper.limited_discrepancy",
    ),
    Method(
        "bc",
        "BC",
        "Branch and cut",
        "Searches all plans. Exact, but it only finishes on a few dozen terminals.",
        "paper.branch_and_cut",
    ),
)
METHODS = {method.key: method for method in _SOLVERS}
DEFAULT_METHOD = "auto"
MANUAL = Method("manual", "Manual", "Edited by hand", "A plan changed by hand on the map.")


def method_named(key: str) -> Method:
    """A method that can solve, or `InputError`."""
    if key not in METHODS:
        raise InputError(f'"{key}" is not a method. Choose among {", ".join(METHODS)}.')
    return METHODS[key]


def origin_of(result_method: str) -> Method:
    """The names to show for a result's `method`, which may also be "manual"."""
    return METHODS.get(result_method, MANUAL)


def is_paper_sized(project: Project) -> bool:
    """No larger than the paper's scenarios, on which its tree searches can finish as printed."""
    return len(project.terminals) <= _PAPER_TERMINALS and len(project.sites) <= _PAPER_SITES
