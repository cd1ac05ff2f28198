"""`accessnet sweep`: solve a project at each value of one or more assumptions."""

import argparse
import itertools
import json
import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import numpy as np

from accessnet_gui.cli.opening import open_project
from accessnet_gui.cli.solving import (
    NO_PLAN,
    add_method_option,
    add_solve_options,
    interruptible,
    say_how_to_go_on,
    settings_from,
)
from accessnet_gui.cli.text_table import format_table, printable
from accessnet_gui.core.costing.plan import cost_parts
from accessnet_gui.core.files.exporting.formats import check_destination
from accessnet_gui.core.files.sweep_csv import write_least_budgets_csv, write_sweep_csv
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.presentation.phrases import counted, listed, money, weight, weight_at_most
from accessnet_gui.core.solvers.loading import Compiling, load_solvers
from accessnet_gui.core.solvers.methods import METHODS
from accessnet_gui.core.whatif.cluster import cluster_executor
from accessnet_gui.core.whatif.coverage import coverages
from accessnet_gui.core.whatif.sweep import SweepPoint, is_about_weight, site_shares, sweep
from accessnet_gui.core.whatif.sweep_variables import (
    BUDGET,
    VARIABLES,
    Axis,
    describe_values,
    grid,
    parse_axis,
    value_text,
)

_MOST_SITES_NAMED = 12
_MOST_TERMINALS_NAMED = 6


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "sweep",
        help="solve at each value of one or more assumptions",
        description="Solve a project at each value of an assumption. Several --vary give a grid.",
    )
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="NAME=V1,V2,...",
        help=f"NAME is one of {', '.join(VARIABLES)}. Prices and costs are multiples of today's. "
        "A range is written FIRST..LAST or FIRST..LAST:STEP. A budget may be written 250k or 1.5M, "
        "and it or the cap may be none.",
    )
    add_method_option(parser)
    add_solve_options(parser)
    parser.add_argument("--json", action="store_true", help="print a list of results")
    parser.add_argument("--output", type=Path, metavar="FILE.csv", help="also write a CSV table")
    parser.add_argument(
        "--least-budgets",
        type=Path,
        metavar="FILE.csv",
        help="also write the least of the budgets that serves each terminal",
    )
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="solve on a Dask cluster, such as tcp://host:8786"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    axes = [_axis(text) for text in arguments.vary]
    size, settings = len(grid(axes)), settings_from(arguments)
    _check_outputs(arguments, axes)
    project = open_project(arguments.project).project
    for name in (axis.name for axis in axes if not VARIABLES[axis.name].matters_to(project)):
        print(f"{name} changes nothing here, as the project has no hubs.", file=sys.stderr)
    local = arguments.scheduler is None
    workers = nullcontext() if local else cluster_executor(arguments.scheduler)
    with workers as executor, interruptible() as stop:
        if local:
            load_solvers(stop, _announce_compiling, METHODS[arguments.method])
        points = sweep(
            project,
            axes,
            arguments.method,
            settings,
            executor=executor,
            stop=stop,
            on_point=_reporter(size),
        )
    if len(points) < size:
        print(f"Stopped after {len(points):,} of {counted(size, 'point')}.", file=sys.stderr)
    if arguments.json:
        print(json.dumps(_records(points)))
    elif points:
        lines = (*_site_lines(points), *_budget_lines(points))
        print(_table(points), *map(printable, lines), sep="\n")
    say_how_to_go_on(point.result for point in points)
    if arguments.output and points:
        write_sweep_csv(points, arguments.output)
    if arguments.least_budgets and points:
        write_least_budgets_csv(points, arguments.least_budgets)
    return 0 if any(point.plan for point in points) else NO_PLAN


def _axis(text: str) -> Axis:
    name, equals, values = text.partition("=")
    if not equals:
        raise InputError(f"--vary {text}: write a name and values, such as horizon_years=1,3,5.")
    return parse_axis(name.strip().replace("-", "_"), values)


