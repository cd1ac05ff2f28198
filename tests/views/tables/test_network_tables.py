import dataclasses

import pytest
from msgspec.structs import replace
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import FittedRouter
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.attributes import ATTRIBUTES
from accessnet_gui.core.model.rows import Quote
from accessnet_gui.views.tables.network_tables import QuotesTable, SitesTable, TerminalsTable
from tests.samples import on_a_line
from tests.views.tables import user


@pytest.fixture
def document(document):
    project = on_a_line([0, 30], [(5, "2M"), (40, "10M"), (12, "2M"), (100, "2M")])
    names = ["Sète", "Albi", "=1+1", "<b>Foix"]
    terminals = [replace(t, name=name) for t, name in zip(project.terminals, names, strict=True)]
    document.open(ProjectFile(project.replace(terminals=terminals)))
    return document


@pytest.fixture
def terminals(qtbot, document):
    return user.shown(qtbot, TerminalsTable(document))


@pytest.fixture
def sites(qtbot, document):
    return user.shown(qtbot, SitesTable(document))


@pytest.fixture
def quotes(qtbot, document):
    return user.shown(qtbot, QuotesTable(document))


def test_a_decimal_comma_is_read_and_enter_moves_down(terminals, document):
    user.enter(terminals.view, 0, "x", "7,25")
    assert document.project.terminals[0].x == 7.25
    assert terminals.view.currentIndex().row() == 1


def test_a_table_that_is_behind_an_edit_selects_no_row_that_is_gone(terminals, document):
    terminals.hide()
    document.edit("Delete", document.project.replace(terminals=document.project.terminals[:1]))
    terminals.view.selectRow(3)
    assert not document.selection.terminals


def test_a_wrong_value_is_explained_at_its_cell_and_stays_to_be_mended(sites, document):
    view, before = sites.view, document.project
    user.enter(view, 0, "opening_cost", "-5")
    assert document.project is before
    assert view.refusal.isVisible()
    assert "must not be negative" in view.refusal.text()
    cell = view.visualRect(view.currentIndex()).translated(view.viewport().pos())
    assert view.refusal.geometry().top() - cell.bottom() in range(4)

    user.press("Home")
    user.press("Del")
    user.press("Return")
    assert document.project.sites[0].opening_cost == 5
    assert not view.refusal.isVisible()


def test_leaving_a_wrong_value_applies_nothing_and_still_says_why(sites, document):
    user.click_cell(sites.view, 0, "max_routers")
    user.type_text("1.5")
    user.click_cell(sites.view, 1, "name")
    assert document.undo_stack.count() == 0
    assert "not a whole number" in sites.view.refusal.text()
    assert sites.view.refusal.isVisible()


def test_escape_abandons_what_was_typed(terminals, document):
    user.click_cell(terminals.view, 0, "name")
    user.type_text("Agde")
    user.press("Esc")
    assert document.undo_stack.count() == 0


def test_typing_fills_every_selected_row_in_one_step(terminals, document):
    user.click_cell(terminals.view, 0, "link")
    user.click_cell(terminals.view, 2, "link", user.SHIFT)
    user.type_text("1g")
    user.press("Return")
    assert user.texts(terminals.view, "link") == ["1G", "1G", "1G", "2M"]
    assert document.undo_stack.count() == 1
    assert document.undo_stack.undoText() == "Change link type of 3 terminals"


def test_an_edit_to_a_sorted_and_filtered_table_reaches_the_rows_shown(terminals, document):
    view = terminals.view
    user.click_header(view.horizontalHeader(), user.column_of(view, "x"))
    assert user.texts(view, "id") == ["T1", "T3", "T2", "T4"]
    assert not document.selection.terminals
    user.fill(terminals.filter, ">10")
    assert user.texts(view, "id") == ["T3", "T2", "T4"]
    assert terminals.count.text() == "3 of 4 terminals"
    user.enter(view, 0, "pinned_site", "S2")
    assert [t.pinned_site for t in document.project.terminals] == [None, None, "S2", None]


def test_the_filter_ignores_accents_and_enter_selects_its_matches(terminals, document):
    user.fill(terminals.filter, "sete")
    user.press("Return")
    assert document.selection.terminals == {"T1"}


