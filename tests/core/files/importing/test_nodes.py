import pytest

from accessnet_gui.core.model.rows import Site
from tests.samples import on_a_line


def table(header, *cells):
    return f"{header};lat;lon\n" + "".join(f"{cell};43.6;1.4\n" for cell in cells)


@pytest.mark.parametrize(
    ("header", "cells", "links"),
    [
        (
            "link",
            ["10 Mbps", "1G", "30", "100m", "0,5 Gbit/s"],
            ["10M", "1G", "100M", "100M", "1G"],
        ),
        ("Débit (kbit/s)", ["2000", "2048"], ["2M", "10M"]),
        ("rate_gbps", ["0.1", "1"], ["100M", "1G"]),
        ("Offer", ["10 Mbps", "2M"], ["10M", "2M"]),
    ],
)
def test_rates_are_rounded_up_to_the_catalogue(imported, header, cells, links):
    assert [t.link for t in imported(table(header, *cells))] == links


def test_a_rate_that_no_link_carries_is_a_bad_row(draft):
    faults = draft(table("link", "2M", "10G", "#REF!", "1G")).report.faults
    assert "No link in the catalogue carries 10 Gbps" in faults[1]
    assert "not a link type or a rate" in faults[2]


@pytest.mark.parametrize(
    ("header", "cell"), [("link", "https://example.org"), ("crime rate", "30"), ("radio", "4G")]
)
def test_columns_that_only_look_like_rates_are_kept_as_extras(draft, header, cell):
    result = draft(table(header, cell))
    assert (result.addition.nodes[0].link, result.addition.nodes[0].extra) == ("2M", {header: cell})
    assert "--link" in [remark.flag for remark in result.report.warnings]


def test_the_chosen_link_fills_empty_cells_and_must_exist(imported, draft):
    assert [t.link for t in imported(table("link", "1G", ""), link="10M")] == ["1G", "10M"]
    assert "not a link type" in str(draft(table("name", "A"), link="fibre").refusal)


def test_missing_and_repeated_ids_are_mended_aloud(draft):
    result = draft(table("id", "A", "A", "", "A-2", "T1", "A"))
    assert [t.id for t in result.addition.nodes.values()] == ["A", "A-3", "T2", "A-2", "T1", "A-4"]
    assert any("rows 3 and 7" in remark.text for remark in result.report.warnings)


def test_the_id_column_is_one_that_tells_rows_apart(imported):
    text = table("id;postal code;node id", "N;31000;a", "N;31100;b", "N;31200;c")
    assert [t.id for t in imported(text)] == ["a", "b", "c"]


def test_a_known_id_adds_a_node_unless_it_is_to_be_updated(imported):
    project, text = on_a_line([0], [(1, "1G")]), "id,x,y\nT1,5,6\n"
    assert [(t.id, t.x) for t in imported(text, into=project)] == [("T1", 1), ("T1-2", 5)]
    updated = imported(text, into=project, update=True)
    assert [(t.id, t.x, t.link) for t in updated] == [("T1", 5, "1G")]


def test_sites_take_their_costs_and_rules(imported):
    header = "id;Opening cost (EUR);Cost per year;status;max_routers;year"
    assert imported(table(header, "A;12 500,50 €;900;Required;2;1998"), "sites") == (
        Site(
            id="A", x=1.4, y=43.6, opening_cost=12_500.5, per_year=900, status="required",
            max_routers=2, extra={"year": "1998"},
        ),
    )  # fmt: skip


def test_a_cost_that_reads_two_ways_is_settled_by_the_file_or_by_asking(draft, imported):
    assert imported(table("cost", "15,000"), "sites")[0].opening_cost == 15_000
    assert "could be 15 or 15000" in str(draft(table("cost", "15.000"), "sites").refusal)
    assert imported(table("cost", "15.000"), "sites", decimal_mark=",")[0].opening_cost == 15_000


def test_a_table_of_both_kinds_gives_the_kind_asked_for(imported):
    text = table("id;type", "A;Terminal", "B;PoP", "C;customer")
    assert [t.id for t in imported(text)] == ["A", "C"]
    assert [s.id for s in imported(text, "sites")] == ["B"]
    assert len(imported(text, columns={"role": ""})) == 3


def test_pins_name_a_site_of_the_project(draft):
    result = draft("x,y,pinned site\n1,1,s1\n2,2,S9\n", into=on_a_line([0], []))
    assert result.addition.nodes[0].pinned_site == "S1"
    assert 'no site "S9"' in result.report.faults[1]


@pytest.mark.parametrize("gap", ["", "n/a"])
def test_a_site_with_no_cost_beside_costed_ones_is_asked_about(draft, imported, gap):
    rows = f"lon,lat,capex,status\n1.1,43,{gap},%s\n1.2,43,250000,\n1.3,43,350000,\n"
    question = draft(rows % "", "sites").refusal
    assert "row 2" in str(question)
    assert "--opening-cost" in question.flags
    answer = next(iter(question.answers.values()))
    assert imported(rows % "", "sites", **answer)[0].opening_cost == 300_000
    assert imported(rows % "excluded", "sites")[0].status == "excluded"


@pytest.mark.parametrize(
    "headers",
    [
        "Opening cost (EUR);Yearly cost (EUR/year);Throughput limit (Mbps)",
        "Opening (EUR);Upkeep (EUR/year);Load limit (Mbps)",
    ],
)
def test_a_copy_of_the_sites_table_imports_with_its_old_headers_too(imported, headers):
    (site,) = imported(table(headers, "9000;800;400"), "sites")
    assert (site.opening_cost, site.per_year, site.max_mbps) == (9000, 800, 400)
