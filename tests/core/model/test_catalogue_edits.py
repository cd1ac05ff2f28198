import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from accessnet_gui.core.model.catalogue_edits import (
    catalogue_of,
    change_models,
    remove_models,
    replace_catalogue,
    uses,
    with_fit,
)
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rows import Installed, Link, Quote
from tests.samples import on_a_line


def _equipped():
    project = on_a_line([0], [(1, "2M"), (2, "1G")], quotes=[Quote(terminal="T2", site="S1")])
    project = project.replace(
        links=[*project.links, Link(id="200M", mbps=200, tariff=(), port="1G")]
    )
    owned = Installed(routers={"A": 1}, cards={"16x2M": 2, "4x1G": 1})
    project = change_nodes(project, sites={"S1": {"installed": owned}})
    return with_fit(project, [("A", "4x1G")], fits=False)


PROJECT = _equipped()


def renamed(project, table, names):
    rows = [
        replace(row, id=name) for row, name in zip(getattr(project, table), names, strict=False)
    ]
    return change_models(project, table, rows)


def wiring(project):
    """What refers to what, by position, so that names do not matter."""
    owned = project.sites[0].installed
    return (
        project.terminal_link.tolist(),
        [[link.port_type == card.port for card in project.cards] for link in project.links],
        [[router.takes(card.id) for card in project.cards] for router in project.routers],
        [owned.cards.get(card.id) for card in project.cards],
        [owned.routers.get(router.id) for router in project.routers],
    )


@pytest.mark.parametrize("table", ["links", "cards", "routers"])
@given(data=st.data())
def test_no_renaming_changes_what_refers_to_what(table, data):
    pool = [row.id for row in getattr(PROJECT, table)] + ["new", "newer"]
    assert wiring(renamed(PROJECT, table, data.draw(st.permutations(pool)))) == wiring(PROJECT)


def test_a_link_type_with_no_card_takes_the_port_type_of_its_new_name():
    project = on_a_line([], [], links=[Link(id="Link 1", mbps=2, tariff=())])
    assert renamed(project, "links", ["2M"]).links[0].port_type == "2M"


def test_a_card_says_all_that_uses_it():
    assert uses(PROJECT, "cards", ["16x2M"]) == [
        "16x2M is installed at 1 site: S1.",
        "16x2M is listed as fitting A.",
        "Nothing else serves 1 terminal on 2M links.",
    ]


def test_the_only_router_with_enough_throughput_is_in_use():
    assert uses(PROJECT, "routers", ["C"]) == ["Nothing else serves 1 terminal on 1G links."]
    assert uses(PROJECT, "routers", ["B"]) == []


def test_a_deleted_card_leaves_routers_and_sites():
    project = remove_models(PROJECT, "cards", ["16x2M"], {})
    assert project.routers[0].cards == ("12x10M", "8x100M")
    assert project.sites[0].installed.cards == {"4x1G": 1}


def test_terminals_deleted_with_their_link_type_take_their_quotes():
    project = remove_models(PROJECT, "links", ["1G"], {"1G": None})
    assert ([terminal.id for terminal in project.terminals], project.quotes) == (["T1"], ())


def test_another_catalogue_keeps_the_installed_models_that_it_has():
    catalogue = catalogue_of(on_a_line([], [], cards=PROJECT.cards[:1], links=PROJECT.links[:1]))
    project = replace_catalogue(PROJECT, catalogue, {"1G": "2M"})
    assert project.sites[0].installed == Installed(routers={"A": 1}, cards={"16x2M": 2})
    assert catalogue_of(project) == catalogue