def _check_outputs(arguments: argparse.Namespace, axes: Sequence[Axis]) -> None:
    output, budgets = arguments.output, arguments.least_budgets
    if budgets and all(axis.name != BUDGET for axis in axes):
        raise InputError("--least-budgets needs some budgets, as in --vary budget=250k,500k.")
    if output and budgets and output.resolve() == budgets.resolve():
        raise InputError("--output and --least-budgets are two tables. Give each its own file.")
    for flag, path in (("--output", output), ("--least-budgets", budgets)):
        if path and path.suffix.lower() != ".csv":
            raise InputError(f"{flag} {path}: a sweep is written as CSV. End the name in .csv.")
        if path:
            check_destination(path)


def _announce_compiling(compiling: Compiling) -> None:
    print(compiling, file=sys.stderr)


def _reporter(size: int) -> Callable[[SweepPoint], None]:
    finished = itertools.count(1)

    def report(point: SweepPoint) -> None:
        line = f"[{next(finished)}/{size}] {describe_values(point.values)}: {point.result.verdict}."
        print(printable(f"{line} {point.result.reason}".rstrip()), file=sys.stderr)

    return report


def _records(points: Sequence[SweepPoint]) -> list[dict[str, Any]]:
    records, found = [point.to_json() for point in points], coverages(points)
    for point, record in zip(points, records, strict=True):
        for coverage in found if point.plan else ():
            if coverage.held.items() <= point.values.items():
                first = np.flatnonzero(coverage.least == point.values[BUDGET]).tolist()
                record["first_served"] = [point.result.project.terminals[at].id for at in first]
    return records


def _table(points: Sequence[SweepPoint]) -> str:
    project, names = points[0].result.project, points[0].values
    by_weight = any(is_about_weight(point.result.project, names) for point in points)
    header = [
        *names,
        *(("Weight", "At most", "Served") if by_weight else ()),
        f"Total ({project.currency})",
        *(part.capitalize() for part in cost_parts(project)),
        "Open sites",
        *(() if by_weight else ("Saving over SP",)),
        "Plan",
    ]
    rows = [
        [
            *map(value_text, point.values.values()),
            *(_figures(point, by_weight=by_weight) or ["-"] * (len(header) - len(names) - 1)),
            point.result.verdict,
        ]
        for point in points
    ]
    return format_table(header, rows, left_columns=0)


def _figures(point: SweepPoint, *, by_weight: bool) -> list[str]:
    plan, saving, most = point.plan, point.standing.saving, point.weight_bound
    if plan is None:
        return []
    costs = [*map(money, (plan.cost.total, *plan.cost_by_part.values())), f"{point.open_sites:,}"]
    if not by_weight:
        return [*costs, "-" if saving is None else money(saving)]
    bound = "-" if most is None else weight_at_most(most)
    return [weight(plan.weight), bound, f"{plan.served.sum():,}", *costs]


def _budget_lines(points: Sequence[SweepPoint]) -> list[str]:
    project, lines = points[0].result.project, []
    for coverage in coverages(points):
        held = f" ({describe_values(coverage.held).lower()})" if coverage.held else ""
        lines += ["", f"The least budget that serves each terminal{held}:"]
        groups = {value_text(budget): coverage.least == budget for budget in coverage.budgets}
        for title, own in (groups | {"none of these": np.isnan(coverage.least)}).items():
            if labels := [project.terminals[at].label for at in np.flatnonzero(own).tolist()]:
                lines.append(f"  {title}: {listed(labels, _MOST_TERMINALS_NAMED)}")
    return lines


def _site_lines(points: Sequence[SweepPoint]) -> list[str]:
    project, shares = points[0].result.project, site_shares(points)
    labels = {site: project.sites[project.site_index[site]].label for site in shares}
    groups = {
        "Open in every plan": [labels[site] for site in shares if shares[site] == 1],
        "Open in some": [f"{labels[s]} ({100 * n:.0f} %)" for s, n in shares.items() if n < 1],
    }
    lines = [f"{title}: {listed(g, _MOST_SITES_NAMED)}." for title, g in groups.items() if g]
    by_weight = any(is_about_weight(point.result.project, point.values) for point in points)
    return ["", *lines, *(() if by_weight else ("SP is standard practice.",))] if lines else []
