import pytest

from accessnet_gui.core.basemap import symbology as styles
from accessnet_gui.core.basemap.legend_entries import legend_entries
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.symbology import NEUTRAL, PLAIN_LINK, LineStyle, Symbology
from accessnet_gui.core.model import edits
from accessnet_gui.core.model.circuits import NO_SITE
from tests.samples import on_a_line
from tests.views.map.plans import plan_of, relinked

DASHED = LineStyle("Second link", dashes=(4, 3))


@pytest.fixture
def plan(monkeypatch):
    monkeypatch.setattr(styles, "LINK_STYLES", (PLAIN_LINK, DASHED))
    return plan_of(on_a_line([0, 50, 100], [(1, "2M"), (51, "2M"), (99, "1G")]), [0, 1, 2])


def legend(plan, **options):
    return [entry.text for entry in legend_entries(Symbology(Scene(plan.project, plan), **options))]


def test_each_link_has_its_own_stroke_and_a_terminal_the_colour_of_its_main_one(plan):
    plan = relinked(plan, (0, 0, 0, 0), (0, 1, 0, 2), (2, 0, 0, NO_SITE))
    shown = Symbology(Scene(plan.project, plan))
    west, _, east = shown.site_colour
    strokes = [shown.strokes[number] for number in shown.link_stroke]
    assert strokes == [(PLAIN_LINK, west), (DASHED, east), (PLAIN_LINK, NEUTRAL)]
    assert shown.terminal_colour.tolist() == [west, NEUTRAL, NEUTRAL]
    assert shown.scene.link_segments.lines.tolist() == [0, 1]
    assert shown.scene.load.tolist() == [1, 0, 1]


@pytest.mark.parametrize("printed", [False, True])
def test_a_line_style_is_in_the_legend_only_while_a_link_has_it(plan, printed):
    assert DASHED.caption not in legend(plan, printed=printed)
    assert DASHED.caption in legend(relinked(plan, (0, 0, 0, 0), (0, 1, 0, 2)), printed=printed)


def test_by_rate_a_link_has_the_colour_of_the_type_that_it_got(plan):
    shown = Symbology(Scene(plan.project, relinked(plan, (0, 0, 1, 0))), by_rate=True)
    assert (shown.link_colour[0], shown.terminal_colour[0]) == (1, 0)


def test_an_old_plan_keeps_a_link_that_needs_no_site_and_drops_one_whose_site_went(plan):
    plan = relinked(plan, (0, 0, 0, 0), (1, 0, 0, NO_SITE), (2, 0, 0, 2))
    links = Scene(edits.remove_nodes(plan.project, sites=["S1"]), plan).links
    assert (links.terminal.tolist(), links.site.tolist()) == ([1, 2], [NO_SITE, 1])
