"""The manual, the mark of the keyboard's focus, and what the window says of a command."""

import re
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, QRect, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QStyle, QStyleOptionButton

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.system.resources import manual_path
from accessnet_gui.views.manual.manual_window import ManualWindow
from accessnet_gui.views.manual.page_layout import PICTURE_WIDTH, anchor_of
from accessnet_gui.views.window.appearance import apply_theme
from accessnet_gui.views.window.outlined_fusion import OutlinedFusion
from tests.two_towns import BOTH_ENDS, result_of, two_towns


@pytest.fixture
def manual(user):
    user.press("Shift+F1")
    return user.window.findChild(ManualWindow)


@pytest.fixture(params=["light", "dark"])
def theme(request, qapp):
    apply_theme(request.param)
    yield request.param
    apply_theme("system")


def open_solved(user):
    project = two_towns()
    user.window.workspace.storage.open(
        ProjectFile(project, (result_of(project, "auto", BOTH_ENDS),))
    )


def test_every_link_and_picture_of_the_manual_leads_somewhere(manual):
    view, anchors, wanted = manual.view, {}, []
    for page in manual_path().glob("*.md"):
        view.follow(QUrl.fromLocalFile(page))
        html = view.toHtml()
        anchors[page] = set(re.findall(r'<a name="([^"]+)"', html))
        wanted += [view.source().resolved(QUrl(to)) for to in re.findall(r'href="([^"]+)"', html)]
        for picture in re.findall(r'<img src="([^"]+)"', html):
            image = view.document().resource(2, QUrl(picture))
            assert 0 < image.deviceIndependentSize().width() <= PICTURE_WIDTH
    local = [url for url in wanted if url.isLocalFile()]
    assert len(local) > 20
    for url in local:
        path = Path(url.toLocalFile())
        assert path.exists(), url
        assert not url.fragment() or url.fragment() in anchors[path], url


def test_the_manual_is_searched_and_a_link_followed_and_retraced(user, manual):
    assert manual.contents.selectedItems()[0].text() == "Concepts"
    user.type_into(manual.search, "dask scheduler")
    assert (manual.view.path.name, manual.found.text()) == ("what-if.md", "Found on 1 page")
    manual.view.anchorClicked.emit(QUrl("comparing.md#adopting-a-plan"))
    assert manual.contents.currentItem().text() == "Reading and comparing plans"
    assert manual.view.verticalScrollBar().value() > 0
    user.click(manual.back)
    assert manual.view.path.name == "what-if.md"


def test_the_readme_lists_every_page_and_no_picture_is_left_unused():
    docs = manual_path()
    readme = (docs.parent / "README.md").read_text("utf-8")
    pages = {page.name: page.read_text("utf-8") for page in docs.glob("*.md")}
    assert set(re.findall(r"\(docs/([\w-]+\.md)", readme)) == set(pages)
    for name, anchor in re.findall(r"\(docs/([\w-]+\.md)#([\w-]+)", readme):
        assert anchor in map(anchor_of, re.findall(r"^#+ (.*)", pages[name], re.MULTILINE))
    shown = set(re.findall(r"images/([\w.-]+)\)", "".join(pages.values())))
    assert shown == {picture.name for picture in (docs / "images").iterdir()}


def test_the_manuals_sample_can_be_saved(user, manual, tmp_path):
    manual.view.anchorClicked.emit(QUrl("samples/branches.csv"))
    user.choose_file(tmp_path / "mine.csv")
    assert (tmp_path / "mine.csv").read_bytes().startswith(b"Name,")


def test_each_control_that_tab_reaches_is_ringed_until_the_mouse_takes_over(user, theme):
    open_solved(user)
    window, marker = user.window, user.window.menus.focus_marker
    kinds = set()
    for _ in range(32):
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
        control, ring = QApplication.focusWidget(), marker.ring
        assert QRect(control.mapTo(window, QPoint()), control.size()).intersects(ring.geometry())
        edge = window.grab(ring.geometry()).toImage().pixelColor(0, 0)
        assert abs(edge.lightness() - window.palette().window().color().lightness()) > 100
        kinds.add(type(control).__name__)
    assert len(kinds) >= 6
    box = window.panels.terminals.filter
    QTest.mouseClick(
        window.windowHandle(), Qt.MouseButton.LeftButton, pos=box.mapTo(window, box.rect().center())
    )
    assert (box.hasFocus(), marker.ring) == (True, None)


@pytest.mark.parametrize("element", ["CheckBox", "ItemViewItemCheck", "RadioButton"])
def test_an_unticked_box_stands_out_from_its_ground(theme, element):
    option = QStyleOptionButton()
    option.rect, option.palette = QRect(0, 0, 14, 14), QApplication.palette()
    option.state = QStyle.StateFlag.State_Enabled | QStyle.StateFlag.State_Off
    image, ground = QImage(14, 14, QImage.Format.Format_RGB32), option.palette.base().color()
    image.fill(ground)
    with QPainter(image) as painter:
        primitive = getattr(QStyle.PrimitiveElement, f"PE_Indicator{element}")
        OutlinedFusion().drawPrimitive(primitive, option, painter)
    shades = [QColor(image.pixel(x, 7)).lightness() for x in range(14)]
    assert max(abs(shade - ground.lightness()) for shade in shades) > 60


def test_the_toolbars_stop_ends_a_sweep(user, monkeypatch):
    started = threading.Event()

    def endless(project, method, _, *, stop, start=None):
        started.set()
        stop.wait(60)
        return Result(project, method, "no_plan", 0)

    monkeypatch.setattr("accessnet_gui.core.whatif.sweep.solve", endless)
    open_solved(user)
    user.press("Ctrl+4")
    panel = user.window.panels.what_if
    user.click(panel.run_button)
    user.wait_until(started.is_set)
    user.click_tool("Stop")
    user.wait_until(lambda: panel.status.text().startswith("Stopped after"))
    assert not user.window.menus.solves.stop.isEnabled()


@pytest.mark.parametrize(("go_to", "delete"), [("Ctrl+1", "Del"), ("Alt+2", "Ctrl+Del")])
def test_deleting_a_site_in_use_says_so_until_it_is_undone(user, go_to, delete):
    open_solved(user)
    user.press(go_to)
    user.document.selection.select(sites=["S1"])
    user.press(delete)
    assert user.window.status.currentMessage().startswith("Deleted West, which served 2 terminals")
    user.press("Ctrl+Z")
    assert user.window.status.currentMessage() == ""


def test_solving_an_empty_project_says_what_to_add(user):
    user.press("F5")
    assert "Add or import terminals" in user.window.status.currentMessage()
    assert user.document.results == {}


def test_going_back_to_a_scenario_keeps_the_names_given_since(user):
    open_solved(user)
    document, scenarios = user.document, user.window.panels.scenarios
    user.press("Alt+5")
    user.click(scenarios.keep_button)
    user.dialog(QDialog).accept()
    document.edit("Horizon", document.project.replace(horizon_years=5))
    document.edit("Rename", change_nodes(document.project, sites={"S1": {"name": "Ouest"}}))
    user.wait_until(lambda: scenarios.table.selected_rows() == list(document.scenarios))
    user.click(scenarios.go_back_button)
    user.answer("Just go back")
    assert (document.project.horizon_years, document.project.sites[0].name) == (1, "Ouest")
    assert document.shown is document.scenarios[0].result
    user.press("Ctrl+Z")
    assert (document.shown.repriced, document.current_plan.cost.total) == (True, 51_500)