def test_the_selection_is_shared_both_ways(terminals, document):
    user.click_cell(terminals.view, 1, "name")
    user.click_cell(terminals.view, 3, "name", user.CTRL)
    assert document.selection.terminals == {"T2", "T4"}
    document.selection.select(terminals=["T1", "T3"], sites=["S1"])
    assert terminals.view.selected_positions() == [0, 2]
    assert document.selection.sites == {"S1"}


def test_a_widely_scattered_selection_is_gathered_on_top(terminals, document):
    document.open(ProjectFile(on_a_line([0], [(km, "2M") for km in range(400)])))
    document.selection.select(terminals=[f"T{n}" for n in range(2, 401, 2)])
    assert terminals.view.selected_lines() == list(range(200))
    document.selection.select(terminals=["T3"])
    assert terminals.view.selected_lines() == [2]


def test_a_hidden_table_catches_up_when_shown(terminals, document):
    terminals.hide()
    document.edit("Cut", document.project.replace(terminals=document.project.terminals[2:]))
    document.selection.select(terminals=["T4"])
    terminals.show()
    assert user.texts(terminals.view, "id") == ["T3", "T4"]
    assert terminals.view.selected_lines() == [1]


def test_copied_cells_paste_back_unchanged_and_hold_no_formula(terminals, document):
    user.click_cell(terminals.view, 0, "id")
    user.press("Ctrl+A")
    user.press("Ctrl+C")
    assert "T3\t'=1+1\t2M\t12\t0" in QGuiApplication.clipboard().text()
    user.press("Ctrl+V")
    assert not terminals.view.refusal.isVisible()
    assert document.undo_stack.count() == 0


def test_a_paste_runs_on_into_new_rows_as_one_undo_step(terminals, document):
    before = document.project
    user.click_cell(terminals.view, 3, "name")
    user.paste("Pau\t10M\t1,500\t2,5\r\nDax\t100 Mbps\t3\t4\r\n")
    assert [(t.name, t.x, t.y, t.link) for t in document.project.terminals[3:]] == [
        ("Pau", 1.5, 2.5, "10M"),
        ("Dax", 3, 4, "100M"),
    ]
    document.undo_stack.undo()
    assert document.project == before


def test_pasted_headers_say_where_their_columns_go(sites, document):
    sites.view.setFocus()
    user.paste("Opening\tName\tx\ty\n12 000 €\tAuch\t1\t2\n")
    site = document.project.sites[-1]
    assert (site.id, site.name, site.opening_cost, site.x) == ("S3", "Auch", 12_000, 1)


def test_one_bad_cell_refuses_the_whole_paste(terminals, document):
    user.click_cell(terminals.view, 0, "link")
    user.paste("1G\n3G\n")
    assert document.undo_stack.count() == 0
    assert terminals.view.refusal.text().startswith('Nothing was pasted. Row 2, Link type: "3G"')


def test_fill_down_and_clear(sites, document):
    user.enter(sites.view, 0, "max_mbps", "2,5G")
    user.click_cell(sites.view, 0, "max_mbps")
    user.press("Ctrl+Space")
    user.press("Ctrl+D")
    assert [site.max_mbps for site in document.project.sites] == [2500, 2500]
    user.press("Del")
    assert [site.max_mbps for site in document.project.sites] == [None, None]


def test_pins_quotes_and_the_selection_follow_a_changed_id(sites, document):
    project = document.project
    pinned = [replace(t, pinned_site="S1") for t in project.terminals]
    document.edit("", project.replace(terminals=pinned, quotes=[Quote(terminal="T1", site="S1")]))
    user.click_cell(sites.view, 0, "id")
    user.type_text("Hub")
    user.click(sites.filter)
    assert document.project.terminals[0].pinned_site == document.project.quotes[0].site == "Hub"
    assert document.selection.sites == {"Hub"}


def test_the_start_of_a_name_is_enough_if_only_one_fits(terminals, document):
    user.enter(terminals.view, 0, "link", "g")
    assert document.project.terminals[0].link == "1G"


def test_a_repeated_id_is_refused(sites):
    user.enter(sites.view, 0, "id", "S2")
    assert sites.view.refusal.text() == "Row 2 already has this id."


def test_rows_are_added_and_deleted_from_the_keyboard(sites, document):
    sites.view.setFocus()
    user.press("Ins")
    assert document.selection.sites == {"S3"}
    user.click_header(sites.view.verticalHeader(), 0)
    user.press("Del")
    assert user.texts(sites.view, "id") == ["S2", "S3"]


