import pytest
from PySide6.QtWidgets import QLabel

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rows import Installed, Quote
from accessnet_gui.views.inspector.inspector import Inspector
from tests.samples import on_a_line
from tests.views.tables import user


@pytest.fixture
def inspector(qtbot, document):
    document.open(ProjectFile(on_a_line([0, 30], [(5, "2M"), (40, "10M"), (12, "2M")])))
    return user.shown(qtbot, Inspector(document), 320, 700)


def rule(inspector, start):
    user.choose(user.button_menu(inspector.rules_button), start)


def test_a_site_is_edited_and_undo_shows_the_old_value(inspector, document):
    document.selection.select(sites=["S2"])
    assert inspector.title.text() == "Site S2"
    editor = inspector.sites.editors["opening_cost"]
    user.fill(editor, "9 500,5")
    user.press("Return")
    assert document.project.sites[1].opening_cost == 9500.5
    document.undo_stack.undo()
    assert editor.text() == "15,000"


def test_a_wrong_value_is_explained_under_its_field_until_escape(inspector, document):
    document.selection.select(sites=["S1"])
    user.fill(inspector.sites.editors["max_routers"], "two")
    user.press("Return")
    refusal = inspector.sites.rest.form.refusal
    assert refusal.isVisible()
    assert refusal.text() == '"two" is not a number.'
    user.press("Esc")
    assert not refusal.isVisible()
    assert document.undo_stack.count() == 0


def test_a_form_that_gains_fields_while_it_is_typed_in_drops_the_text(inspector, document):
    document.selection.select(terminals=["T1", "T2"])
    user.fill(inspector.terminals.editors["weight"], "7")
    document.selection.select(terminals=["T3"])
    assert inspector.terminals.editors["id"].text() == "T3"
    assert document.undo_stack.count() == 0


def test_mixed_values_stay_until_one_is_picked_for_all(inspector, document):
    document.selection.select(terminals=["T1", "T2"])
    editor = inspector.terminals.editors["link"]
    assert editor.placeholderText() == "(mixed)"
    user.click(editor)
    user.press("Tab")
    assert document.undo_stack.count() == 0
    user.fill(editor, "100")
    user.press("Down")
    user.press("Return")
    assert [t.link for t in document.project.terminals] == ["100M", "100M", "2M"]


def test_text_typed_for_one_node_never_lands_on_the_next(inspector, document):
    document.selection.select(sites=["S1"])
    user.fill(inspector.sites.editors["name"], "Albi")
    document.selection.select(sites=["S2"])
    user.press("Return")
    assert document.project.sites[1].name == ""


def test_tab_goes_through_the_fields_from_top_to_bottom(inspector, document):
    document.selection.select(sites=["S1"])
    editors = list(inspector.sites.editors.values())
    user.click(editors[0])
    for editor in editors[1:]:
        user.press("Tab")
        assert editor.hasFocus()


def test_a_node_stays_in_sight_under_a_new_id(inspector, document):
    document.selection.select(terminals=["T1"])
    user.fill(inspector.terminals.editors["id"], "Depot")
    user.press("Return")
    assert inspector.title.text() == "Terminal Depot"


def test_added_sections_stand_between_the_main_fields_and_the_rest(qtbot, inspector, document):
    inspector.add_section(section := QLabel("Equipment"))
    document.selection.select(sites=["S1"])
    qtbot.waitUntil(lambda: inspector.sites.main.y() < section.y() < inspector.sites.rest.y())


def test_terminals_are_pinned_to_the_selected_site_and_unpinned(inspector, document):
    document.selection.select(sites=["S2"], terminals=["T1", "T3"])
    assert inspector.title.text() == "1 site and 2 terminals"
    rule(inspector, "Pin 2 terminals to S2")
    assert [t.pinned_site for t in document.project.terminals] == ["S2", None, "S2"]
    rule(inspector, "Unpin 2 terminals")
    assert not any(t.pinned_site for t in document.project.terminals)


def test_a_quoted_price_outlives_a_bar(inspector, document):
    quoted = (Quote(terminal="T1", site="S1", per_year=900),)
    document.edit("Quote", document.project.replace(quotes=quoted))
    document.selection.select(sites=["S1", "S2"], terminals=["T1"])
    rule(inspector, "Bar 1 terminal from 2 sites")
    assert [quote.available for quote in document.project.quotes] == [False, False]
    rule(inspector, "Allow 2 barred pairs")
    assert document.project.quotes == quoted


@pytest.mark.parametrize(
    ("item", "text", "read", "expected"),
    [
        ("Limits", "1", lambda p: [s.max_routers for s in p.sites], [1, 1]),
        ("Pin to a site", "S2", lambda p: [t.pinned_site for t in p.terminals], ["S2", "S2", None]),
        ("Bar from sites", "S1", lambda p: [q.terminal for q in p.quotes], ["T1", "T2"]),
        ("Link reach", "45", lambda p: [link.max_km for link in p.links], [45, 45, None, None]),
    ],
)
def test_a_rule_is_set_for_the_whole_selection_in_one_step(
    qtbot, inspector, document, item, text, read, expected
):
    document.selection.select(sites=["S1", "S2"], terminals=["T1", "T2"])
    rule(inspector, item)
    dialog = user.open_dialog(qtbot)
    user.type_text(text)
    user.press("Tab")
    user.click(dialog.buttons.button(dialog.buttons.StandardButton.Ok))
    assert not dialog.isVisible()
    assert read(document.project) == expected
    assert document.undo_stack.count() == 1


def test_installing_a_router_everywhere_keeps_what_each_site_had(qtbot, inspector, document):
    owned = {"S1": {"installed": Installed(cards={"4x1G": 3})}}
    document.edit("Own", change_nodes(document.project, sites=owned))
    document.selection.select(sites=["S1", "S2"])
    rule(inspector, "Installed equipment")
    user.fill(user.open_dialog(qtbot).form.editors["routers:C"], "1")
    user.press("Return")
    assert [site.installed for site in document.project.sites] == [
        Installed(routers={"C": 1}, cards={"4x1G": 3}),
        Installed(routers={"C": 1}),
    ]


def test_no_label_of_a_sites_own_fields_is_cut_short(inspector, document):
    document.selection.select(sites=["S1"])
    labels = {label.text() for label in inspector.findChildren(QLabel)}
    assert {"Throughput limit (Mbps)", "Existing backhaul (Mbps)"} <= labels
