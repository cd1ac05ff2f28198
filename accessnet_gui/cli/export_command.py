"""`accessnet export`: write a project's plan, or its integer program, as a file."""

import argparse
import sys
from pathlib import Path
from typing import Any

from accessnet_gui.cli.solving import (
    NO_PLAN,
    ProgressLine,
    add_solve_options,
    interruptible,
    settings_from,
)
from accessnet_gui.core.costing.result import describe_gap
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.handover import Handover, NoPlanError, prepare_handover
from accessnet_gui.core.files.project_file import ProjectFile, read_project_file
from accessnet_gui.core.phrases import money
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, MANUAL, METHODS, origin_of
from accessnet_gui.views.exporting.headless import start_drawing


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "export",
        help="write a plan as a report, a workbook, a map or GIS layers",
        description="Write the plan saved in a project, or solve first if none is up to date.",
    )
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument(
        "--output",
        "-o",
        type=Path,
        required=True,
        metavar="FILE",
        help=f"its extension chooses the format: {', '.join(formats.SUFFIXES)}",
    )
    parser.add_argument(
        "--method",
        type=str.lower,
        choices=[*METHODS, MANUAL.key],
        help=f"whose plan to write (default: the saved plan, or else {DEFAULT_METHOD})",
    )
    parser.add_argument(
        "--table", choices=formats.CSV_TABLES, help="what a .csv file lists (default: links)"
    )
    add_solve_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    path = arguments.output
    chosen = formats.format_of(path, arguments.table)
    formats.check_destination(path)
    contents = read_project_file(arguments.project, with_results=chosen is not formats.MODEL)
    formats.check_project(contents.project, chosen)
    if chosen is formats.MODEL:
        from accessnet_gui.core.files.mps import write_mps

        write_mps(contents.project, path)
        print(f"Wrote {path}: the integer program.")
        return 0

    from accessnet_gui.views.exporting.any_format import write_export

    if chosen.drawn:
        start_drawing()
    for warning in contents.warnings:
        print(warning, file=sys.stderr)
    try:
        handover = _handover(contents, chosen, arguments)
    except NoPlanError as error:
        print(error, file=sys.stderr)
        return NO_PLAN
    caveat = write_export(handover, path, chosen)
    for remark in filter(None, (handover.result.note, caveat)):
        print(remark, file=sys.stderr)
    print(f"Wrote {path}: {_described(handover, saved=handover.result in contents.results)}.")
    return 0


def _handover(
    contents: ProjectFile, chosen: formats.Format, arguments: argparse.Namespace
) -> Handover:
    settings = settings_from(arguments)
    with interruptible() as stop, ProgressLine() as progress:
        return prepare_handover(
            contents.project,
            contents.results,
            arguments.method,
            settings,
            compare=chosen.compares,
            stop=stop,
            on_progress=progress,
        )


def _described(handover: Handover, *, saved: bool) -> str:
    name = origin_of(handover.result.method).short_name
    total = money(handover.plan.cost.total, handover.project.currency)
    verdict = describe_gap(handover.standing.gap)
    return f"{'the saved' if saved else 'a new'} {name} plan, {total}, {verdict}"
