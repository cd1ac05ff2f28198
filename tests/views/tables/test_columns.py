import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.views.tables.network_tables import SitesTable, TerminalsTable
from tests.samples import on_a_line
from tests.views.map.plans import plan_of
from tests.views.tables import user

PUPILS = ["90", "1,250", "NA", "800", "801.5"]


@pytest.fixture
def document(document):
    project = on_a_line([0, 30], [(km, "2M") for km in range(5)])
    others = {f"Column {n}": "Some text" for n in range(12)}
    terminals = [
        replace(terminal, name=f"School {terminal.id}", extra={"Pupils": pupils} | others)
        for terminal, pupils in zip(project.terminals, PUPILS, strict=True)
    ]
    document.open(ProjectFile(project.replace(terminals=terminals)))
    return document


@pytest.fixture
def terminals(qtbot, document):
    return user.shown(qtbot, TerminalsTable(document), width=900)


def solve(document):
    project = document.project
    document.add_result(Result(project, "nsa", "feasible", 0, plan_of(project, [0] * 5)))


def keys(view):
    return [field.key for field in view.cells.fields]


def header_menu(view, key):
    header = view.horizontalHeader()
    place = QPoint(header.sectionViewportPosition(user.column_of(view, key)) + 9, 5)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, header.mapToGlobal(place))
    QApplication.sendEvent(header.viewport(), event)
    return QApplication.activePopupWidget()


def fits(view, key):
    widest = max(map(view.fontMetrics().horizontalAdvance, user.texts(view, key)))
    return view.columnWidth(user.column_of(view, key)) > widest + 6


@pytest.mark.parametrize(
    ("query", "found"),
    [
        (">800", ["1,250", "801.5"]),
        ("pupils <= 800", ["90", "800"]),
        ("Pupils=na", ["NA"]),
        ("x>3", ["801.5"]),
        ("pupils>many", []),
    ],
)
def test_numbers_in_an_imported_column_are_compared(terminals, query, found):
    user.fill(terminals.filter, query)
    assert user.texts(terminals.view, "extra:Pupils") == found


def test_an_imported_column_s_own_decimal_mark_settles_its_doubtful_numbers(terminals, document):
    user.enter(terminals.view, 4, "extra:Pupils", "801,5")
    user.fill(terminals.filter, "pupils>800")
    assert user.texts(terminals.view, "extra:Pupils") == ["801,5"]


def test_an_imported_column_of_numbers_sorts_by_value(terminals):
    view = terminals.view
    user.click_header(view.horizontalHeader(), user.column_of(view, "extra:Pupils"))
    assert user.texts(view, "extra:Pupils") == ["90", "800", "801.5", "1,250", "NA"]


def test_the_plan_s_columns_come_early_and_say_which_sites_are_open(qtbot, document):
    view = user.shown(qtbot, SitesTable(document)).view
    assert "plan_open" not in keys(view)
    solve(document)
    assert keys(view)[:5] == ["id", "name", "status", "plan_open", "plan_served"]
    assert user.texts(view, "plan_open") == ["open", "closed"]


def test_a_plan_s_arrival_keeps_the_sort_and_the_cell_being_typed_in(terminals, document):
    view = terminals.view
    user.click_header(view.horizontalHeader(), user.column_of(view, "x"))
    user.click_cell(view, 0, "y")
    user.type_text("7")
    solve(document)
    user.press("Return")
    assert document.project.terminals[0].y == 7
    assert view.horizontalHeader().sortIndicatorSection() == user.column_of(view, "x")


def test_a_paste_that_would_be_lost_on_the_plan_s_columns_is_refused(terminals, document):
    solve(document)
    user.click_cell(terminals.view, 0, "name")
    user.paste("Pau\t10M\t1\t2\n")
    assert '"1" would fall on Site in plan' in terminals.view.refusal.text()
    user.press("Ctrl+A")
    user.press("Ctrl+C")
    user.press("Ctrl+V")
    assert not terminals.view.refusal.isVisible()
    assert document.undo_stack.count() == 0


