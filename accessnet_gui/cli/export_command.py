"""`accessnet export`: write a project's plan, or its integer program, as a file."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from accessnet_gui.cli.opening import open_project
from accessnet_gui.cli.solving import (
    NO_PLAN,
    ProgressLine,
    add_solve_options,
    interruptible,
    settings_from,
)
from accessnet_gui.cli.text_table import printable
from accessnet_gui.core.costing.carry_over import why_invalid
from accessnet_gui.core.costing.result import describe_gap
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.export_data import ExportData, NoPlanError, prepare_export
from accessnet_gui.core.files.exporting.report_sections import (
    SECTIONS,
    parse_sections,
    states_saving,
)
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.presentation.phrases import money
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
    parser.add_argument(
        "--sections",
        metavar="A,B",
        help=f"what a .pdf file holds, of {', '.join(SECTIONS)}; or all (default: usual, which is "
        "all but terminals)",
    )
    add_solve_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    path = arguments.output
    chosen = formats.format_of(path, arguments.table)
    if arguments.sections is not None and chosen is not formats.REPORT:
        raise InputError(f"{path.name}: only a .pdf file takes a choice of sections.")
    sections = parse_sections("usual" if arguments.sections is None else arguments.sections)
    formats.check_destination(path)
    contents = open_project(arguments.project, with_results=chosen is not formats.MODEL)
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
        export_data = _export_data(contents, arguments, compare=states_saving(chosen, sections))
    except NoPlanError as error:
        print(error, file=sys.stderr)
        return NO_PLAN
    caveat = write_export(replace(export_data, sections=sections), path, chosen)
    passed_over = "" if arguments.method else _manual_plan_passed_over(contents, export_data)
    for remark in filter(None, (passed_over, export_data.result.note, caveat)):
        print(printable(remark), file=sys.stderr)
    print(f"Wrote {path}: {_described(export_data)}.")
    return 0


def _export_data(
    contents: ProjectFile, arguments: argparse.Namespace, *, compare: bool
) -> ExportData:
    settings = settings_from(arguments)
    with interruptible() as stop, ProgressLine() as progress:
        return prepare_export(
            contents.project,
            contents.results,
            arguments.method,
            settings,
            compare=compare,
            stop=stop,
            on_progress=progress,
        )


def _manual_plan_passed_over(contents: ProjectFile, export_data: ExportData) -> str:
    """Says so if the plan that was last on the map was edited by hand, and is not the one."""
    shown = next(iter(contents.results), None)
    if shown is None or shown.method != MANUAL.key or export_data.result.method == MANUAL.key:
        return ""
    return (
        "Warning: the plan edited by hand no longer fits the project, and was not exported. "
        + why_invalid(shown, contents.project)
    )


def _described(export_data: ExportData) -> str:
    if not export_data.project.terminals:
        return "a plan with nothing to connect"
    saved = export_data.result not in export_data.solved
    name = origin_of(export_data.result.method).short_name
    total = money(export_data.plan.cost.total, export_data.project.currency)
    verdict = describe_gap(export_data.standing.gap)
    return f"{'the saved' if saved else 'a new'} {name} plan, {total}, {verdict}"
