import pytest

from accessnet_gui.core.model.defaults import with_default_uplinks
from accessnet_gui.core.model.rows import Hub
from accessnet_gui.views.catalogue.project_settings_dialog import (
    ProjectSettingsDialog,
    backhaul_dialog,
)
from tests.views.catalogue.test_catalogue_panel import go_to
from tests.views.tables import user


def add_a_hub(document):
    project = document.project.replace(hubs=[Hub(id="H1", x=60, y=0)])
    document.edit("Add a hub", with_default_uplinks(project))


@pytest.fixture
def editor(panel, document):
    add_a_hub(document)
    go_to(panel, 3)
    return panel.uplinks


def test_the_tab_comes_and_goes_with_backhaul(panel, editor, document):
    assert editor.isVisible()
    document.undo_stack.undo()
    assert not panel.tabs.isTabVisible(3)
    assert not editor.isVisible()


def test_an_uplink_is_renamed_priced_and_deleted_apart_from_the_links(editor, document):
    links = document.project.links
    user.enter(editor.links.view, 1, "id", "2M")
    user.enter(editor.bands, 0, "per_year", "500/month")
    assert editor.title.text() == "Tariff of 2M"
    assert document.project.uplink_by_id["2M"].tariff[0].per_year == 6000
    assert editor.preview.price.text().startswith("9,600")  # 2,500 + 6,000 + 10 km at 110
    user.click_header(editor.links.view.verticalHeader(), 1)
    user.press("Del")
    assert [uplink.mbps for uplink in document.project.uplinks] == [100, 10_000]
    assert document.project.links == links


def test_an_uplink_can_follow_roads_once_there_are_some(editor, document):
    document.edit("Import roads", document.project.replace(roads=[[(0, 0), (60, 0)]]))
    user.enter(editor.links.view, 1, "route", "road")
    assert [uplink.route for uplink in document.project.uplinks] == ["direct", "road", "direct"]


def test_uplink_prices_change_by_a_percentage(qtbot, panel, editor, document):
    panel.show_model("uplinks", "Backhaul 10G")
    editor.reprice_action.trigger()
    dialog = user.open_dialog(qtbot)
    qtbot.keyClicks(dialog.form.editors["rentals"], "-10")
    dialog.accept()
    assert [u.tariff[0].per_year for u in document.project.uplinks] == [2400, 5400, 11_700]


def test_contention_is_set_from_the_rules_and_then_is_among_the_settings(qtbot, panel, document):
    assert "contention" not in ProjectSettingsDialog(document, panel).form.editors
    dialog = backhaul_dialog(document, panel)
    dialog.open()
    for key, text in (("contention", "20"), ("hubs_per_site", "2")):
        dialog.form.editors[key].selectAll()
        qtbot.keyClicks(dialog.form.editors[key], text)
    dialog.accept()
    assert (document.project.contention, document.project.hubs_per_site) == (20, 2)
    assert "contention" in ProjectSettingsDialog(document, panel).form.editors


def test_the_tab_is_laid_out_after_several_edits_out_of_sight(panel, document):
    panel.hide()
    add_a_hub(document)
    document.edit("Rename", document.project.replace(name="Valley"))
    panel.show()
    assert panel.tabs.tabRect(3).width() > 0
    assert panel.tabs.rect().contains(panel.tabs.tabRect(3).center())
