"""Auto alone, and beside HiGHS and SCIP."""

import sys
from collections.abc import Iterable
from importlib.util import find_spec
from statistics import geometric_mean

from accessnet_gui.core import Settings, solve
from accessnet_gui.core.costing.result import OPTIMAL_GAP
from accessnet_gui.core.presentation.phrases import money
from benchmarks.contestants import INFINITY, Score, score
from benchmarks.instances import (
    MissingDataError,
    facility_location,
    p_median,
    published_optima,
    single_source,
)
from benchmarks.markdown import table

_SCENARIOS = tuple(f"scenario-{n:02}" for n in range(1, 11))
_SMALL = ("rural-100", "urban-100", "occitanie-200")
_MIDDLING = ("urban-300", "paris-500", "occitanie-1000", "urban-1000")
_LARGE = (
    ("ethernet:occitanie-1000", 30),
    ("ethernet:urban-1000", 30),
    ("equipped:occitanie-1000", 20),
    *((name, limit) for name in ("france-5000", "france-15000") for limit in (None, 60)),
    *(("europe-100000", limit) for limit in (1, 3, None, 180)),
)
_HARD = (
    ("zoned:paris-500", 10),
    ("all-sites:urban-1000", 10),
    ("all-sites:curitiba", 10),
    ("flat:all-sites:france-5000", 60),
)
_RULES = ("backups", "choices", "budget:choices", "backhaul")
_RULES_AT_SCALE = (
    *((f"{rule}:{name}", 10) for rule in _RULES for name in ("occitanie-1000", "urban-1000")),
    *((f"{rule}:france-15000", 60) for rule in _RULES),
    ("two-hubs:backups:choices:occitanie-1000", 30),
    ("two-hubs:backups:choices:urban-1000", 30),
    ("backhaul:ethernet:occitanie-1000", 30),
    ("backhaul:ethernet:urban-1000", 30),
)
_PUBLISHED = (
    ("orlib", facility_location, 10),
    ("pmed", p_median, 10),
    ("holmberg", single_source, 20),
)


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
    lead = _mean([scores[name]["highs"].seconds / scores[name]["auto"].seconds for name in _SMALL])
    return "\n\n".join(
        (
            table(("Project", "Solver", "Cost", "Bound", "Gap", "Seconds", "Peak MB"), rows),
            f"The ten scenarios in total: {totals}.",
            f"On the first three, Auto is sooner than HiGHS by a geometric mean of {lead}.",
        )
    )


def at_scale() -> str:
    return _alone(_LARGE)


def hard_shapes() -> str:
    return _alone(_HARD)


def rules_at_scale() -> str:
    return _alone(_RULES_AT_SCALE)


def _alone(runs: Iterable[tuple[str, float | None]]) -> str:
    rows = []
    for name, limit in runs:
        print(name, file=sys.stderr)
        try:
            found = score("auto", name, limit)
        except MissingDataError as missing:
            print(missing, file=sys.stderr)
            continue
        times = map(_seconds, (found.first_plan_seconds, found.near_seconds))
        rows.append((name, limit or "default", *times, *_cells(found)[2:]))
    heads = ("Project", "Limit, s", "First plan, s", "Within 1 %, s", "Gap", "Seconds", "Peak MB")
    return table(heads, rows)


def rules_beside_highs() -> str:
    rows, leads = [], []
    for rule in _RULES:
        ratios = []
        for name in (f"{rule}:{base}" for base in _SMALL):
            print(name, file=sys.stderr)
            auto, *both = (score(solver, name, 60) for solver in ("auto", "highs", "highs-plain"))
            highs = min(both, key=_rank)
            ratios.append(highs.seconds / auto.seconds)
            rows.append((name, *_cells(auto)[2:4], *_cells(highs)[2:4], f"{ratios[-1]:.1f}"))
        leads.append(f"`{rule}` {_mean(ratios)}")
    heads = ("Project", "Auto's gap", "Seconds", "HiGHS's gap", "Seconds", "Times sooner")
    return f"{table(heads, rows)}\n\nGeometric means: {', '.join(leads)}."


def on_published() -> str:
    rows = []
    for folder, read, limit in _PUBLISHED:
        for name, optimum in published_optima(folder).items():
            result = solve(read(name), settings=Settings(time_limit=limit))
            assert result.plan is not None
            reached = "yes" if abs(result.plan.cost.total - optimum) <= 0.01 else "NO"
            proof = result.verdict, _seconds(result.seconds)
            rows.append((name, f"{optimum:,.3f}", reached, *proof))
    return table(("File", "Published optimum", "Reached", "Proof", "Seconds"), rows)


def _mean(ratios: list[float]) -> str:
    return f"{geometric_mean(ratios):.0f} ({min(ratios):.1f} to {max(ratios):.0f})"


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
