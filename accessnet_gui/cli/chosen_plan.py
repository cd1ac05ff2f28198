"""Which plan a command works on: one that is saved in the project, or else a new one."""

import argparse
import sys

from accessnet_gui.cli.solving import (
    ProgressLine,
    add_solve_options,
    interruptible,
    say_how_to_go_on,
    settings_from,
)
from accessnet_gui.cli.text_table import printable
from accessnet_gui.core.costing.carry_over import why_invalid
from accessnet_gui.core.costing.plan_wording import in_brief
from accessnet_gui.core.files.exporting.export_data import ExportData, prepare_export
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, MANUAL, METHODS, origin_of


def add_plan_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method",
        type=str.lower,
        choices=[*METHODS, MANUAL.key],
        help=f"whose plan to take (default: the saved plan, or else {DEFAULT_METHOD})",
    )
    add_solve_options(parser)


def choose_plan(
    contents: ProjectFile, arguments: argparse.Namespace, *, compare: bool = False
) -> ExportData:
    """What there is to know of the plan goes to standard error. Raises `NoPlanError`."""
    settings = settings_from(arguments)
    with interruptible() as stop, ProgressLine() as progress:
        export_data = prepare_export(
            contents.project,
            contents.results,
            arguments.method,
            settings,
            compare=compare,
            stop=stop,
            on_progress=progress,
        )
    passed_over = "" if arguments.method else _manual_plan_passed_over(contents, export_data)
    for remark in filter(None, (passed_over, export_data.result.note)):
        print(printable(remark), file=sys.stderr)
    say_how_to_go_on(export_data.solved)
    return export_data


def _manual_plan_passed_over(contents: ProjectFile, export_data: ExportData) -> str:
    """Says so if the plan that was last on the map was edited by hand, and is not the one."""
    shown = next(iter(contents.results), None)
    if shown is None or shown.method != MANUAL.key or export_data.result.method == MANUAL.key:
        return ""
    return (
        "Warning: the plan edited by hand no longer fits the project, and was not used. "
        + why_invalid(shown, contents.project)
    )


def describe_plan(export_data: ExportData) -> str:
    if not export_data.project.terminals:
        return "a plan with nothing to connect"
    saved = export_data.result not in export_data.solved
    name = origin_of(export_data.result.method).short_name
    total, verdict = in_brief(export_data.plan), export_data.standing.verdict
    return f"{'the saved' if saved else 'a new'} {name} plan, {total}, {verdict}"
