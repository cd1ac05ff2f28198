"""`accessnet import`: add terminals, sites or quotes from a file to a project."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing.choices import Choices, Kind, Order, Period
from accessnet_gui.core.number_text import parse_number
from accessnet_gui.core.phrases import counted

if TYPE_CHECKING:
    from accessnet_gui.core.files.importing.drafting import Draft
    from accessnet_gui.core.model.project import Project

_DECIMAL_MARKS = {"point": ".", "comma": ","}
_BAD_ROWS_SHOWN = 30


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "import",
        help="add terminals, sites or quotes from a file",
        description="Add rows from a spreadsheet or a GIS file to a project. What was guessed is "
        "reported; where the file could be read in two ways, nothing is written.",
    )
    parser.set_defaults(run=run)
    add = parser.add_argument
    add(
        "file",
        type=Path,
        metavar="FILE",
        help="CSV, XLSX, XLS, ODS, GeoJSON, KML, KMZ, GPX, SHP or ZIP",
    )
    add("--as", dest="kind", required=True, choices=get_args(Kind), help="what the rows are")
    add("--into", required=True, type=Path, metavar="PROJECT", help="made if it does not exist")
    add("--skip-bad-rows", action="store_true", help="import the sound rows, and list the others")
    add("--skip-strays", action="store_true", help="leave out points at 0, 0 or far from the rest")
    add("--update", action="store_true", help="let a row change the node that has its id")

    add = parser.add_argument_group("how to read the file (guessed unless given)").add_argument
    add("--sheet", metavar="NAME", help="a workbook's sheet, a KML folder or a file in an archive")
    add("--header-row", type=int, metavar="N", help="counted from 1; 0 if there is no header")
    add("--x", metavar="COLUMN", help="longitude or easting, by name or number")
    add("--y", metavar="COLUMN", help="latitude or northing")
    add("--order", choices=get_args(Order), help="of two coordinates in one cell or geometry")
    add("--crs", metavar="EPSG:N", help="coordinate system; planar or planar-m for a plain grid")
    add("--near", metavar="TOWN", help="a town near the points, or LON,LAT, to work out --crs from")
    add(
        "--column",
        action="append",
        default=[],
        metavar="FIELD=COLUMN",
        help="such as id=Code or link=Speed; with nothing after the =, the field has no column",
    )
    add("--decimal", choices=_DECIMAL_MARKS, help="the decimal mark, for numbers such as 1,250")
    add("--encoding", metavar="NAME", help="such as cp1250")

    add = parser.add_argument_group("what the file does not say").add_argument
    add("--link", metavar="ID", help="link type or rate for terminals that have none")
    add("--opening-cost", metavar="AMOUNT", help="for sites that have none")
    add("--period", choices=get_args(Period), help="of quoted prices (default: yearly)")

    add = parser.add_argument_group("candidate sites, added after the rows").add_argument
    add("--sites-at", metavar="ID,ID,...", help='at these terminals, or at "all"')
    add("--suggest-sites", type=int, metavar="N", help="at central terminals, found by k-means")


def run(arguments: argparse.Namespace) -> int:
    from accessnet_gui.core.files.importing.drafting import draft_import
    from accessnet_gui.core.files.importing.readers.source import read_file
    from accessnet_gui.core.files.project_file import (
        ProjectFile,
        read_project_file,
        write_project_file,
    )
    from accessnet_gui.core.model.defaults import new_project

    choices, path = _choices(arguments), arguments.into
    is_new = not path.exists()
    # A name that the system could not decode has no place in a UTF-8 file.
    name = path.stem.encode(errors="replace").decode()
    contents = ProjectFile(new_project(name=name)) if is_new else read_project_file(path)
    draft = draft_import(read_file(arguments.file, arguments.encoding), contents.project, choices)
    _tell_guesses(draft)
    project = _accepted(draft, arguments)
    with_sites = _with_candidate_sites(project, arguments, choices.opening_cost)
    for warning in contents.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    write_project_file(path, replace(contents, project=with_sites))

    print(f"Imported {draft.summary}{f'; skipped {draft.to_skip}' if draft.to_skip else ''}.")
    if made := len(with_sites.sites) - len(project.sites):
        print(f"Added {counted(made, 'candidate site')} at terminals.")
    tables = ("terminals", "sites", "quotes")
    held = ", ".join(counted(len(getattr(with_sites, table)), table[:-1]) for table in tables)
    print(f"{path} {'was made, and' if is_new else 'now'} has {held}.")
    return 0


def _choices(arguments: argparse.Namespace) -> Choices:
    columns = {axis: name for axis in "xy" if (name := getattr(arguments, axis))}
    for setting in arguments.column:
        field, equals, name = setting.partition("=")
        if not equals:
            raise InputError(f'--column takes FIELD=COLUMN, such as id=Code, not "{setting}".')
        columns[field.strip().lower()] = name
    mark = _DECIMAL_MARKS.get(arguments.decimal)
    cost = arguments.opening_cost
    return Choices(
        arguments.kind,
        sheet=arguments.sheet,
        header_row=arguments.header_row,
        columns=columns,
        crs=arguments.crs,
        near=arguments.near,
        order=arguments.order,
        decimal_mark=mark,
        link=arguments.link,
        opening_cost=None if cost is None else parse_number(cost, mark),
        period=arguments.period,
        update=arguments.update,
        skip_strays=arguments.skip_strays,
    )


def _tell_guesses(draft: "Draft") -> None:
    report, lines = draft.report, []
    if draft.table and draft.addition:
        headers = draft.table.headers
        pairs = (f'{field} = "{headers[column]}"' for field, column in report.columns.items())
        lines.append(f"Columns: {', '.join(pairs)}.")
        lines += [f"Coordinates: {report.crs_name}."] if report.crs_name else []
    for label, remarks in (("Note", report.notes), ("Warning", report.warnings)):
        lines += [
            f"{label}: {text}" + (f" (See {flag}.)" if flag else "") for text, flag in remarks
        ]
    for line in lines:
        print(line, file=sys.stderr)


def _accepted(draft: "Draft", arguments: argparse.Namespace) -> "Project":
    name = arguments.file.name
    bad_rows = "".join(f"\n  {name}, {line}" for line in draft.fault_lines(_BAD_ROWS_SHOWN))
    if draft.addition is None:
        raise InputError(f"{name}: {draft.refusal}{bad_rows}")
    if bad_rows and not arguments.skip_bad_rows:
        raise InputError(
            f"{name} has {draft.to_skip}, so nothing was imported. Mend the file, or add "
            f"--skip-bad-rows to import the rest.{bad_rows}"
        )
    if bad_rows:
        print(f"Skipped {draft.to_skip}:{bad_rows}", file=sys.stderr)
    return draft.addition.project


def _with_candidate_sites(
    project: "Project", arguments: argparse.Namespace, opening_cost: float | None
) -> "Project":
    from accessnet_gui.core.model.site_suggestions import add_sites_at, suggest_sites

    if arguments.sites_at == "all":
        project = add_sites_at(project, project.terminal_index, opening_cost)
    elif arguments.sites_at:
        ids = [key.strip() for key in arguments.sites_at.split(",")]
        project = add_sites_at(project, ids, opening_cost)
    if arguments.suggest_sites is not None:
        project = suggest_sites(project, arguments.suggest_sites, opening_cost)
    return project
