"""Projects for the tests."""

from pathlib import Path

import pytest

from accessnet_gui.core.files.project_file import load_project
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.core.system.resources import resource_path

REFERENCE = Path(__file__).resolve().parents[2] / "shared"
VERSION_1 = Path(__file__).parent / "core" / "files" / "fixtures" / "version-1.accessnet"
"""Saved by the first release, with every optional field, three plans and two scenarios."""
EVERY_METHOD = VERSION_1.with_name("version-1-every-method.accessnet")
"""Saved by the first release, with a plan by each method, and scenarios that have none."""


def reference(*parts):
    """A path in the reference folder beside the checkout; skips the test if there is none."""
    if not REFERENCE.is_dir():
        pytest.skip("the reference folder is absent")
    return REFERENCE.joinpath(*parts)


def example(name):
    return load_project(resource_path("examples", f"{name}.accessnet"))


def on_a_line(sites, terminals, **fields):
    """A planar project with the paper's catalogue: sites at these km, terminals at (km, link)."""
    return new_project("planar_km").replace(
        sites=[Site(id=f"S{n}", x=x, y=0, opening_cost=15_000) for n, x in enumerate(sites, 1)],
        terminals=[
            Terminal(id=f"T{n}", x=x, y=0, link=link) for n, (x, link) in enumerate(terminals, 1)
        ],
        **fields,
    )
