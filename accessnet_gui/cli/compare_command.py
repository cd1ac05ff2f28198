"""`accessnet compare`: the methods side by side."""

import argparse
import json
from pathlib import Path
from typing import Any

from accessnet_gui.cli.opening import open_project
from accessnet_gui.cli.solving import (
    NO_PLAN,
    ProgressLine,
    add_solve_options,
    interruptible,
    say_how_to_go_on,
    settings_from,
)
from accessnet_gui.cli.text_table import format_table, printable
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.solvers.methods import METHODS, origin_of
from accessnet_gui.core.solvers.solve import compare
from accessnet_gui.core.whatif.comparison_table import (
    comparison_columns,
    comparison_notes,
    comparison_rows,
)

_KEY = "Open: open sites. Gap: the most above the best possible. Saving: over standard practice."
_BUDGET_KEY = (
    "Served: terminals. Open: open sites. Gap: the most that the best plan can serve beyond this "
    "one.\nGain: what it serves beyond standard practice."
)


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "compare",
        help="plan a project by several methods, side by side",
        description="Plan a project by several methods, on every core. Without --time-limit, a "
        "region of 200 terminals takes a few seconds in all. Ctrl-C prints the plans found so far.",
    )
    parser.add_argument("project", type=Path, metavar="PROJECT")
    everything = ",".join(METHODS)
    parser.add_argument(
        "--methods", metavar="A,B", default=everything, help=f"default: {everything}"
    )
    add_solve_options(parser)
    parser.add_argument("--json", action="store_true", help="print a JSON list of results")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    methods = dict.fromkeys(arguments.methods.lower().replace(",", " ").split())
    if not methods:
        raise InputError(f"--methods is empty. Choose among {', '.join(METHODS)}.")
    settings, project = settings_from(arguments), open_project(arguments.project).project
    finished = {}
    with interruptible() as stop, ProgressLine() as progress:
        for result in compare(
            project, methods, settings, stop=stop, on_progress=progress, in_order=False
        ):
            progress.finish(result.method)
            finished[result.method] = result
    results = [finished[method] for method in methods if method in finished]
    print(json.dumps([r.to_json() for r in results]) if arguments.json else _describe(results))
    say_how_to_go_on(results)
    return 0 if any(result.plan for result in results) else NO_PLAN


def _describe(results: list[Result]) -> str:
    project, rows = results[0].project, comparison_rows(results)
    # To fit a terminal, saving and gain are given only as shares, and one title is cut short.
    columns = [c for c in comparison_columns(rows) if c.key not in ("saving", "gain")]
    header = ["Method", *(column.title.removesuffix(" sites") for column in columns)]
    cells = [[_name(row.result), *(column.text(row) for column in columns)] for row in rows]
    return "\n".join(
        (
            printable(f"{project.name}, in {project.currency}"),
            "",
            format_table(header, cells),
            "",
            _KEY if project.budget is None else _BUDGET_KEY,
            *map(printable, comparison_notes(rows)),
        )
    )


def _name(result: Result) -> str:
    method = origin_of(result.method)
    return f"{method.short_name:<4} {method.full_name}"
