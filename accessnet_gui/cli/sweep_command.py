"""`accessnet sweep`: solve a project at each value of one or more assumptions."""

import argparse
import itertools
import json
import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from accessnet_gui.cli.opening import open_project
from accessnet_gui.cli.solving import (
    NO_PLAN,
    add_method_option,
    add_solve_options,
    interruptible,
    settings_from,
)
from accessnet_gui.cli.text_table import format_table, printable
from accessnet_gui.core.costing.plan import COST_PARTS
from accessnet_gui.core.files.exporting.formats import check_destination
from accessnet_gui.core.files.sweep_csv import write_sweep_csv
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.presentation.phrases import counted, listed, money
from accessnet_gui.core.solvers.loading import Compiling, load_solvers
from accessnet_gui.core.solvers.methods import METHODS
from accessnet_gui.core.whatif.cluster import cluster_executor
from accessnet_gui.core.whatif.sweep import SweepPoint, site_shares, sweep
from accessnet_gui.core.whatif.sweep_variables import (
    VARIABLES,
    Axis,
    describe_values,
    grid,
    parse_axis,
)

_MOST_SITES_NAMED = 12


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
        help=f"NAME is one of {', '.join(VARIABLES)}; the last three multiply today's prices. "
        "A range is written FIRST..LAST or FIRST..LAST:STEP.",
    )
    add_method_option(parser)
    add_solve_options(parser)
    parser.add_argument("--json", action="store_true", help="print a list of results")
    parser.add_argument("--output", type=Path, metavar="FILE.csv", help="also write a CSV table")
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="solve on a Dask cluster, such as tcp://host:8786"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    axes = [_axis(text) for text in arguments.vary]
    size, settings = len(grid(axes)), settings_from(arguments)
    if arguments.output:
        _check_output(arguments.output)
    project = open_project(arguments.project).project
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
        print(json.dumps([point.to_json() for point in points]))
    elif points:
        print(_table(points), *map(printable, _site_lines(points)), sep="\n")
    if arguments.output and points:
        write_sweep_csv(points, arguments.output)
    return 0 if any(point.plan for point in points) else NO_PLAN


def _axis(text: str) -> Axis:
    name, equals, values = text.partition("=")
    if not equals:
        raise InputError(f"--vary {text}: write a name and values, such as horizon_years=1,3,5.")
    return parse_axis(name.strip().replace("-", "_"), values)


def _check_output(path: Path) -> None:
    if path.suffix.lower() != ".csv":
        raise InputError(f"--output {path}: a sweep is written as CSV. End the name in .csv.")
    check_destination(path)


def _announce_compiling(compiling: Compiling) -> None:
    print(compiling, file=sys.stderr)


def _reporter(size: int) -> Callable[[SweepPoint], None]:
    finished = itertools.count(1)

    def report(point: SweepPoint) -> None:
        line = f"[{next(finished)}/{size}] {describe_values(point.values)}: {point.result.verdict}."
        print(printable(f"{line} {point.result.reason}".rstrip()), file=sys.stderr)

    return report


def _table(points: Sequence[SweepPoint]) -> str:
    currency = points[0].result.project.currency
    header = [
        *points[0].values,
        f"Total ({currency})",
        *(part.capitalize() for part in COST_PARTS),
        "Open sites",
        "Saving over SP",
        "Plan",
    ]
    return format_table(header, [_row(point) for point in points], left_columns=0)


def _row(point: SweepPoint) -> list[str]:
    figures = ["-"] * (len(COST_PARTS) + 3)
    if plan := point.plan:
        saving = point.standing.saving
        figures = [
            *map(money, (plan.cost.total, *plan.cost.by_part().values())),
            f"{len(plan.equipment):,}",
            "-" if saving is None else money(saving),
        ]
    return [*(f"{value:g}" for value in point.values.values()), *figures, point.result.verdict]


def _site_lines(points: Sequence[SweepPoint]) -> list[str]:
    project, shares = points[0].result.project, site_shares(points)
    labels = {site: project.sites[project.site_index[site]].label for site in shares}
    groups = {
        "Open in every plan": [labels[site] for site in shares if shares[site] == 1],
        "Open in some": [f"{labels[s]} ({100 * n:.0f} %)" for s, n in shares.items() if n < 1],
    }
    lines = [f"{title}: {listed(g, _MOST_SITES_NAMED)}." for title, g in groups.items() if g]
    return ["", *lines, "SP is standard practice."] if lines else []
