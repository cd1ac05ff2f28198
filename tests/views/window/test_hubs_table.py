from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.edits import remove_nodes
from tests.views.map.conftest import plan  # noqa: F401
from tests.views.map.plans import with_backhaul
from tests.views.tables.user import texts


def test_the_table_comes_and_goes_with_the_hubs(user, plan):  # noqa: F811
    document, panels = user.document, user.window.panels
    tab = panels.tables.indexOf(panels.hubs)
    assert not panels.tables.isTabVisible(tab)
    hubbed = with_backhaul(plan)
    document.open(
        ProjectFile(hubbed.project, (Result(hubbed.project, "auto", "feasible", 0, hubbed),), ())
    )
    assert panels.tables.isTabVisible(tab)
    user.press("Alt+8")
    user.wait_until(lambda: panels.hubs.view.cells.rowCount() == 2)
    assert texts(panels.hubs.view, "plan_sites") == ["2", "0"]
    assert texts(panels.hubs.view, "plan_uplinks")[0] == "6 × 100M"

    user.click_map(0, -60)
    user.wait_until(lambda: panels.inspector.title.text() == "Hub Core")
    assert panels.hubs.view.selected_positions() == [0]
    assert [
        panels.inspector.hubs.editors[key].text() for key in ("plan_traffic", "plan_leased")
    ] == ["506", "600"]
    user.type_into(panels.inspector.hubs.editors["id"], "PoP")
    user.press("Return")
    assert list(document.project.hub_index) == ["PoP", "H2"]
    assert document.selection.hubs == {"PoP"}

    user.press("Alt+2")
    document.edit("Delete", remove_nodes(document.project, hubs=["PoP", "H2"]))
    assert not panels.tables.isTabVisible(tab)


def test_a_first_hub_added_in_the_table_brings_uplink_types(user):
    user.press("Alt+8")
    user.window.panels.hubs.view.add_action.trigger()
    assert [hub.id for hub in user.document.project.hubs] == ["H1"]
    assert user.document.project.uplinks
