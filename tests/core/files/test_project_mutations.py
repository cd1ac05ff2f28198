"""Whatever is done to a sound project file, reading gives a project or a clear refusal."""

import json
import random
from contextlib import suppress

import pytest

from accessnet_gui.core.files.project_file import decode_project_file, encode_project_file
from accessnet_gui.core.model.errors import InputError
from tests.samples import VERSION_1

SOUND = VERSION_1.read_bytes()
SEEDS = range(3)
ODD_VALUES = (
    *(None, True, "", " ", "S1", "\ud800", "\x00", "` - at `$.sites[9]", "optimal", "infeasible"),
    *(0, -1, 0.5, 2**63, 10**400, 1e308, 5e-324, float("nan"), float("inf"), -float("inf")),
    *([], [[]], [None], [0], ["A"], {}, {"": {}}, {"A": 1}, {"id": []}),
)
ODD_BYTES = (b"", b'"', b",", b"[", b"}", b"\\", b"\\ud83d", b"\xff", b"\x00", b"-", b"e999", b"9")


def check_reading(content):
    """Whether it opens. If it does, it must save and open again."""
    contents = None
    with suppress(InputError):
        contents = decode_project_file(content)
    if contents:
        again = decode_project_file(encode_project_file(contents))
        assert (again.project, again.warnings) == (contents.project, ())
        for result in contents.results:
            json.dumps(result.to_json(), allow_nan=False)
    return contents is not None


def places(node):
    for key, child in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(child, dict | list):
            yield from places(child)


@pytest.mark.parametrize("seed", SEEDS)
def test_odd_values_in_any_field(seed):
    chance, opened = random.Random(seed), set()
    for _ in range(200):
        fields = json.loads(SOUND)
        owner, key = chance.choice(list(places(fields)))
        action, odd = chance.random(), chance.choice(ODD_VALUES)
        if action < 0.1:
            del owner[key]
        elif action < 0.2 and isinstance(owner, dict):
            owner[str(odd)] = owner.pop(key)
        else:
            owner[key] = odd
        opened.add(check_reading(json.dumps(fields).encode()))
    assert opened == {True, False}


@pytest.mark.parametrize("seed", SEEDS)
def test_odd_bytes_at_any_place(seed):
    chance, opened = random.Random(seed), set()
    for _ in range(200):
        start = chance.randrange(len(SOUND))
        end = start + chance.choice((0, 1, 2, 40, len(SOUND)))
        opened.add(check_reading(SOUND[:start] + chance.choice(ODD_BYTES) + SOUND[end:]))
    assert opened == {True, False}
