import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox

from accessnet_gui.core.files.catalogue_file import save_catalogue
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.catalogue_edits import Catalogue
from tests.rivals import RADIO, rivals
from tests.views.tables import user


@pytest.fixture
def links(panel, document):
    document.open(ProjectFile(rivals()))
    return panel.tariffs.links.view


def click_link(view, name, key="id"):
    user.click_cell(view, user.texts(view, "id").index(name), key)


def test_alternatives_are_set_in_a_dialog_and_then_have_a_column(qtbot, panel, document):
    view = panel.tariffs.links.view
    assert view.cells.column_of("alternatives") == view.cells.column_of("siteless") == -1
    assert not panel.tariffs.preview.cheapest.isVisible()
    click_link(view, "2M")
    user.press("Ctrl+Shift+L")
    user.fill(user.open_dialog(qtbot).form.editors["alternatives"], "2M; 10M, 100M")
    user.press("Return")
    assert document.project.links[0].alternatives == ("10M", "100M")
    assert user.texts(view, "alternatives")[:2] == ["10M; 100M", "none"]


@pytest.mark.parametrize("chosen", ["Fibre", "Satellite"])
def test_the_plot_tells_which_rival_is_cheapest_at_each_length(panel, links, chosen):
    click_link(links, chosen)
    assert panel.tariffs.preview.cheapest.text() == (
        "Cheapest, before sites and equipment: Fibre up to 10.0 km; Radio from 10.0 km to 30.0 km; "
        "Fibre from 30.0 km to 50.0 km; Satellite from 50.0 km."
    )


def test_a_siteless_type_is_a_level_line(panel, links):
    click_link(links, "Satellite")
    km, price = panel.tariffs.preview.plot.curve.getData()
    assert (km.tolist(), price.tolist()) == (pytest.approx([0, 60]), [5000, 5000])


def test_a_type_with_quotes_at_sites_is_not_made_siteless(links, document):
    user.enter(links, user.texts(links, "id").index("Radio"), "siteless", "yes")
    assert links.refusal.text().startswith("Radio cannot do without a site")
    assert document.project == rivals()
    user.press("Esc")


def test_nor_by_a_catalogue_file(qtbot, panel, links, document, tmp_path):
    other = Catalogue(links=(replace(RADIO, siteless=True),), cards=(), routers=())
    save_catalogue(other, tmp_path / "other.json")
    panel.files.load(tmp_path / "other.json")
    dialog = user.open_dialog(qtbot)
    user.click(dialog.buttons["Add to mine"])
    assert dialog.refusal.text().startswith("Radio cannot do without a site")
    assert document.project == rivals()
    dialog.reject()


@pytest.mark.parametrize(("too", "rental"), [(True, 1100), (False, 1000)])
def test_a_price_change_takes_the_alternatives_unless_told_not_to(
    qtbot, links, document, too, rental
):
    click_link(links, "Fibre")
    user.press("Ctrl+Shift+P")
    dialog = user.open_dialog(qtbot)
    user.type_text("10")
    dialog.findChild(QCheckBox).setChecked(too)
    user.press("Return")
    assert document.project.link_by_id["Fibre"].tariff[0].per_km_year == 110
    assert document.project.link_by_id["Radio"].tariff[0].per_year == rental


def test_deleting_a_mere_alternative_asks_and_offers_to_drop_it(qtbot, links, document):
    click_link(links, "Satellite")
    user.press("Ctrl+Del")
    dialog = user.open_dialog(qtbot)
    assert (
        dialog.choices["Satellite"].accessibleName()
        == "Satellite: 1 use as an alternative and 1 quote"
    )
    user.click(dialog.buttons["Delete"])
    assert document.project.link_by_id["Fibre"].alternatives == ("Radio",)
    assert len(document.project.terminals) == 3


def test_a_long_list_of_alternatives_is_cut_short_rather_than_scrolled(qtbot, panel, document):
    project = rivals()
    rival = replace(project.links[0], id="The other carrier's fibre", alternatives=())
    first = replace(project.links[0], alternatives=(rival.id, "Radio", "Satellite"))
    document.open(ProjectFile(project.replace(links=[first, *project.links[1:], rival])))
    view = panel.tariffs.links.view
    column = view.cells.column_of("alternatives")
    for width in range(1300, 1050, -50):
        panel.resize(width, 600)
        qtbot.wait(1)
        assert view.horizontalHeader().length() <= view.viewport().width()
    assert "Radio; Satellite" in view.cells.index(0, column).data(Qt.ItemDataRole.ToolTipRole)
