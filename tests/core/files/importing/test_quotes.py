import pytest

from tests.samples import on_a_line

PROJECT = on_a_line([0, 10], [(1, "2M"), (9, "2M")])


@pytest.fixture
def quotes(imported):
    def quotes(text, **choices):
        found = imported(text, "quotes", into=PROJECT, **choices)
        return {(q.terminal, q.site): q.available and (q.install, q.per_year) for q in found}

    return quotes


def test_a_list_gives_prices_and_barred_pairs(quotes):
    text = "Offer\n\nSite;Terminal;Install;Monthly;Available\nS1;T1;500;10,5;yes\nS2;t1;;;no\n"
    assert quotes(text) == {("T1", "S1"): (500, 126), ("T1", "S2"): False}


def test_a_list_is_known_by_its_cells_whatever_its_headers(quotes):
    assert quotes("from,to,per_year\nT2,S1,900\n") == {("T2", "S1"): (0, 900)}


@pytest.mark.parametrize(
    "text", [",S1,S2\nT1,100,\nT2,x,300\n", "site,T1,T2\nS1,100,no\nS2,-,300\n"]
)
def test_a_matrix_is_read_either_way_round(quotes, text):
    assert quotes(text) == {("T1", "S1"): (0, 100), ("T2", "S1"): False, ("T2", "S2"): (0, 300)}


def test_the_period_of_a_matrix_is_stated_chosen_or_assumed_aloud(quotes, draft):
    assert quotes("Monthly rent\n,S1,S2\nT1,10,\n") == {("T1", "S1"): (0, 120)}
    assert quotes(",S1,S2\nT1,10,\n", period="one-off") == {("T1", "S1"): (10, 0)}
    assert draft(",S1,S2\nT1,300,\n", "quotes", into=PROJECT).report.warnings[0].flag == "--period"


def test_unknown_nodes_bad_prices_and_conflicts_are_bad_rows(draft):
    text = "terminal,site,per_year\nT1,S1,1\nT9,S1,1\nT1,S1,2\nT2,S1,-5\nT2,S2,\n"
    result = draft(text, "quotes", into=PROJECT)
    assert (result.addition.size, sorted(result.report.faults)) == (1, [1, 2, 3, 4])


def test_a_matrix_column_of_prices_must_name_a_site(draft):
    result = draft("id,name,S1,S7\nT1,Mairie,300,20\nT2,Gare,2000,20\n", "quotes", into=PROJECT)
    assert result.fault_lines(5) == ['column "S7": The project has no such site.']
    assert (result.addition.size, result.to_skip) == (2, "1 bad column")


def test_quotes_need_their_terminals_and_sites_first(draft):
    assert "import those first" in str(draft("terminal,site,price\nT1,S1,1\n", "quotes").refusal)
