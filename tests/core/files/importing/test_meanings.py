"""Words and ranges that need a meaning, rates, names, and changes to nodes that are there."""

import pytest

from accessnet_gui.core.files.importing.choices import Question
from tests.samples import on_a_line

PROJECT = on_a_line([0, 10], [(1, "2M"), (9, "2M")])


def table(header, *cells):
    return f"lat;lon;{header}\n" + "".join(f"43.6;1.4;{cell}\n" for cell in cells)


def links(terminals):
    return [terminal.link for terminal in terminals]


def test_words_are_given_link_types_wherever_they_stand(imported):
    text = table("name;Phase", "A;Secondary", "B;primary", "C;Nursery")
    meanings = {"secondary": "1G", "Primary": "100 Mbps", "*": "10M"}
    assert links(imported(text, meanings=meanings)) == ["1G", "100M", "10M"]


def test_unknown_words_are_asked_about_and_never_drop_the_column(draft, imported):
    text = table("Speed", "fast", "slow", "slow", "10M")
    assert '"fast" and "slow"' in draft(text).refusal.cause
    assert '"slow"' in draft(text, meanings={"fast": "1G"}).refusal.cause
    assert links(imported(text, meanings={"fast": "1G", "slow": ""})) == ["1G", "2M", "2M", "10M"]
    assert 'cannot mean "9X"' in str(draft(text, meanings={"fast": "9X"}).refusal)


@pytest.mark.parametrize(
    ("meanings", "default"),
    [
        ({">200": "100M", "over 800": "1G"}, "10M"),
        ({"up to 200": "10M", "201-800": "100M", "801+": "1G"}, None),
        ({"*": "10M", "200.5..800": "100M", ">=801": "1G"}, None),
    ],
)
def test_ranges_of_numbers_are_given_link_types(imported, meanings, default):
    text, columns = table("Pupils", "200", "201", "800", '"1,250"'), {"link": "Pupils"}
    found = imported(text, columns=columns, meanings=meanings, link=default)
    assert links(found) == ["10M", "100M", "100M", "1G"]


def test_all_other_words_include_na_but_not_an_empty_cell(imported):
    text, meanings = table("Pupils", "900", "NA", ""), {">800": "1G", "*": "100M"}
    found = imported(text, columns={"link": "Pupils"}, meanings=meanings)
    assert links(found) == ["1G", "100M", "2M"]


def test_a_number_outside_every_range_is_not_taken_for_a_rate(draft):
    text, meanings = table("Pupils", "90", "900"), {">800": "1G"}
    assert '"90"' in draft(text, columns={"link": "Pupils"}, meanings=meanings).refusal.cause
    assert "--column link=" in draft(text, meanings=meanings).refusal.flags


def test_a_status_in_other_words_asks(draft, imported):
    text = table("Statut", "exclu", "en service")
    assert isinstance(draft(text, "sites").refusal, Question)
    sites = imported(text, "sites", meanings={"En Service": "required"})
    assert [site.status for site in sites] == ["excluded", "required"]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Speed", "1GbE"),
        ("Speed", "20 up / 500 down"),
        ("Débit", "1G/100M"),
        ("Débit montant (Mb/s);Débit descendant (Mb/s)", "10;300"),
        ("Download speed;Upload speed", "100;200"),
        ("Скорость", "500 Мбит/с"),
    ],
)
def test_a_link_carries_the_faster_direction(imported, header, cell):
    assert links(imported(table(header, cell))) == ["1G"]


@pytest.mark.parametrize(
    ("kind", "header", "cell", "likeness"),
    [
        ("terminals", "Monthly cost", "400", "money"),
        ("terminals", "Status", "closed", "a rule"),
        ("sites", "Uplink", "10 Gbps", "a rate"),
        ("sites", "Must open", "yes", "a rule"),
        ("sites", "Budget (€)", "90000", "money"),
    ],
)
def test_an_unused_column_that_may_matter_is_named(draft, kind, header, cell, likeness):
    warnings = draft(table(header, cell), kind).report.warnings
    assert any(f'"{header}" looks like {likeness}' in warning.text for warning in warnings)


def test_a_refused_column_is_not_taken_for_the_names(imported):
    text = table("Speed", "fast", "slow")
    assert [t.name for t in imported(text, columns={"link": ""})] == ["", ""]


@pytest.mark.parametrize(
    ("header", "rows", "first"),
    [
        ("a;b;c", ["X-01;12 High Street;Ash School", "X-02;3 Mill Lane;Elm School"], "Ash School"),
        ("Τύπος;Σχολείο", ["Δημόσιο;Πρώτο Λύκειο", "Δημόσιο;Νέο Γυμνάσιο"], "Πρώτο Λύκειο"),
        ("विद्यालय", ["सरस्वती मंदिर", "आदर्श पाठशाला"], "सरस्वती मंदिर"),
        ("county_name;poi", ["Kent;Ash School", "Essex;Elm School"], "Ash School"),
        ("Address;Website", ["High Street;www.a.org", "Mill Lane;www.b.org"], ""),
    ],
)
def test_names_are_found_by_their_cells_and_always_spoken_of(draft, header, rows, first):
    result = draft(table(header, *rows))
    assert result.addition.nodes[0].name == first
    said = "going by its cells" if first else "No column of names"
    assert any(said in note.text for note in result.report.notes)


def test_an_update_needs_only_ids_and_what_changes(imported):
    text = "Site;Monthly rent;Status;Remark\nS2;100;required;Ask first\nS1;;excluded;Sold\n"
    sites = imported(text, "sites", into=PROJECT, update=True)
    assert [(s.x, s.name, s.per_year, s.status) for s in sites] == [
        (0, "", 0, "excluded"),
        (10, "", 1200, "required"),
    ]
    assert [s.opening_cost for s in sites] == [s.opening_cost for s in PROJECT.sites]


def test_two_columns_of_costs_are_not_taken_for_a_new_position(imported):
    text = "id,Capex,Opex\nS1,120.5,40.25\nS2,130.5,41.25\n"
    sites = imported(text, "sites", into=PROJECT, update=True)
    assert [(s.x, s.opening_cost) for s in sites] == [(0, 120.5), (10, 130.5)]


def test_an_update_without_positions_adds_nothing(draft):
    result = draft("id,link\nT1,1G\nT9,1G\nT1,10M\n", into=PROJECT, update=True)
    assert (links(result.addition.project.terminals), sorted(result.report.faults)) == (
        ["1G", "2M"],
        [1, 2],
    )


def test_an_update_leaves_a_node_where_it_is_if_its_position_is_empty(imported):
    found = imported("id,x,y,link\nT1,,,1G\nT3,5,0,10M\n", into=PROJECT, update=True)
    assert [(t.x, t.link) for t in found] == [(1, "1G"), (9, "2M"), (5, "10M")]
