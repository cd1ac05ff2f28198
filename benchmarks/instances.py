"""The benchmarks' projects: those in `instances`, some made from them, and public files."""

import csv
import json
import os
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from accessnet_gui.core import Card, Link, Project, Quote, Router, Site, Terminal, load_project
from accessnet_gui.core.numerics.arrays import Floats
from benchmarks.recipes import RECIPES

INSTANCES = Path(__file__).resolve().parents[1] / "instances"


class MissingDataError(Exception):
    """A public file that the repository does not carry is not at hand."""


def instance(name: str) -> Project:
    """A reference project, or `RECIPE:NAME`, such as `ethernet:urban-100`."""
    recipe, _, base = name.partition(":")
    if name == "curitiba":
        return _curitiba()
    return RECIPES[recipe](instance(base)) if base else load_project(instance_path(name))


def _curitiba() -> Project:
    """Its schools, with no sites yet, and the rates of paris-500 drawn at random."""
    paris = instance("paris-500")
    with public_file("real/br_curitiba_schools.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file, delimiter=";"))
    likes = np.random.default_rng(0).integers(len(paris.terminals), size=len(rows))
    schools = []
    for number, (row, like) in enumerate(zip(rows, likes, strict=True)):
        x, y = (float(row[axis].replace(",", ".")) for axis in ("LONGITUDE", "LATITUDE"))
        schools.append(Terminal(id=f"T{number}", x=x, y=y, link=paris.terminals[like].link))
    return paris.replace(name="Curitiba", terminals=schools, sites=())


def instance_path(name: str) -> Path:
    """The name of one in a subfolder starts with that, as in `v2/protected-1`."""
    return INSTANCES / f"{name}.accessnet.xz"


def answers(name: str) -> dict[str, float | None]:
    path = INSTANCES / name
    return json.loads(path.with_name("answers.json").read_bytes())[path.name]


def public_file(name: str) -> Path:
    """A file in the folder that `ACCESSNET_DATA` names."""
    folder = os.environ.get("ACCESSNET_DATA")
    if not folder or not Path(folder, name).is_file():
        raise MissingDataError(
            f"Skipped: set ACCESSNET_DATA to a folder that holds {name}. "
            "CONTRIBUTING.md says where to get it."
        )
    return Path(folder, name)


def published_optima(folder: str = "orlib") -> dict[str, float]:
    with public_file(f"{folder}/optima.csv").open(encoding="utf-8-sig") as file:
        _, *rows = csv.reader(file)
    return {row[0].removesuffix(".txt"): float(row[1]) for row in rows}


def facility_location(name: str) -> Project:
    """An uncapacitated problem from OR-Library."""
    words = public_file(f"orlib/{name}.txt").read_text(encoding="utf-8").split()
    sites, terminals = int(words[0]), int(words[1])
    costs = np.array(words[2 + 2 * sites :], dtype=float).reshape(terminals, 1 + sites)[:, 1:]
    return _quoted(name, np.array(words[3 : 2 + 2 * sites : 2], dtype=float), costs)


def p_median(name: str) -> Project:
    words = public_file(f"pmed/{name}.txt").read_text(encoding="utf-8").split("\n", 1)[1].split()
    by_site = np.array(words[3:], dtype=float).reshape(int(words[0]), -1)
    return _quoted(name, by_site[:, 1], by_site[:, 2:].T).replace(max_open_sites=int(words[2]))


def single_source(name: str) -> Project:
    """A problem of Holmberg's. Demands are rates, and capacities are backhaul already owned."""
    numbers = np.array(public_file(f"holmberg/{name}.txt").read_bytes().split(), dtype=float)
    sites, terminals = int(numbers[0]), int(numbers[1])
    room, opening, demands, costs = np.split(numbers[2:], np.cumsum((sites, sites, terminals)))
    project = _quoted(name, opening, costs.reshape(terminals, sites))
    return project.replace(
        links=[Link(id=f"{d:g}", mbps=d, port="link", tariff=()) for d in set(demands.tolist())],
        sites=[replace(s, uplink_mbps=float(room[j])) for j, s in enumerate(project.sites)],
        terminals=[replace(t, link=f"{demands[i]:g}") for i, t in enumerate(project.terminals)],
    )


def _quoted(name: str, opening: Floats, costs: Floats) -> Project:
    """A project with free equipment, and a quote for every terminal at every site."""
    return Project(
        name=name,
        coordinates="planar_km",
        links=(Link(id="link", mbps=1, tariff=()),),
        cards=(Card(id="card", port="link", ports=len(costs), mbps=0, cost=0),),
        routers=(Router(id="router", slots=1, mbps=0, cost=0),),
        sites=tuple(
            Site(id=f"S{j}", x=j, y=0, opening_cost=cost) for j, cost in enumerate(opening.tolist())
        ),
        terminals=tuple(Terminal(id=f"T{i}", x=i, y=1, link="link") for i in range(len(costs))),
        quotes=tuple(
            Quote(terminal=f"T{i}", site=f"S{j}", install=float(cost))
            for (i, j), cost in np.ndenumerate(costs)
        ),
    )
