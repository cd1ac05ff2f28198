import pytest

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.site_suggestions import add_sites_at, suggest_sites
from tests.samples import on_a_line

TWO_VILLAGES = [(km, "2M") for km in (0, 1, 2, 100, 101, 102)]


def site_km(project):
    return [site.x for site in project.sites]


def test_each_group_gets_a_site_at_its_central_terminal():
    project = suggest_sites(on_a_line([], TWO_VILLAGES), 2, opening_cost=900)
    assert [(site.x, site.opening_cost) for site in project.sites] == [(1, 900), (101, 900)]


def test_suggestions_can_be_limited_to_some_terminals():
    assert site_km(suggest_sites(on_a_line([], TWO_VILLAGES), 1, among={"T4", "T5", "T6"})) == [101]


def test_no_place_gets_two_sites():
    project = on_a_line([0], [(0, "2M"), (5, "2M"), (5, "1G")])
    assert site_km(suggest_sites(project, 3)) == [0, 5]
    assert site_km(add_sites_at(project, ["T1", "T2", "T3"])) == [0, 5]
    with pytest.raises(InputError, match="already"):
        add_sites_at(project, ["T1"])


def test_senseless_requests_are_refused():
    with pytest.raises(InputError, match="no terminals"):
        suggest_sites(on_a_line([], []), 1)
    with pytest.raises(InputError, match="between 1 and"):
        suggest_sites(on_a_line([], TWO_VILLAGES), 0)
    with pytest.raises(InputError, match='no terminal "T9"'):
        add_sites_at(on_a_line([], TWO_VILLAGES), ["T9"])
