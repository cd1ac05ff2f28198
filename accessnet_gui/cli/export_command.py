"""`accessnet export`: write a project's plan, or its integer program, as a file."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from accessnet_gui.cli.chosen_plan import add_plan_options, choose_plan, describe_plan
from accessnet_gui.cli.opening import open_project
from accessnet_gui.cli.solving import (
    NO_PLAN,
)
from accessnet_gui.cli.text_table import printable
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.export_data import NoPlanError
from accessnet_gui.core.files.exporting.report_sections import (
    SECTIONS,
    parse_sections,
    states_saving,
)
from accessnet_gui.core.model.errors import InputError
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
        "--table", choices=formats.CSV_TABLES, help="what a .csv file lists (default: links)"
    )
    parser.add_argument(
        "--sections",
        metavar="A,B",
        help=f"what a .pdf file holds, of {', '.join(SECTIONS)}; or all (default: usual, which is "
        "all but terminals, and has failures only if there are backups or zones)",
    )
    add_plan_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    path = arguments.output
    chosen = formats.format_of(path, arguments.table)
    if arguments.sections is not None and chosen is not formats.REPORT:
        raise InputError(f"{path.name}: only a .pdf file takes a choice of sections.")
    formats.check_destination(path)
    contents = open_project(arguments.project, with_results=chosen is not formats.MODEL)
    wanted = "usual" if arguments.sections is None else arguments.sections
    sections = parse_sections(wanted, contents.project)
    formats.check_project(contents.project, chosen)
    if chosen is formats.MODEL:
        from accessnet_gui.core.files.mps import write_mps

        write_mps(contents.project, path)
        print(f"Wrote {path}: the integer program.")
        return 0

    from accessnet_gui.views.exporting.any_format import write_export

    if chosen.drawn:
        start_drawing()
    try:
        export_data = choose_plan(contents, arguments, compare=states_saving(chosen, sections))
    except NoPlanError as error:
        print(error, file=sys.stderr)
        return NO_PLAN
    caveat = write_export(replace(export_data, sections=sections), path, chosen)
    if caveat:
        print(printable(caveat), file=sys.stderr)
    print(f"Wrote {path}: {describe_plan(export_data)}.")
    return 0
