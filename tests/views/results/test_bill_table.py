import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from accessnet_gui.core.costing.adoption import adopt
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.views.results.bill_table import BillTable
from tests.views.results.clicking import click_row, column


@pytest.fixture
def bill(solved, on_screen):
    return on_screen(BillTable(solved))


def test_without_a_plan_it_says_what_to_do(unsolved, on_screen):
    assert "Solve" in on_screen(BillTable(unsolved)).table.empty_text


def test_one_off_and_yearly_amounts_are_apart(bill):
    assert column(bill.table, "One-off (EUR)") == ["30,000", "12,000", "4,000", "0"]
    assert column(bill.table, "Yearly (EUR)") == ["0", "0", "0", "1,100"]
    assert "Total over 1 year: 47,100 EUR" in bill.summary.text()


def test_a_line_by_site_leads_to_its_site_and_that_sites_bill(bill, solved, qtbot):
    qtbot.keyClick(bill.scope, Qt.Key.Key_Down)
    qtbot.waitUntil(lambda: column(bill.table, "Site") == ["West"] * 4 + ["East"] * 4)
    click_row(bill.table, 5)
    assert solved.selection.sites == {"S2"}
    qtbot.keyClick(bill.scope, Qt.Key.Key_Down)
    qtbot.waitUntil(lambda: column(bill.table, "Site") == ["East"] * 4)
    assert "One-off: 23,000 EUR" in bill.summary.text()


def test_after_adoption_the_next_plan_buys_nothing(bill, solved, qtbot):
    solved.edit("Adopt", adopt(solved.current_plan))
    qtbot.waitUntil(lambda: column(bill.table, "Reused")[1:3] == ["2", "2"])
    assert column(bill.table, "New")[1:3] == ["0", "0"]
    assert bill.summary.text().startswith("One-off: 0 EUR")


def test_copied_lines_hold_plain_numbers_and_no_formula(bill, solved, qtbot):
    solved.edit("Rename", change_nodes(solved.project, sites={"S1": {"name": "=1+1"}}))
    qtbot.keyClick(bill.scope, Qt.Key.Key_Down)
    qtbot.waitUntil(lambda: len(bill.table.rows) == 8)
    click_row(bill.table, 1)
    qtbot.keyClick(bill.table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QGuiApplication.clipboard().text().splitlines()[1] == "'=1+1\tRouter\tA\t1\t0\t6000\t0"
