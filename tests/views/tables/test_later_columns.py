"""The columns that appear only once a project uses them."""

import pytest

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.rows import Quote
from accessnet_gui.views.tables.network_tables import QuotesTable, SitesTable, TerminalsTable
from tests.rivals import QUOTES, rivals
from tests.two_towns import two_towns
from tests.views.tables import user


def table_of(qtbot, document, kind, project):
    document.open(ProjectFile(project))
    return user.shown(qtbot, kind(document), 1800)


@pytest.mark.parametrize(
    ("kind", "key", "header", "pasted", "typed", "values", "order"),
    [
        (SitesTable, "zone", "Zone", "West", "East", ["West", None, "East"], [2, 0, 1]),
        (TerminalsTable, "backup_link", "Backup link", "10M", "2M", ["10M", None, "2M"], [2, 0, 1]),
        (TerminalsTable, "essential", "Essential", "TRUE", "yes", [True, False, True], [1, 0, 2]),
        (TerminalsTable, "weight", "Weight", "120", "35", [120, 1, 35], [1, 2, 0]),
    ],
)
def test_a_column_comes_with_use_and_edits_sorts_and_filters(
    qtbot, document, kind, key, header, pasted, typed, values, order
):
    table = table_of(qtbot, document, kind, two_towns())
    view = table.view
    assert view.cells.column_of(key) < 0
    user.click_cell(view, 0, "id")
    user.paste(f"{header}\n{pasted}\n")
    user.enter(view, 2, key, typed)
    assert [getattr(row, key) for row in view.sheet.rows] == values

    user.click_header(view.horizontalHeader(), user.column_of(view, key))
    assert list(view.cells.positions) == order
    user.fill(table.filter, f"{header}={typed}")
    assert sorted(view.cells.positions) == [n for n in range(3) if values[n] == values[2]]
    user.fill(table.filter, "")

    user.click_cell(view, 0, key)
    user.press("Ctrl+Space")
    user.press("Del")
    assert document.project == two_towns()
    assert view.cells.column_of(key) < 0


def test_quotes_name_no_link_type_until_there_is_a_choice(qtbot, document):
    view = table_of(qtbot, document, QuotesTable, two_towns()).view
    assert view.cells.column_of("link") < 0
    document.open(ProjectFile(rivals()))
    assert user.texts(view, "link") == ["", "Radio", "Satellite"]


def test_adding_quotes_for_a_pair_goes_through_its_services_at_their_tariffs(qtbot, document):
    view = table_of(qtbot, document, QuotesTable, rivals(quotes=())).view
    document.selection.select(sites=["S1"], terminals=["T2"])
    for _ in range(3):
        view.add_action.trigger()
    assert document.project.quotes == (
        Quote(terminal="T2", site="S1", per_year=1000),
        Quote(terminal="T2", site="S1", per_year=1000, link="Radio"),
        Quote(terminal="T2", per_year=5000, link="Satellite"),
    )


def test_a_quote_has_a_site_exactly_if_its_type_needs_one(qtbot, document):
    view = table_of(qtbot, document, QuotesTable, rivals()).view
    user.enter(view, 2, "site", "S1")
    assert view.refusal.text() == "Satellite needs no site, so its quote has none."
    user.press("Esc")
    user.click_cell(view, 0, "site")
    user.press("Del")
    assert "A quote needs a site" in view.refusal.text()
    assert document.project.quotes == QUOTES
    user.enter(view, 1, "link", "Satellite")
    assert document.project.quotes[1] == Quote(terminal="T2", per_year=700, link="Satellite")


def test_a_paste_may_hold_more_quotes_than_there_are_pairs(qtbot, document):
    view = table_of(qtbot, document, QuotesTable, rivals(quotes=())).view
    rows = [f"T{t}\tS{s}\t{k}\t5" for t in "123" for s in "123" for k in ("Fibre", "Radio")]
    user.click(view.viewport())
    user.paste("\n".join(["Terminal\tSite\tLink type\tRental", *rows, "T1\t\tSatellite\t9"]))
    assert len(document.project.quotes) == 19
    assert document.project.quotes[-1] == Quote(terminal="T1", per_year=9, link="Satellite")
