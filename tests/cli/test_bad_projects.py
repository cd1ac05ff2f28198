"""A damaged or senseless project gets exit 2 and a message that names the place."""

import json
import os
import subprocess
import sys

import pytest

from tests.samples import VERSION_1

NESTED = "[" * 200_000 + "]" * 200_000


@pytest.fixture
def spoilt(tmp_path):
    """Makes a file in which the value at a path, such as sites/0/x, is this JSON text."""

    def spoil(path, text):
        owner = fields = json.loads(VERSION_1.read_bytes())
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("/"))
        for step in steps:
            owner = owner[step]
        owner[last] = "HERE"
        file = tmp_path / f"spoilt-{last}.accessnet"
        file.write_text(json.dumps(fields).replace('"HERE"', text))
        return file

    return spoil


@pytest.mark.parametrize(
    ("path", "text", "message"),
    [
        ("terminals/1/x", "NaN", 'terminals, row 2 (T2), field "x": nan is not a number'),
        ("terminals/1/y", "143.6", 'row 2 (T2), field "y": 143.6 is not between -90 and 90'),
        ("terminals/1/y", '"43"', 'row 2 (T2), field "y": It should be a number, not text'),
        ("terminals/1/y", "null", 'row 2 (T2), field "y": It is missing'),
        ("terminals/1/id", '"T1"', 'row 2 (T1), field "id": This id is already used in row 1'),
        ("terminals/1/link", '"2m"', 'row 2 (T2), field "link": "2m" is not a link type'),
        ("terminals/1/pinned_site", '"S9"', 'field "pinned_site": "S9" is not a site'),
        ("terminals/1", "7", "terminals, row 2: It should be an object"),
        (
            "sites/0/opening_cost",
            "-1",
            'sites, row 1 (S1), field "opening_cost": It must not',
        ),
        ("sites/0/per_year", "1e999", 'sites, row 1 (S1), field "per_year"'),
        ("sites/0/status", '"open"', "is not candidate, required or excluded"),
        ("sites/0/installed", '{"routers": {"Z": 1}}', 'field "installed": "Z" is not among'),
        ("sites/0/max_router", "1", 'no such field. Did you mean "max_routers"?'),
        ("routers/0/slots", "1000000000000", 'routers, row 1 (A), field "slots": 1,000,000,000,'),
        ("routers/0/cards", '["9x9"]', 'field "cards": "9x9" is not a card model'),
        ("cards/0/ports", "0", 'cards, row 1 (16x2M), field "ports": It must be at least 1'),
        ("links/0/tariff/0/per_km_year", "-275", '(2M), tariff, row 1, field "per_km_year"'),
        ("links/0/tariff/0/per_km_yaer", "275", 'Did you mean "per_km_year"?'),
        ("quotes/0/site", '"S9"', 'quotes, row 1, field "site": "S9" is not a site'),
        ("discount_rate", "8", "Write 8 % as 0.08"),
        ("horizon_year", "3", 'Did you mean "horizon_years"?'),
        ("plan", "[]", 'Did you mean "plans"?'),
        ("name", '"a", "name": "b"', 'The field "name" is given twice'),
        pytest.param("sites/0/name", NESTED, 'field "name" are nested', id="nested brackets"),
        ("format", '"geojson"', 'The field "format" should be "accessnet"'),
        ("version", "3", "saved by a newer AccessNet, as version 3"),
    ],
)
def test_the_refusal_names_the_file_the_row_and_the_field(accessnet, spoilt, path, text, message):
    file = spoilt(path, text)
    code, out, err = accessnet("solve", file, "--json")
    assert (code, out) == (2, "")
    assert err.startswith(f"accessnet: {file.name}: ")
    assert message in err


CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (4 * 2**30, 4 * 2**30))
from accessnet_gui.cli.main import main
print([main(["solve", path]) for path in sys.argv[1:]], "numba" in sys.modules)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
def test_senseless_values_are_refused_within_4_gb_before_any_solver_loads(spoilt):
    values = {"sites/0/x": "NaN", "cards/0/cost": "-5", "routers/0/slots": "1e12", "name": NESTED}
    command = [sys.executable, "-c", CAPPED, *(spoilt(*pair) for pair in values.items())]
    # OpenBLAS reserves address space for each core.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    run = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert run.stdout == "[2, 2, 2, 2] False\n", run.stderr
    for path, line in zip(values, run.stderr.splitlines(), strict=True):
        assert f'field "{path.rpartition("/")[2]}"' in line
