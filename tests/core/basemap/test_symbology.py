import pytest
from msgspec.structs import replace

from accessnet_gui.core.basemap import terminal_shapes as shapes
from accessnet_gui.core.basemap.bans import Ban, list_bans
from accessnet_gui.core.basemap.legend_entries import legend_entries
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.symbology import NEUTRAL, Symbology
from accessnet_gui.core.model import edits
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.rows import Link, Quote
from tests.samples import on_a_line
from tests.views.map.plans import mixed_plan, plan_of


@pytest.fixture
def plan():
    return mixed_plan()


def legend(scene, **options):
    return [entry.text for entry in legend_entries(Symbology(scene, **options))]


def shaped(scene):
    found = Symbology(scene).terminal_shapes
    return {shape: [f"T{n + 1}" for n in flags.nonzero()[0]] for shape, flags in found.items()}


def shown(scene):
    """Each link's terminal, role and type."""
    project, links = scene.project, scene.links
    rows = zip(links.terminal, links.role, links.link, strict=True)
    return [(project.terminals[t].id, role, project.links[link].id) for t, role, link in rows]


def changed(project, table, id, **fields):
    rows = [replace(row, **fields) if row.id == id else row for row in getattr(project, table)]
    return project.replace(**{table: rows})


def test_by_site_a_backup_is_dashed_in_the_colour_of_its_own_site(plan):
    symbology = Symbology(Scene(plan.project, plan), by_type=False)
    west, east, _ = symbology.site_colour
    strokes = [symbology.strokes[number] for number in symbology.link_stroke]
    assert [(bool(line.dashes), colour) for line, colour in strokes[:2]] == [
        (False, west),
        (True, east),
    ]
    assert symbology.terminal_colour.tolist() == [west, west, NEUTRAL, NEUTRAL, east]
    assert symbology.scene.link_segments.lines.tolist() == [0, 1, 2, 4]


def test_with_a_choice_of_services_colour_tells_the_one_given(plan):
    symbology = Symbology(Scene(plan.project, plan))
    entries = [entry for entry in legend_entries(symbology) if entry.symbol == "terminal"]
    colours = {entry.text.split(",")[0]: entry.colour for entry in entries}
    assert list(colours) == ["2M", "10M", "Radio", "Satellite"]  # Only the unserved T4 asks for 1G.
    assert len(set(colours.values())) == 4
    assert symbology.terminal_colour[:3].tolist() == [
        colours[name] for name in ("10M", "Radio", "Satellite")
    ]


def test_services_on_offer_get_the_first_colours_however_long_the_catalogue(plan):
    spare = [Link(id=f"Spare {n}", mbps=3, port="2M", tariff=()) for n in range(11)]
    project = plan.project.replace(links=[*plan.project.links, *spare])
    colours = Symbology(Scene(project)).type_colour
    offered = [project.link_index[name] for name in ("2M", "10M", "Radio", "Satellite", "1G")]
    assert colours[offered].tolist() == [0, 1, 2, 3, 4]


def test_shapes_tell_how_each_terminal_is_served(plan):
    assert shaped(Scene(plan.project, plan)) == {
        shapes.DOT: ["T1", "T5"],
        shapes.ALTERNATIVE: ["T2"],
        shapes.SITELESS: ["T3"],
        shapes.UNSERVED_CROSS: ["T4"],
        shapes.PROTECTED: ["T1"],
        shapes.SITELESS_BACKUP: ["T5"],
        shapes.ESSENTIAL: ["T1"],
    }


def test_with_no_plan_protection_shows_and_nobody_is_unserved(plan):
    found = shaped(Scene(plan.project))
    assert (found[shapes.PROTECTED], len(found[shapes.DOT])) == (["T1"], 5)
    assert "Backup link" not in legend(Scene(plan.project))


@pytest.mark.parametrize("printed", [False, True])
def test_the_legend_lists_only_what_is_in_use(plan, printed):
    new = {"Backup link", "Protected terminal", "Needs no site", "Unserved terminal"}
    assert new <= set(legend(Scene(plan.project, plan), printed=printed))
    plain = plan_of(on_a_line([0], [(1, "2M")]), [0])
    texts = legend(Scene(plain.project, plain), printed=printed)
    assert texts == [
        "Open site",
        "Closed site",
        *["Link, in its site's colour"] * printed,
        "2 Mbps",
    ]


def test_an_old_plan_keeps_its_services_and_drops_the_links_of_a_site_that_went(plan):
    scene = Scene(edits.remove_nodes(plan.project, sites=["S2"], terminals=["T1"]), plan)
    assert shown(scene) == [("T2", 0, "Radio"), ("T3", 0, "Satellite"), ("T5", 1, "Satellite")]
    assert scene.unserved.tolist() == [False, False, True, False]


def test_an_old_plan_loses_a_backup_that_was_taken_off_and_gains_no_line_for_a_new_one(plan):
    project = changed(plan.project, "terminals", "T1", backup_link=None)
    scene = Scene(changed(project, "terminals", "T2", backup_link="2M"), plan)
    assert [row for row in shown(scene) if row[1]] == [("T5", 1, "Satellite")]
    assert shaped(scene)[shapes.PROTECTED] == ["T2"]


def test_an_old_plan_shows_no_service_that_is_no_longer_on_offer(plan):
    scene = Scene(changed(plan.project, "links", "10M", alternatives=()), plan)
    assert [row for row in shown(scene) if row[0] in ("T2", "T3")] == [("T2", 0, "10M")]


def test_nobody_stays_unserved_once_the_budget_goes_or_they_become_essential(plan):
    assert not Scene(plan.project.replace(budget=None), plan).unserved.any()
    assert not Scene(changed(plan.project, "terminals", "T4", essential=True), plan).unserved.any()


def test_a_pair_is_wholly_barred_only_when_no_type_on_offer_is_left(plan):
    def bans(*barred):
        quotes = [Quote(terminal=t, site=s, link=link, available=False) for t, s, link in barred]
        return list_bans(plan.project.replace(quotes=quotes))

    assert bans(("T2", "S1", None)) == [Ban(1, 0)]
    assert bans(("T2", "S1", "Radio")) == [Ban(1, 0, ("Radio",))]
    assert bans(("T2", "S1", "Radio"), ("T2", "S1", "10M")) == [Ban(1, 0)]
    assert bans(("T1", "S1", "Radio"), ("T1", "S1", "10M")) == [Ban(0, 0, ("10M", "Radio"))]
    assert bans(("T2", None, "Satellite")) == [Ban(1, NO_SITE, ("Satellite",))]
    assert bans(("T2", "S1", "1G")) == []
