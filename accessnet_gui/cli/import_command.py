"""`accessnet import`: add terminals, sites, hubs, quotes or roads from a file to a project."""

import argparse
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from accessnet_gui.cli.road_import import add_road_flags, import_roads
from accessnet_gui.core.files.importing.choices import ImportChoices, ImportKind, Order
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.amounts.terms import Period
from accessnet_gui.core.parsing.amounts.text import parse_exchange_rate, read_amount
from accessnet_gui.core.parsing.number_text import parse_number
from accessnet_gui.core.presentation.phrases import counted

if TYPE_CHECKING:
    from accessnet_gui.core.files.importing.drafting import ImportDraft
    from accessnet_gui.core.model.project import Project

_DECIMAL_MARKS = {"point": ".", "comma": ","}
_BAD_ROWS_SHOWN = 30
_ROWS_SHOWN = 5


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "import",
        help="add terminals, sites, hubs, quotes or roads from a file",
        description="Add rows from a spreadsheet or a GIS file to a project. What was guessed is "
        "reported; where the file could be read in two ways, nothing is written.",
    )
    parser.set_defaults(run=run)
    add, kinds = parser.add_argument, (*get_args(ImportKind), "roads")
    add(
        "file",
        type=Path,
        nargs="?",
        metavar="FILE",
        help="CSV, a workbook, GeoJSON, GeoPackage, KML, GPX, SHP, MapInfo, OpenStreetMap or ZIP; "
        "without it, --weight and --column read the columns that an earlier import kept",
    )
    add("--as", dest="kind", required=True, choices=kinds, help="what the file holds")
    add("--into", required=True, type=Path, metavar="PROJECT", help="made if it does not exist")
    add("--skip-bad-rows", action="store_true", help="import the sound rows, and list the others")
    add("--skip-strays", action="store_true", help="leave out points at 0, 0 or far from the rest")
    add("--skip-hidden", action="store_true", help="leave out the rows that a workbook hides")
    add(
        "--update", action="store_true", help="change only the given columns of what has a row's id"
    )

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
        help="such as id=Code or install=Setup+Works; with nothing after the =, there is none",
    )
    add("--weight", metavar="COLUMN", help="what each terminal is worth, such as its pupils")
    add("--ignore", action="append", default=[], metavar="COLUMN", help="read it as no field")
    add("--decimal", choices=_DECIMAL_MARKS, help="the decimal mark, for numbers such as 1,250")
    add("--encoding", metavar="NAME", help="such as cp1250")

    add = parser.add_argument_group("what the file does not say").add_argument
    add(
        "--link",
        metavar="ID",
        help="link type or rate of terminals that have none, or that quotes are for",
    )
    add("--opening-cost", metavar="AMOUNT", help="for sites that have none")
    add("--period", choices=get_args(Period), help="of amounts that do not say")
    add("--currency", metavar="CODE", help="of amounts that name none (default: the project's)")
    add(
        "--empty-as-zero",
        action="store_true",
        help="an empty price beside others is nothing to pay",
    )
    for flag, form, text in (
        ("--exchange", "CODE=RATE", "such as USD=0.92: one unit's worth in the project's currency"),
        ("--scale", "[COLUMN=]N", "such as 1000, for amounts that are in thousands"),
        ("--map", "WORD=MEANING", 'such as Secondary=1G, ">800=1G", "*=10M" or existing=required'),
    ):
        add(flag, action="append", default=[], metavar=form, help=text)

    add = parser.add_argument_group("candidate sites, added after the rows").add_argument
    add("--sites-at", metavar="ID,ID,...", help='at these terminals, or at "all"')
    add("--suggest-sites", type=int, metavar="N", help="at central terminals, found by k-means")
    add_road_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    from accessnet_gui.core.files.importing.drafting import draft_import
    from accessnet_gui.core.files.importing.kept_columns import kept_sheet
    from accessnet_gui.core.files.importing.readers.source import read_file
    from accessnet_gui.core.files.project_file import (
        ProjectFile,
        read_project_file,
        write_project_file,
    )
    from accessnet_gui.core.model.defaults import new_project

    path = arguments.into
    is_new = not path.exists()
    # A name that the system could not decode has no place in a UTF-8 file.
    name = path.stem.encode(errors="replace").decode()
    contents = ProjectFile(new_project(name=name)) if is_new else read_project_file(path)
    if arguments.kind == "roads":
        return import_roads(arguments, contents, is_new=is_new)
    choices = _choices(arguments, contents.project.currency)
    if arguments.file:
        sheets = read_file(arguments.file, arguments.encoding)
    else:
        sheet, choices = kept_sheet(contents.project, choices)
        sheets = [sheet]
    draft = draft_import(sheets, contents.project, choices)
    _tell_guesses(draft)
    project = _accepted(draft, arguments)
    with_sites = _with_candidate_sites(project, arguments, choices.opening_cost)
    for warning in contents.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    write_project_file(path, replace(contents, project=with_sites))

    print(f"Imported {draft.summary}{f'; skipped {draft.to_skip}' if draft.to_skip else ''}.")
    if made := len(with_sites.sites) - len(project.sites):
        print(f"Added {counted(made, 'candidate site')} at terminals.")
    tables = ["terminals", "sites", *["hubs"] * bool(with_sites.hubs), "quotes"]
    held = ", ".join(counted(len(getattr(with_sites, table)), table[:-1]) for table in tables)
    print(f"{path} {'was made, and' if is_new else 'now'} has {held}.")
    return 0