def test_columns_fit_their_contents_and_widen_with_an_edit(terminals, document):
    view, project = terminals.view, document.project
    long = replace(project.links[0], id="Ethernet over copper 100M")
    document.edit("Add", project.replace(links=[*project.links, long]))
    user.enter(view, 0, "link", long.id)
    user.enter(view, 1, "name", "A school with a longer name")
    assert fits(view, "link")
    assert fits(view, "name")


def test_a_large_table_is_fitted_from_a_sample_unless_asked(terminals, document):
    project = on_a_line([0], [(km, "2M") for km in range(3000)])
    *rest, last = project.terminals
    rows = [*rest, replace(last, name="A name that only the very last row of them all has")]
    document.open(ProjectFile(project.replace(terminals=rows)))
    view, header = terminals.view, terminals.view.horizontalHeader()
    assert not fits(view, "name")
    QTest.mouseDClick(header.viewport(), user.LEFT, pos=QPoint(header.sectionPosition(2) - 1, 5))
    assert fits(view, "name")


def test_the_name_stays_in_sight_and_is_edited_there(terminals, document):
    view, bar = terminals.view, terminals.view.horizontalScrollBar()
    cell = view.visualRect(view.cells.index(1, 1))
    before = view.viewport().grab(cell.adjusted(0, 0, -2, 0)).toImage()
    bar.setValue(bar.maximum())
    assert view.viewport().grab(cell.adjusted(0, 0, -2, 0)).toImage() == before
    QTest.mouseClick(view.viewport(), user.LEFT, pos=cell.center())
    user.type_text("Agde")
    assert QApplication.focusWidget().geometry() == cell
    user.press("Return")
    assert document.project.terminals[1].name == "Agde"
    assert bar.value() == bar.maximum() > 0
    QTest.mouseClick(view.horizontalHeader().viewport(), user.LEFT, pos=QPoint(cell.left() + 9, 5))
    assert user.texts(view, "name")[0] == "Agde"


def test_tab_after_typing_goes_to_the_next_cell(terminals, document):
    user.click_cell(terminals.view, 0, "x")
    for text in ("7", "8"):
        user.type_text(text)
        user.press("Tab")
    assert document.project.terminal_xy[0].tolist() == [7, 8]


def test_the_cursor_never_hides_under_the_name(terminals):
    view = terminals.view
    user.click_cell(view, 0, "extra:Column 11")
    for _ in range(len(keys(view)) - 3):
        user.press("Left")
        assert view.visualRect(view.currentIndex()).left() >= view.frozen_width > 0


def test_a_filter_does_not_move_the_header(terminals, document):
    """Moving it would leave some of its pixels on what is beside the table."""
    document.open(ProjectFile(on_a_line([0], [(km, "2M") for km in range(1200)])))
    QApplication.processEvents()
    left = terminals.view.horizontalHeader().x()
    user.fill(terminals.filter, "nothing")
    QApplication.processEvents()
    assert terminals.view.horizontalHeader().x() == left


def test_a_hidden_column_is_remembered_and_still_takes_a_paste_by_name(terminals, document, qtbot):
    user.choose(header_menu(terminals.view, "x"), "Hide x")
    assert "x" not in keys(terminals.view)
    later = user.shown(qtbot, TerminalsTable(document))
    assert later.columns_button.text() == "Columns (1 hidden)"
    user.click_cell(later.view, 0, "name")
    user.paste("Name\tx\nPau\t9\n")
    assert document.project.terminals[0].x == 9
    user.choose(user.button_menu(later.columns_button), "Show all")
    assert "x" in keys(later.view)


def test_the_id_or_the_name_always_stays(terminals):
    user.choose(header_menu(terminals.view, "id"), "Hide Id")
    menu = header_menu(terminals.view, "name")
    assert not menu.actions()[0].isEnabled()
    menu.close()


def test_a_header_s_menu_aims_the_filter_at_its_column(terminals):
    user.choose(header_menu(terminals.view, "x"), "Filter by x")
    QTest.keyClicks(terminals.filter, ">3")
    assert user.texts(terminals.view, "id") == ["T5"]
