import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLineEdit, QMessageBox

from accessnet_gui.core.files.catalogue_file import save_catalogue, shipped_catalogues
from accessnet_gui.core.model.catalogue_edits import Catalogue
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rows import Installed, Link
from accessnet_gui.views.catalogue.successor_dialog import SuccessorDialog
from tests.samples import on_a_line
from tests.views.tables import user


def go_to(panel, tab):
    QTest.mouseClick(panel.tabs, user.LEFT, user.PLAIN, panel.tabs.tabRect(tab).center())


def pick_file(qtbot, path):
    dialog = user.open_dialog(qtbot, QFileDialog)
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    dialog.accept()


def test_terminals_and_cards_follow_a_renamed_link_type(panel, document):
    user.enter(panel.tariffs.links.view, 0, "id", "E1")
    assert [t.link for t in document.project.terminals] == ["E1", "10M", "E1"]
    go_to(panel, 1)
    assert user.texts(panel.cards.view, "serves")[0] == "E1"


def test_deleting_a_used_link_type_names_its_terminals_and_moves_them(qtbot, panel, document):
    user.click_header(panel.tariffs.links.view.verticalHeader(), 0)
    user.press("Del")
    dialog = user.open_dialog(qtbot)
    assert dialog.text.text() == "2M is used by 2 terminals: T1 and T3."
    assert document.undo_stack.count() == 0
    user.click(dialog.buttons["Delete"])
    assert {t.link for t in document.project.terminals} == {"10M"}
    assert panel.tariffs.title.text() == "Tariff of 10M"


def test_a_problem_can_lead_to_its_link_type(panel):
    go_to(panel, 2)
    panel.show_model("links", "100M")
    assert panel.tariffs.isVisible()
    assert panel.tariffs.title.text() == "Tariff of 100M"


def test_a_cards_load_follows_ports_and_rate_until_it_is_typed(panel, document):
    go_to(panel, 1)
    panel.cards.view.add_action.trigger()
    user.press("Esc")
    loads = []
    for key, text in (("port", "100M"), ("ports", "4"), ("mbps", "250"), ("ports", "6")):
        user.enter(panel.cards.view, 4, key, text)
        loads.append(document.project.cards[4].mbps)
    assert loads == [800, 400, 250, 250]
    go_to(panel, 0)
    user.enter(panel.tariffs.links.view, 2, "mbps", "50")
    assert [card.mbps for card in document.project.cards] == [32, 120, 400, 4_000, 250]


def test_an_unused_model_is_deleted_at_once(panel, document):
    go_to(panel, 1)
    user.click_cell(panel.cards.view, 3, "id")
    user.press("Ctrl+Del")
    assert "4x1G" not in document.project.card_by_id


def test_cancel_keeps_an_installed_router(qtbot, panel, document):
    owned = {"S2": {"installed": Installed(routers={"A": 1})}}
    document.edit("Own", change_nodes(document.project, sites=owned))
    go_to(panel, 2)
    user.click_cell(panel.routers.view, 0, "id")
    user.press("Ctrl+Del")
    assert user.open_dialog(qtbot).text.text() == "A is installed at 1 site: S2."
    user.press("Esc")
    assert document.undo_stack.count() == 1


def test_a_duplicated_link_type_keeps_its_port_type(panel, document):
    user.click_cell(panel.tariffs.links.view, 1, "id")
    user.press("Ctrl+U")
    user.type_text("8M")
    user.press("Return")
    assert document.project.link_by_id["8M"].port_type == "10M"


def test_a_router_is_added_and_filled_in_with_tab(panel, document):
    go_to(panel, 2)
    panel.routers.view.setFocus()
    user.press("Ins")
    for text in ("Core", "20", "400G", "90 000"):
        user.type_text(text)
        user.press("Tab")
    router = document.project.router_by_id["Core"]
    assert (router.slots, router.mbps, router.cost) == (20, 400_000, 90_000)


def test_the_grid_says_which_cards_fit_by_click_and_by_key(panel, document):
    go_to(panel, 2)
    grid = panel.fit_grid
    user.click_index(grid, grid.model().index(1, 0))
    assert document.project.routers[0].cards == ("16x2M", "8x100M", "4x1G")
    user.press("Shift+Down")
    user.press("Space")
    assert document.project.routers[0].cards is None
    user.press("Space")
    assert document.project.routers[0].cards == ("16x2M", "4x1G")


def test_a_saved_catalogue_loads_again(qtbot, panel, document, tmp_path):
    before = document.project
    user.click(panel.save_button)
    pick_file(qtbot, tmp_path / "mine")
    document.edit("Drop", before.replace(routers=()))
    user.choose(user.button_menu(panel.load_button), "From a file")
    pick_file(qtbot, tmp_path / "mine.json")
    user.click(user.open_dialog(qtbot, SuccessorDialog).buttons["Replace mine"])
    assert document.project == before


@pytest.mark.parametrize("name", ["Standard", *(p.stem.capitalize() for p in shipped_catalogues())])
def test_a_shipped_catalogue_replaces_mine_with_a_link_that_is_fast_enough(
    qtbot, panel, document, name
):
    document.edit("Mine", on_a_line([0], [(1, "8M")], links=[Link(id="8M", mbps=8, tariff=())]))
    user.choose(user.button_menu(panel.load_button), name)
    user.click(user.open_dialog(qtbot).buttons["Replace mine"])
    project = document.project
    assert "8M" not in project.link_by_id
    assert 8 <= project.link_by_id[project.terminals[0].link].mbps <= 100


def test_adding_a_catalogue_keeps_mine_and_warns_of_its_currency(qtbot, panel, document, tmp_path):
    links = (Link(id="Dark", mbps=100, tariff=()),)
    save_catalogue(Catalogue(currency="USD", links=links, cards=(), routers=()), tmp_path / "c")
    panel.files.load(tmp_path / "c")
    dialog = user.open_dialog(qtbot)
    assert "Its prices are in USD" in dialog.text.text()
    user.click(dialog.buttons["Add to mine"])
    assert list(document.project.link_by_id) == ["2M", "10M", "100M", "1G", "Dark"]


def test_a_damaged_catalogue_is_refused_by_name(qtbot, panel, document, tmp_path):
    (tmp_path / "cut.json").write_text('{"format": ')
    panel.files.load(tmp_path / "cut.json")
    assert user.open_dialog(qtbot, QMessageBox).text().startswith("cut.json: It is not valid JSON")
    assert document.undo_stack.count() == 0


def test_project_settings_apply_together_or_not_at_all(qtbot, panel, document):
    user.click(panel.settings_button)
    dialog = user.open_dialog(qtbot)
    user.fill(dialog.form.editors["horizon_years"], "5")
    user.fill(dialog.form.editors["discount_rate"], "800")
    user.press("Return")
    assert dialog.form.refusal.text() == "800 is not between 0 and 100."
    assert document.undo_stack.count() == 0
    user.fill(dialog.form.editors["discount_rate"], "8,5")
    user.press("Return")
    assert (document.project.horizon_years, document.project.discount_rate) == (5, 0.085)
    assert document.undo_stack.count() == 1
