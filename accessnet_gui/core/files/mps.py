"""The project's integer program as an MPS file, for the user's own solver.

HiGHS's own writer follows the locale's decimal mark, cannot open a path such as José on Windows,
does not notice a full disk, and cannot be stopped.
"""

from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path

import numpy as np

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.files.atomic import replacing
from accessnet_gui.core.files.exporting.cancellation import Stop, check_stop
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.program import Matrix, Program
from accessnet_gui.core.solvers.integer_program import IntegerProgram, integer_program
from accessnet_gui.core.solvers.loading import load_solvers

_LINES_BETWEEN_STOPS = 20_000
_ROLE_NAMES = ("link", "backup")


def write_mps(project: Project, path: Path, stop: Stop = None) -> None:
    """Columns are named by row number in the project, from 1: MPS cannot hold every id."""
    if not project.terminals or not (project.sites or any(link.siteless for link in project.links)):
        raise InputError(
            "The project needs a terminal, and a site or a siteless link type, to have an integer "
            "program."
        )
    load_solvers(stop)
    check_stop(stop)
    problem = Problem(project)
    model = integer_program(problem)
    lines = mps_lines(model.program, _column_names(problem, model))
    with replacing(path) as scratch, scratch.open("w", encoding="ascii", newline="") as file:
        while text := "".join(islice(lines, _LINES_BETWEEN_STOPS)):
            check_stop(stop)
            file.write(text)


def mps_lines(program: Program, names: list[str]) -> Iterator[str]:
    """In the free format, with every digit that a number has."""
    matrix = program.matrix()
    low, high = matrix.low, matrix.high
    yield "NAME accessnet\nROWS\n N  cost\n"
    senses = np.select([low == high, np.isfinite(low), np.isfinite(high)], ["E", "G", "L"], "N")
    yield from (f" {sense}  r{row}\n" for row, sense in enumerate(senses.tolist()))
    yield "COLUMNS\n"
    for whole, columns in groupby(range(len(names)), matrix.whole.tolist().__getitem__):
        yield "    whole  'MARKER'  'INTORG'\n" if whole else ""
        yield from (_column(matrix, column, names[column]) for column in columns)
        yield "    whole  'MARKER'  'INTEND'\n" if whole else ""
    yield "RHS\n"
    if program.constant:
        yield f"    rhs  cost  {-program.constant}\n"
    sides = np.where(np.isfinite(low), low, high)
    for row in np.flatnonzero(np.isfinite(sides) & (sides != 0)):
        yield f"    rhs  r{row}  {sides[row]}\n"
    yield "RANGES\n"
    for row in np.flatnonzero(np.isfinite(high - low) & (high > low)):
        yield f"    range  r{row}  {high[row] - low[row]}\n"
    yield "BOUNDS\n"
    for name, upper in zip(names, matrix.upper.tolist(), strict=True):
        # Some solvers take a whole column with no stated bound to be 0 or 1.
        yield f" UP bound  {name}  {upper}\n" if upper < np.inf else f" PL bound  {name}\n"
    yield "ENDATA\n"


def _column(matrix: Matrix, column: int, name: str) -> str:
    own = slice(matrix.starts[column], matrix.starts[column + 1])
    entries = zip(matrix.rows[own].tolist(), matrix.values[own].tolist(), strict=True)
    rest = "".join(f"    {name}  r{row}  {value}\n" for row, value in entries)
    return f"    {name}  cost  {matrix.cost[column]}\n{rest}"


def _column_names(problem: Problem, model: IntegerProgram) -> list[str]:
    names = [f"aux_{column}" for column in range(model.program.column_count)]
    circuits, given = (
        problem.project.circuits,
        problem.connections(model.link_option, model.link_circuit),
    )
    asked = (
        column[model.link_circuit] for column in (circuits.terminal, circuits.role, circuits.link)
    )
    rows = zip(*(column.tolist() for column in (model.links, *asked, *given)), strict=True)
    for column, terminal, role, link, site, other in rows:
        alternative = "" if other == link else f"_as_{other + 1}"
        names[column] = f"{_ROLE_NAMES[role]}_{terminal + 1}_{site + 1}{alternative}"
    for terminal, column in model.unserved.items():
        names[column] = f"unserved_{terminal + 1}"
    for site, column in enumerate(model.sites):
        names[column] = f"open_{site + 1}"
    for column, (meaning, *places) in model.backhaul.items():
        names[column] = "_".join([meaning, *(str(place + 1) for place in places)])
    positions = [problem.project.cards.index(card) for card in problem.dimensioner.catalogue.cards]
    for site, columns in model.cards.items():
        for row, column in zip(positions, columns, strict=True):
            names[column] = f"cards_{site + 1}_{row + 1}"
        for number, column in enumerate(model.routers[site], 1):
            names[column] = f"routers_{site + 1}_{number}"
    return names
