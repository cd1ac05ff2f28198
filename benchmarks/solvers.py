"""Auto against its targets, and beside HiGHS and SCIP."""

import sys
from importlib.util import find_spec
from statistics import geometric_mean

from accessnet_gui.core import Settings, solve
from accessnet_gui.core.costing.result import OPTIMAL_GAP
from accessnet_gui.core.presentation.phrases import money
from benchmarks.contestants import INFINITY, Score, score
from benchmarks.instances import facility_location, published_optima
from benchmarks.markdown import table

_SCENARIOS = tuple(f"scenario-{n:02}" for n in range(1, 11))
_SMALL = ("rural-100", "urban-100", "occitanie-200")
_MIDDLING = ("urban-300", "paris-500", "occitanie-1000", "urban-1000")
_LARGE = (
    ("ethernet:occitanie-1000", 30, 0.01),
    ("ethernet:urban-1000", 30, 0.01),
    ("equipped:occitanie-1000", 20, 0.005),
    ("france-5000", 60, 0.003),
    ("france-15000", 60, 0.003),
    ("europe-100000", 180, 0.01),
)
_ORLIB_SECONDS = 10


def beside_peers() -> str:
    """HiGHS's score is its better, of the model with and without the card rows."""
    solvers = ["auto", "highs", "highs-plain", *(["scip"] if find_spec("pyscipopt") else [])]
    scores: dict[str, dict[str, Score]] = {}
    for name in (*_SCENARIOS, *_SMALL, *_MIDDLING):
        print(name, file=sys.stderr)
        found = {solver: score(solver, name, 10 if name in _MIDDLING else 60) for solver in solvers}
        found["highs"] = min(found["highs"], found.pop("highs-plain"), key=_rank)
        scores[name] = found
    rows = [
        (name, {"auto": "Auto", "highs": "HiGHS", "scip": "SCIP"}[solver], *_cells(result))
        for name in (*_SMALL, *_MIDDLING)
        for solver, result in scores[name].items()
    ]
    totals = ", ".join(
        f"{solver} {sum(scores[name][solver].seconds for name in _SCENARIOS):.2f} s"
        f" ({sum(scores[name][solver].is_proven for name in _SCENARIOS)} proven)"
        for solver in scores[_SCENARIOS[0]]
    )
    lead = geometric_mean(scores[n]["highs"].seconds / scores[n]["auto"].seconds for n in _SMALL)
    return "\n\n".join(
        (
            table(("Project", "Solver", "Cost", "Bound", "Gap", "Seconds", "Peak MB"), rows),
            f"The ten scenarios in total: {totals}.",
            f"On the first three, Auto is {lead:.0f} times sooner than HiGHS (geometric mean).",
        )
    )


def at_scale() -> str:
    rows = []
    for name, limit, gap in _LARGE:
        print(name, file=sys.stderr)
        found = score("auto", name, limit, gap)
        times = (_seconds(found.first_plan_seconds), _seconds(found.target_seconds))
        rows.append((name, f"{100 * gap:g} % in {limit} s", *times, *_cells(found)))
    measures = ("Cost", "Bound", "Gap", "Seconds", "Peak MB")
    return table(("Project", "Target", "First plan, s", "On target, s", *measures), rows)


def on_orlib() -> str:
    rows = []
    for name, optimum in published_optima().items():
        result = solve(facility_location(name), settings=Settings(time_limit=_ORLIB_SECONDS))
        assert result.plan is not None
        reached = "yes" if abs(result.plan.cost.total - optimum) <= 0.01 else "NO"
        rows.append((name, f"{optimum:,.3f}", reached, result.verdict, _seconds(result.seconds)))
    return table(("File", "Published optimum", "Reached", "Proof", "Seconds"), rows)


def _rank(result: Score) -> tuple[float, float]:
    return OPTIMAL_GAP if result.is_proven else result.gap, result.seconds


def _cells(result: Score) -> tuple[str, ...]:
    gap = f"{100 * result.gap:.3f} %" if result.gap < INFINITY else "none"
    return (
        money(result.cost) if result.cost < INFINITY else "no plan",
        money(max(0.0, result.bound)),
        "proven" if result.is_proven else gap,
        _seconds(result.seconds),
        f"{result.megabytes:,.0f}",
    )


def _seconds(seconds: float | None) -> str:
    return "never" if seconds is None else f"{seconds:.3g}"
