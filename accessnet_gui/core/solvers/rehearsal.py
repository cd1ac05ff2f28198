"""Tiny solves that between them reach all the compiled code."""

import sys

from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.core.solvers.execution import execute
from accessnet_gui.core.solvers.methods import METHODS, Method
from accessnet_gui.core.solvers.settings import Settings


def rehearse(method: Method) -> None:
    execute(_project(), method, Settings(time_limit=1e6))


def _project() -> Project:
    return new_project("planar_km").replace(
        sites=[Site(id=f"S{x}", x=x, y=0, opening_cost=100, max_routers=x or None) for x in (0, 9)],
        terminals=[Terminal(id=f"T{x}", x=x, y=1, link="2M") for x in (1, 4, 8)],
    )


if __name__ == "__main__":
    for key in {"bound": ("bc",), "plans": ("nsa",)}[sys.argv[1]]:
        rehearse(METHODS[key])
