import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from accessnet_gui.core.files.importing.positions.coordinate_text import parse_angle, split_pair
from accessnet_gui.core.model.errors import InputError


@pytest.mark.parametrize(
    ("text", "degrees", "axis"),
    [
        ("43,604", 43.604, ""),
        ("−0.355", -0.355, ""),
        ("４３.５", 43.5, ""),
        ("4.36045e1", 43.6045, ""),
        ("4.36045E+01", 43.6045, ""),
        ("43°30'36\"N", 43.51, "y"),
        ("43º 30′ 36,0″ S", -43.51, "y"),
        ("43°30'36''N", 43.51, "y"),
        ("20E30'36\"", 20.51, "x"),
        ("20E30", 20.5, "x"),
        ("W 1° 30.6'", -1.51, "x"),
        ("-0°30'36\"", -0.51, ""),
        ("43:30:36", 43.51, ""),
        ("43-30-36 N", 43.51, "y"),
        ("43d 30m 36s N", 43.51, "y"),
        ("1.5 O", -1.5, "x"),
        ("43.5°", 43.5, ""),
    ],
)
def test_angles_are_read_as_people_write_them(text, degrees, axis):
    assert parse_angle(text) == (pytest.approx(degrees), axis)


@pytest.mark.parametrize(
    "text",
    ["", "nan", "inf", "about 43.6", "43°75'", "-43.5 N", "43.5 1.4", "(0.3)", "0.3-", "10-20",
     "2021-03-04", "1e999", "43 N E"],
)  # fmt: skip
def test_other_text_is_no_angle(text):
    with pytest.raises(InputError):
        parse_angle(text)


@pytest.mark.parametrize(
    "text",
    [
        "43.5, 1.25",
        "43.5,1.25,0",
        "(43.5; 1.25)",
        "[43.5, 1.25]",
        "43,5 1,25",
        "43,5, 1,25",
        "43,5,1,25",
        "43°30'N 1°15'E",
        "N 43 30.0 E 001 15.0",
        "43° 30' 1° 15'",
        "12 High Street (43.5, 1.25)",
        "SRID=4326;POINT Z (43.5 1.25 7)",
        "MULTIPOINT ((43.5 1.25))",
        "POLYGON ((43 1, 44 1, 44 1.5, 43 1.5, 43 1))",
        '{"type": "Point", "coordinates": [43.5, 1.25]}',
        struct.pack("<BIIdd", 1, 0x20000001, 4326, 43.5, 1.25).hex(),
    ],
)
def test_one_cell_can_hold_both_coordinates(text):
    assert [parse_angle(part).degrees for part in split_pair(text)[:2]] == [43.5, 1.25]


@pytest.mark.parametrize("text", ["43,6045", "43° 36'", "LINESTRING (1 2, 3 4)", "1,2;3,4;5,6;7,8"])
def test_one_angle_or_a_line_is_no_pair(text):
    with pytest.raises(InputError):
        split_pair(text)


@given(
    st.integers(-180 * 36_000, 180 * 36_000), st.sampled_from(["{}°{}'{}\"{}", "{3} {0} {1} {2}"])
)
def test_degrees_minutes_and_seconds_give_back_the_angle(tenths, form):
    degrees, rest = divmod(abs(tenths), 36_000)
    text = form.format(degrees, rest // 600, rest % 600 / 10, "W" if tenths < 0 else "E")
    assert parse_angle(text).degrees == pytest.approx(tenths / 36_000)
