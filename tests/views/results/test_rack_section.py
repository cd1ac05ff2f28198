import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLabel

from accessnet_gui.core.costing.plan import FittedRouter
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.edits import add_terminal
from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS
from accessnet_gui.views.results.meter import Meter
from accessnet_gui.views.results.rack_drawing import RouterDrawing
from accessnet_gui.views.results.rack_section import RackSection
from tests.two_towns import WEST_ONLY, plan_of


@pytest.fixture
def rack(solved, qtbot):
    rack = RackSection(solved)
    qtbot.addWidget(rack)
    rack.resize(300, 300)
    return rack


def in_sight(rack, kind):
    return [widget for widget in rack.findChildren(kind) if widget.isVisible()]


def test_a_selected_site_shows_its_routers_and_their_use(rack, solved):
    assert not rack.isVisible()
    solved.selection.select(sites=["S1"])
    assert [drawing.caption for drawing in in_sight(rack, RouterDrawing)] == ["Router A"]
    meters = [meter.text for meter in in_sight(rack, Meter)]
    assert meters == ["2 of 16", "1 of 12", "32 Mbps of 384 Mbps"]
    solved.selection.select(sites=["S1", "S2"])
    assert not rack.isVisible()


def test_routers_fitted_alike_are_drawn_once_with_a_block_for_each_card(rack, solved):
    plan = plan_of(solved.project, WEST_ONLY, (FittedRouter("A", {"16x2M": 3}),) * 2)
    solved.show(Result(solved.project, "manual", "feasible", 0, plan))
    solved.selection.select(sites=["S1"])
    (drawing,) = in_sight(rack, RouterDrawing)
    assert drawing.caption == "2 × Router A"
    image, card = drawing.grab().toImage(), QColor(CATEGORY_COLOURS[0])
    line = [image.pixelColor(x, image.height() - 15) == card for x in range(image.width())]
    assert sum(line[x] and not line[x - 1] for x in range(len(line))) == 3


def test_a_closed_site_says_so(rack, solved):
    solved.selection.select(sites=["S3"])
    assert "In this plan the site is closed." in [label.text() for label in in_sight(rack, QLabel)]


def test_an_edit_marks_the_drawing_out_of_date(rack, solved):
    solved.selection.select(sites=["S1"])
    solved.edit("Add", add_terminal(solved.project, 5, 0, "2M"))
    assert rack.title.text() == "Equipment (out of date)"
