"""The paper's Tables 2, 8 and 9 beside ours, and CH on large regions."""

import timeit
from functools import partial

from accessnet_gui.core import Band, Card, Link, Project, Result, Router, Terminal, solve
from accessnet_gui.core.costing.dimensioning.cost_table import build_table
from accessnet_gui.core.costing.dimensioning.hardware import UsableCatalogue
from accessnet_gui.core.presentation.phrases import duration, money
from benchmarks.instances import instance
from benchmarks.markdown import table

TABLE_2 = (
    ((60, 30, 20, 0), 84, 0.0008),
    ((60, 30, 40, 0), 140, 0.002),
    ((60, 60, 40, 0), 245, 0.005),
    ((120, 60, 40, 0), 455, 0.014),
    ((60, 30, 20, 16), 252, 0.005),
    ((60, 30, 40, 16), 420, 0.011),
    ((60, 60, 40, 16), 735, 0.035),
    ((120, 60, 40, 16), 1365, 0.080),
    ((60, 30, 20, 32), 420, 0.012),
    ((60, 30, 40, 32), 700, 0.029),
    ((60, 60, 40, 32), 1225, 0.067),
    ((120, 60, 40, 32), 2275, 0.180),
)
_HEURISTICS = ("nsa", "mcca", "sp", "ch", "lds")
_TABLE_8 = (
    (262_968, 7, 14.7, 7, 5.7, 0),
    (400_221, 9.25, 9.8, 4.4, 6.3, 0),
    (41_223, 200.2, 0, 0, 0, 0),
    (306_900, 17.4, 11.6, 2.3, 0, 0),
    (317_090, 26.1, 34.1, 0.25, 10.7, 0.25),
    (73_465, 173.3, 3.25, 0, 0, 0),
    (564_956, 21.5, 34.9, 7.4, 0.06, 0),
    (461_453, 25, 33, 3.8, 9.5, 1.6),
    (559_881, 33.9, 36.1, 8.4, 0.97, 0.4),
    (596_921, 10.2, 70.4, 5.0, 0.8, 0.4),
)
_TIMED = ("bc", "sp", "ch", "lds")
_TABLE_9 = {
    7: (100, 0.71, 0.52, 48.7),
    8: (445, 65, 0.62, 378),
    9: (3223, 35.5, 0.57, 909),
    10: (4468, 34.5, 0.56, 921),
}


def table_2_project(terminals: tuple[int, ...]) -> Project:
    """The catalogue of the paper's section 3.3, with this many terminals of each type."""
    cards = ((10, 2, 3_000), (10, 10, 10_000), (10, 100, 80_000), (8, 256, 100_000))
    routers = ((15, 1_000, 100_000), (8, 3_000, 140_000), (4, 4_000, 155_000))
    return Project(
        coordinates="planar_km",
        links=tuple(Link(id=f"{r}M", mbps=r, tariff=(Band(from_km=0),)) for _, r, _ in cards),
        cards=tuple(
            Card(id=f"{r}M", port=f"{r}M", ports=p, mbps=p * r, cost=c) for p, r, c in cards
        ),
        routers=tuple(Router(id=f"{s} slots", slots=s, mbps=t, cost=c) for s, t, c in routers),
        sites=(),
        terminals=tuple(
            Terminal(id=f"{rate}-{n}", x=0, y=0, link=f"{rate}M")
            for (_, rate, _), count in zip(cards, terminals, strict=True)
            for n in range(count)
        ),
    )


def report() -> str:
    scenarios = [
        {method: solve(instance(f"scenario-{n:02}"), method) for method in ("bc", *_HEURISTICS)}
        for n in range(1, 11)
    ]
    large = [(name, solve(instance(name), "ch")) for name in ("occitanie-1000", "france-15000")]
    return "\n\n".join(
        (
            "Table 2: building Algorithm 1's table. The paper's figures are in brackets.",
            _table_2(),
            "Table 8: the optimum, and each method's excess over it in %.",
            _table_8(scenarios),
            "Table 9: seconds.",
            _table_9(scenarios),
            f"CH takes {' and '.join(f'{duration(r.seconds)} on {name}' for name, r in large)}.",
        )
    )


def _table_2() -> str:
    rows = []
    for terminals, count, seconds in TABLE_2:
        build = partial(build_table, UsableCatalogue(table_2_project(terminals)).hardware, 10_000)
        ours = min(timeit.repeat(build, number=1, repeat=5))
        cells = f"{len(build().cost):,} ({count:,})", f"{1e3 * ours:.2f} ({1e3 * seconds:g})"
        rows.append((", ".join(map(str, terminals)), *cells))
    return table(("Terminals by type", "Configurations", "Milliseconds"), rows)


def _table_8(scenarios: list[dict[str, Result]]) -> str:
    rows = []
    for number, (results, (optimum, *excesses)) in enumerate(zip(scenarios, _TABLE_8, strict=True)):
        total = {key: result.plan.cost.total for key, result in results.items() if result.plan}
        cells = [
            f"{100 * (total[method] / total['bc'] - 1):z.1f} ({theirs:g})"
            for method, theirs in zip(_HEURISTICS, excesses, strict=True)
        ]
        rows.append((number + 1, f"{money(total['bc'])} ({money(optimum)})", *cells))
    return table(("Scenario", "Optimum, EUR", *map(str.upper, _HEURISTICS)), rows)


def _table_9(scenarios: list[dict[str, Result]]) -> str:
    rows = []
    for number, times in _TABLE_9.items():
        pairs = zip(_TIMED, times, strict=True)
        rows.append(
            (number, *(f"{scenarios[number - 1][m].seconds:.3f} ({t:,g})" for m, t in pairs))
        )
    return table(("Scenario", *map(str.upper, _TIMED)), rows)