def test_installed_equipment_is_typed_as_counts(sites, document):
    user.enter(sites.view, 0, "installed_cards", "2 x 16x2M, 4x1G")
    assert document.project.sites[0].installed.cards == {"16x2M": 2, "4x1G": 1}


def test_bars_and_reach_are_set_from_the_terminals_table(terminals, document):
    user.enter(terminals.view, 1, "barred", "S1; S2")
    assert [(q.terminal, q.site, q.available) for q in document.project.quotes] == [
        ("T2", "S1", False),
        ("T2", "S2", False),
    ]
    user.enter(terminals.view, 0, "reach", "60 km")
    assert user.texts(terminals.view, "reach") == ["60", "", "60", "60"]


def test_the_context_menu_sets_a_rule_for_all_selected_rows(sites, document):
    user.click_cell(sites.view, 0, "name")
    user.press("Ctrl+A")
    user.choose(user.context_menu(sites.view), "Required sites")
    assert user.texts(sites.view, "status") == ["required", "required"]


def test_imported_columns_are_shown_and_edited(terminals, document):
    first, *rest = document.project.terminals
    rows = [replace(first, extra={"Postcode": "03400"}), *rest]
    document.edit("Import", document.project.replace(terminals=rows))
    user.enter(terminals.view, 1, "extra:Postcode", "081")
    assert user.texts(terminals.view, "extra:Postcode") == ["03400", "081", "", ""]


def test_a_new_quote_starts_at_the_tariff_and_takes_names(quotes, document):
    quotes.view.setFocus()
    user.press("Ins")
    assert document.project.quotes == (Quote(terminal="T1", site="S1", per_year=5 * 275),)
    user.enter(quotes.view, 0, "terminal", "albi")
    user.enter(quotes.view, 0, "available", "no")
    assert user.texts(quotes.view, "terminal") == ["Albi (T2)"]
    assert not document.project.quotes[0].available


def test_a_plan_that_arrives_while_typing_fills_its_columns_and_keeps_the_text(terminals, document):
    project = document.project
    plan = check_plan(project, [0] * 4, {"S1": (FittedRouter("A", {"16x2M": 1, "12x10M": 1}),)})
    user.click_cell(terminals.view, 0, "name")
    user.type_text("Ag")
    document.add_result(Result(project, "nsa", "feasible", 0, plan))
    assert user.texts(terminals.view, "plan_per_year") == ["1,375", "16,000", "3,300", "27,500"]
    assert QApplication.focusWidget().text() == "Ag"


def test_rows_that_go_while_typing_take_the_text_with_them(terminals, document):
    user.click_cell(terminals.view, 0, "name")
    user.type_text("Agde")
    document.edit("Cut", document.project.replace(terminals=document.project.terminals[1:]))
    QApplication.processEvents()
    assert "Agde" not in user.texts(terminals.view, "name")
    assert document.undo_stack.count() == 1


@pytest.mark.parametrize(
    "headers",
    [
        "Opening cost (EUR)\tYearly cost (EUR/year)\tThroughput limit (Mbps)",
        "Opening cost (EUR)\tYearly cost (EUR)\tThroughput limit (Mbps)",
        "Opening (EUR)\tUpkeep (EUR/year)\tLoad limit (Mbps)",
        "opening\tupkeep\tload limit",
    ],
)
def test_headers_of_today_of_exports_and_of_earlier_releases_all_paste(sites, document, headers):
    user.click_cell(sites.view, 0, "name")
    user.paste(f"{headers}\n900\t80\t1G\n")
    site = document.project.sites[0]
    assert (site.opening_cost, site.per_year, site.max_mbps) == (900, 80, 1000)


def test_a_column_that_waits_to_be_used_appears_once_pasted(qtbot, document, monkeypatch):
    pin = dataclasses.replace(ATTRIBUTES["terminals"]["pinned_site"], once_used=True)
    monkeypatch.setitem(ATTRIBUTES["terminals"], "pinned_site", pin)
    table = user.shown(qtbot, TerminalsTable(document))
    assert table.view.cells.column_of("pinned_site") == -1
    user.click_cell(table.view, 0, "name")
    user.paste("Pinned to\nS2\n")
    assert user.texts(table.view, "pinned_site") == ["S2", "", "", ""]
