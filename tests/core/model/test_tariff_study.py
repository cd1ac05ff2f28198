import pytest

from accessnet_gui.core.model import tariff_study
from accessnet_gui.core.model.rows import Band, Link
from accessnet_gui.core.model.tariff_study import band_ends, remarks
from tests.rivals import FIBRE, RADIO, SATELLITE, rivals
from tests.samples import on_a_line

PROJECT = on_a_line([], [], horizon_years=3)


def link(*bands, **fields):
    return Link(id="2M", mbps=2, tariff=bands, **fields)


def test_the_curve_steps_at_a_band_and_stops_at_the_reach():
    bands = Band(from_km=20, per_km_year=5), Band(from_km=0, install=100, per_km_year=10)
    ends = band_ends(PROJECT, link(*bands, max_km=50), 80)
    assert ends.km == pytest.approx([0, 20, 20, 50])
    assert ends.total == pytest.approx([100, 700, 300, 750])


def test_bands_that_meet_draw_no_remark():
    bands = Band(from_km=0, per_km_year=0.3), Band(from_km=10, per_year=2, per_km_year=0.1)
    assert remarks(PROJECT, link(*bands)) == []


def test_gaps_in_a_tariff_are_remarked_on():
    assert remarks(PROJECT, link(Band(from_km=5), Band(from_km=90, install=1), max_km=60)) == [
        "Links shorter than 5 km have no price, so cannot be used.",
        "The reach ends before 90 km, so bands from there never apply.",
        "It is free from 5 km.",
    ]


def test_the_cheapest_rival_changes_where_lines_cross_and_where_a_reach_ends():
    found = tariff_study.cheapest_stretches(rivals(), [FIBRE, RADIO, SATELLITE], "total", 80)
    assert [(round(a, 6), round(b, 6), link) for a, b, link in found] == [
        (0, 10, 0),
        (10, 30, 1),
        (30, 50, 0),
        (50, 80, 2),
    ]
    assert tariff_study.cheapest_stretches(rivals(), [RADIO], "total", 80) == [(0, 30, 0)]


def test_a_siteless_type_needs_no_card():
    assert tariff_study.remarks(rivals(), SATELLITE) == []
