"""Prints each dependency pinned at its lower bound, to check that the tests pass there."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))[
    "project"
]
for requirement in (
    *project["dependencies"],
    *project["optional-dependencies"]["cluster"],
    *project["optional-dependencies"]["test"],
):
    if bound := re.match(r"([\w-]+)>=([\d.]+)", requirement):
        print(f"{bound[1]}=={bound[2]}")