def _choices(arguments: argparse.Namespace, currency: str) -> ImportChoices:
    columns = {f: name for f in ("x", "y", "weight") if (name := getattr(arguments, f))}
    for setting in arguments.column:
        field, equals, name = setting.partition("=")
        if not equals:
            raise InputError(f'--column takes FIELD=COLUMN, such as id=Code, not "{setting}".')
        columns[field.strip().lower()] = name
    mark = _DECIMAL_MARKS.get(arguments.decimal)
    number = partial(parse_number, decimal_mark=mark)
    cost = arguments.opening_cost
    scales = _settings("--scale", [text if "=" in text else f"={text}" for text in arguments.scale])
    rates = _settings("--exchange", arguments.exchange)
    return ImportChoices(
        arguments.kind,
        sheet=arguments.sheet,
        header_row=arguments.header_row,
        columns=columns,
        crs=arguments.crs,
        near=arguments.near,
        order=arguments.order,
        decimal_mark=mark,
        link=arguments.link,
        opening_cost=None if cost is None else read_amount(cost, number, currency, "one-off"),
        period=arguments.period,
        update=arguments.update,
        skip_strays=arguments.skip_strays,
        skip_hidden=arguments.skip_hidden,
        ignored=tuple(arguments.ignore),
        meanings=_settings("--map", arguments.map),
        scales={column: number(scale) for column, scale in scales.items()},
        currency=arguments.currency,
        exchange_rates={code: parse_exchange_rate(rate) for code, rate in rates.items()},
        empty_as_zero=arguments.empty_as_zero,
    )


def _settings(flag: str, texts: list[str]) -> dict[str, str]:
    """The last = parts each, since a range such as >=800 has one of its own."""
    settings = {}
    for text in texts:
        name, equals, value = text.rpartition("=")
        if not equals:
            raise InputError(f'{flag} takes two parts with = between them, not "{text}".')
        settings[name.strip()] = value.strip()
    return settings


def _tell_guesses(draft: "ImportDraft") -> None:
    report, lines = draft.report, []
    if draft.table and draft.addition:
        headers = draft.table.headers
        pairs = (
            f"{field} = " + " and ".join(f'"{headers[c]}"' for c in report.columns_of(field))
            for field in report.columns
        )
        lines.append(f"Columns: {', '.join(pairs)}.")
        lines += [f"Coordinates: {report.crs_name}."] if report.crs_name else []
    for label, remarks in (("Note", report.notes), ("Warning", report.warnings)):
        lines += [
            f"{label}: {text}" + (f" (See {flag}.)" if flag else "") for text, flag, _ in remarks
        ]
    if report.is_elsewhere:
        lines.append(
            "Note: To start a new project with them, give --into a file that is not there."
        )
    if first_rows := draft.first_rows(_ROWS_SHOWN):
        lines += ["The first rows, as understood:", *(f"  {row}" for row in first_rows)]
    for line in lines:
        print(line, file=sys.stderr)


def _accepted(draft: "ImportDraft", arguments: argparse.Namespace) -> "Project":
    name = (arguments.file or arguments.into).name
    bad_rows = "".join(f"\n  {name}, {line}" for line in draft.fault_lines(_BAD_ROWS_SHOWN))
    has_empty = bad_rows and draft.report.has_empty_prices and not arguments.empty_as_zero
    empty = " If an empty price means nothing to pay, add --empty-as-zero." if has_empty else ""
    if draft.addition is None:
        raise InputError(f"{name}: {draft.refusal}{empty}{bad_rows}")
    if bad_rows and not arguments.skip_bad_rows:
        raise InputError(
            f"{name} has {draft.to_skip}, so nothing was imported. Mend the file, or add "
            f"--skip-bad-rows to import the rest.{empty}{bad_rows}"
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
