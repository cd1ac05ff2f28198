"""Whatever becomes of valid text, the readers give a result or a clear error."""

import math
from contextlib import suppress

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from accessnet_gui.core.files.importing.choices import ImportChoices
from accessnet_gui.core.files.importing.drafting import draft_import
from accessnet_gui.core.files.importing.positions.coordinate_text import parse_angle, split_pair
from accessnet_gui.core.files.importing.readers.source import read_text
from accessnet_gui.core.files.project_file import (
    ProjectFile,
    decode_project_file,
    encode_project_file,
)
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.errors import InputError
from tests.samples import on_a_line

GRID = on_a_line([0, 10], [(1, "2M"), (9, "2M")])
SAMPLES = [
    ("terminals", 'id,name,lat,lon,link\n1,"A, b",43.6,1.4,10 Mbps\n2,B,43°42\'N,1°30\'E,30\n'),
    ("terminals", "name\tgeometry\nA\tPOINT (1.4 43.6)\nB\tPOLYGON ((1 43, 2 43, 2 44))\n"),
    ("terminals", "Title\nid;lat, lon\n1;43.6, 1.4\n2;43.7, 1.5\nTotal;\n"),
    ("sites", "id;x_l93;y_l93;cost;max_routers;status\nA;574357,6;6279565;1.250,5;2;required\n"),
    ("sites", '{"features":[{"id":1,"geometry":{"type":"Point","coordinates":[1.4,43.6]},'
              '"properties":{"name":"A","cost":5,"a":{"b":[1]}}}],"crs":"EPSG:4326"}'),
    ("sites", "<kml><Placemark><name>A</name><Point><coordinates>1.4,43.6</coordinates></Point>"
              "</Placemark></kml>"),
    ("quotes", "terminal,site,install,per month,available\nT1,S1,5,1.5,yes\nT2,S1,,,no\n"),
    ("quotes", ";S1;S2\nT1;100;x\nT2;;1 250,5\n"),
]  # fmt: skip
PIECES = [
    *"\n\r\t ,;|\"'.-+°()[]{}<>&#/\\\0eENSW019é٣²\ud800",
    *("", "nan", "inf", "1e999", "1e308", "9" * 400, "null", "true", "[]", "{}", "\\ud800", "sep="),
]


@st.composite
def mutated(draw, text):
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(text)))
        end = start + draw(st.sampled_from([0, 0, 1, 1, 3, 12]))
        piece = draw(st.sampled_from([*PIECES, text[start:end] * 2]))
        text = text[:start] + piece + text[end:]
    return text


@pytest.mark.parametrize(("kind", "text"), SAMPLES, ids=range(len(SAMPLES)))
@settings(max_examples=40)
@given(data=st.data())
def test_a_mutated_file_is_refused_or_accounts_for_every_row(kind, text, data):
    try:
        sheets = read_text(data.draw(mutated(text)))
    except InputError:
        return
    draft = draft_import(sheets, GRID if kind == "quotes" else new_project(), ImportChoices(kind))
    assert bool(draft.refusal) != bool(draft.addition)
    if draft.addition:
        project = draft.addition.project
        assert decode_project_file(encode_project_file(ProjectFile(project))).project == project
        if kind != "quotes":
            assert draft.addition.size + len(draft.report.faults) == len(draft.table)


@settings(max_examples=200)
@given(
    st.sampled_from(
        ["43°36'16.2\"N", "-1,4442", "20E32'20\"", "43.6, 1.4", "N 43 36.2 E 1 26", "POINT (1 2)"]
    ).flatmap(mutated)
)
def test_a_mutated_coordinate_is_refused_or_finite(text):
    parts, angles = [text], []
    with suppress(InputError):
        parts += split_pair(text)[:2]
    for part in parts:
        with suppress(InputError):
            angles.append(parse_angle(part).degrees)
    assume(angles)  # Hypothesis fails the test if every one is refused.
    assert all(map(math.isfinite, angles))
