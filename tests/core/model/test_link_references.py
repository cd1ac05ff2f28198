import json

import pytest
from msgspec.structs import replace

from accessnet_gui.core.files.catalogue_file import load_catalogue, save_catalogue
from accessnet_gui.core.model import catalogue_edits as catalogue
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.edits import change_nodes, remove_nodes, set_quotes
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.rows import Quote
from accessnet_gui.core.model.rule_edits import SAME_AS_MAIN, barred_sites, change_bars, protect
from tests.rivals import FIBRE, QUOTES, RADIO, SATELLITE, rivals


def with_link(project, name, **fields):
    rows = [replace(link, **fields) if link.id == name else link for link in project.links]
    return catalogue.change_models(project, "links", rows)


def without(project, name, successor):
    return catalogue.remove_models(project, "links", [name], {name: successor})


def test_backups_alternatives_and_quotes_follow_a_new_name():
    project = with_link(rivals(), "Radio", id="Microwave")
    assert project.terminals[0].backup_link == "Microwave"
    assert project.link_by_id["Fibre"].alternatives == ("Microwave", "Satellite")
    assert [quote.link for quote in project.quotes] == [None, "Microwave", "Satellite"]


def test_a_successor_takes_every_place_and_deleting_spares_terminals_that_only_lose_a_backup():
    project = without(rivals(), "Radio", "10M")
    assert project.terminals[0].backup_link == project.quotes[1].link == "10M"
    assert project.link_by_id["Fibre"].alternatives == ("10M", "Satellite")
    project = without(rivals(), "Radio", None)
    assert [t.backup_link for t in project.terminals] == [None] * 3
    assert project.link_by_id["Fibre"].alternatives == ("Satellite",)
    assert project.quotes == QUOTES[::2]


def test_a_quote_never_overrides_the_successors_own_or_passes_between_siteless_and_not():
    assert without(rivals(), "Radio", "Fibre").quotes == QUOTES[::2]
    assert without(rivals(), "Radio", "Satellite").quotes == QUOTES[::2]
    assert without(rivals(), "Satellite", "Radio").quotes == QUOTES[:2]


def test_backups_alternatives_and_quotes_count_as_uses():
    assert catalogue.uses(rivals(), "links", ["Radio"]) == [
        "Radio is the backup of 1 terminal: T1.",
        "Radio is an alternative to 1 link type: Fibre.",
        "Radio has 1 quote: T2.",
    ]


@pytest.mark.parametrize(
    ("name", "fields", "message"),
    [
        ("Radio", {"siteless": True}, "Radio cannot do without a site .* 1 quote with a site"),
        ("Radio", {"siteless": True, "id": "Sky"}, "Radio cannot do without a site"),
        ("Fibre", {"siteless": True}, "Fibre cannot do without a site .* for T2"),
        ("Satellite", {"siteless": False}, "Satellite cannot need a site .* for T3"),
    ],
)
def test_a_change_of_siteless_that_would_strand_a_quote_is_refused(name, fields, message):
    with pytest.raises(InputError, match=message):
        with_link(rivals(), name, **fields)
    only_a_bar = rivals(quotes=[Quote(terminal="T2", site="S1", available=False)])
    assert with_link(only_a_bar, name, **fields).quotes == only_a_bar.quotes


def test_a_quote_with_no_site_stays_with_its_type_when_the_terminal_leaves_it():
    project = change_nodes(rivals(), terminals={"T3": {"link": "Satellite"}})
    project = project.replace(quotes=[Quote(terminal="T3", per_year=4000)])
    assert change_nodes(project, terminals={"T3": {"link": "Fibre"}}).quotes == QUOTES[2:]


def test_quotes_for_one_type_follow_their_nodes():
    project = change_nodes(rivals(), sites={"S1": {"id": "A"}}, terminals={"T3": {"id": "B"}})
    assert [q.key for q in project.quotes[1:]] == [("T2", "A", "Radio"), ("B", None, "Satellite")]
    assert remove_nodes(rivals(), sites=["S1"]).quotes == QUOTES[2:]


def test_a_bar_on_a_pair_leaves_each_of_its_quotes_to_come_back():
    project = set_quotes(rivals(), [Quote(terminal="T2", site="S1", link="10M", available=False)])
    assert len(project.quotes) == 4
    assert barred_sites(project) == {}
    barred = change_bars(project, bar=[("T2", "S1")])
    assert barred_sites(barred) == {"T2": ("S1",)}
    assert change_bars(barred, allow=[("T2", "S1")]) == project


def test_protecting_by_a_named_type_by_the_main_one_and_not_at_all():
    project = protect(protect(rivals(), ["T2"], SAME_AS_MAIN), ["T3"], "Satellite")
    project = protect(project, ["T1"], None)
    assert [t.backup_link for t in project.terminals] == [None, "Fibre", "Satellite"]


def test_merging_keeps_the_alternatives_that_the_catalogue_knows_nothing_of():
    links = replace(FIBRE, alternatives=()), RADIO
    other = catalogue.Catalogue(links=links, cards=(), routers=())
    merged = catalogue.merge_catalogue(rivals(), other)
    assert merged.link_by_id["Fibre"].alternatives == ("Satellite",)
    assert merged.quotes == QUOTES


def test_replacing_the_catalogue_carries_backups_and_quotes():
    links = replace(FIBRE, alternatives=()), replace(SATELLITE, id="LEO")
    other = catalogue.Catalogue(links=links, cards=(), routers=())
    project = catalogue.replace_catalogue(rivals(), other, {"Radio": "LEO", "Satellite": "LEO"})
    assert project.terminals[0].backup_link == "LEO"
    assert [quote.link for quote in project.quotes] == [None, "LEO"]


@pytest.mark.parametrize(("project", "version"), [(new_project(), 1), (rivals(), 2)])
def test_a_catalogue_file_takes_the_lowest_version_that_holds_it(tmp_path, project, version):
    path = tmp_path / "catalogue.json"
    save_catalogue(catalogue.catalogue_of(project), path)
    assert json.loads(path.read_text())["version"] == version
    assert load_catalogue(path).links == project.links
