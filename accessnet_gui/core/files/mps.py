"""The project's integer program as an MPS file, for the user's own solver."""

from pathlib import Path

import highspy

from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.atomic import replacing
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.solvers.integer_program import IntegerProgram, integer_program
from accessnet_gui.core.solvers.warm_up import warm_up


def write_mps(project: Project, path: Path) -> None:
    """Columns are named by row number in the project, from 1: MPS cannot hold every id."""
    if not project.terminals or not project.sites:
        raise InputError("The project needs a terminal and a site to have an integer program.")
    warm_up()
    problem = Problem(project)
    model = integer_program(problem)
    highs = model.program.highs()
    for column, name in enumerate(_column_names(problem, model)):
        highs.passColName(column, name)
    with replacing(path) as scratch:
        if highs.writeModel(str(scratch)) == highspy.HighsStatus.kError or not _is_whole(scratch):
            raise OSError(0, "The disk is full, or the folder cannot be used")


def _column_names(problem: Problem, model: IntegerProgram) -> list[str]:
    names = [f"aux_{column}" for column in range(model.program.column_count)]
    pairs = zip(model.link_terminal.tolist(), model.link_site.tolist(), strict=True)
    for column, (terminal, site) in zip(model.links.tolist(), pairs, strict=True):
        names[column] = f"link_{terminal + 1}_{site + 1}"
    for site, column in enumerate(model.sites):
        names[column] = f"open_{site + 1}"
    rows = [problem.project.cards.index(card) for card in problem.dimensioner.catalogue.cards]
    for site, columns in model.cards.items():
        for row, column in zip(rows, columns, strict=True):
            names[column] = f"cards_{site + 1}_{row + 1}"
        for number, column in enumerate(model.routers[site], 1):
            names[column] = f"routers_{site + 1}_{number}"
    return names


def _is_whole(path: Path) -> bool:
    """HiGHS does not notice a failed write."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 16))
        return b"ENDATA" in file.read()
