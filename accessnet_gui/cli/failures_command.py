"""`accessnet failures`: what each single failure does to a plan."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from accessnet_gui.cli.chosen_plan import add_plan_options, choose_plan, describe_plan
from accessnet_gui.cli.opening import open_project
from accessnet_gui.cli.solving import NO_PLAN
from accessnet_gui.cli.text_table import format_table, printable
from accessnet_gui.core.files.exporting.export_data import ExportData, NoPlanError
from accessnet_gui.core.whatif.failure_table import WORST_LISTED, describe_ranking, failure_columns
from accessnet_gui.core.whatif.failures import Impact, analyse_failures, without_repeats


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "failures",
        help="rank what the failure of each site, zone or hub cuts off",
        description="Rank the single failures of the plan saved in a project, the worst first. "
        "It solves first if no plan is up to date.",
    )
    parser.add_argument("project", type=Path, metavar="PROJECT")
    add_plan_options(parser)
    parser.add_argument(
        "--json", action="store_true", help="print the result, with every failure, as JSON"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    contents = open_project(arguments.project, with_results=True)
    try:
        chosen = choose_plan(contents, arguments)
    except NoPlanError as error:
        result = error.result
        if arguments.json:
            print(json.dumps(result.to_json()))
        else:
            text = f"Nothing to analyse: {result.verdict}. {result.reason}"
            print(*map(printable, text.splitlines()), sep="\n", file=sys.stderr)
        return NO_PLAN
    impacts = analyse_failures(chosen.plan)
    if arguments.json:
        print(json.dumps(chosen.result.to_json() | {"failures": [i.to_json() for i in impacts]}))
    else:
        print(_describe(chosen, without_repeats(impacts)))
    return 0


def _describe(chosen: ExportData, impacts: list[Impact]) -> str:
    lines = [
        printable(f"{chosen.project.name}: {describe_plan(chosen)}"),
        printable(describe_ranking(impacts)),
    ]
    if listed := impacts[:WORST_LISTED]:
        columns = failure_columns(chosen.project)
        rows = [[column.text(impact) for column in columns] for impact in listed]
        lines += ["", format_table([column.title for column in columns], rows, left_columns=2)]
        if len(listed) < len(impacts):
            lines += ["", f"The worst {len(listed)} of {len(impacts):,}. --json lists them all."]
    return "\n".join(lines)
