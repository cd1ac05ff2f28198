"""Hand edits with backups, alternatives, a cap on sites, a budget and backhaul."""

import itertools
import random
from collections import Counter

import pytest

from accessnet_gui.core.costing.plan import Cost
from accessnet_gui.core.model.circuits import BACKUP, MAIN
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.rows import Quote
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.core.whatif.hand_edit import PlanEditor
from benchmarks.instances import instance
from tests.rival_services import protected, schools, with_rivals
from tests.samples import on_a_line


def editor_of(project):
    return PlanEditor(solve(project))


def links_of(edit, terminal_id):
    links = edit.apply().to_json()["links"]
    return [(link["link"], link["site"]) for link in links if link["terminal"] == terminal_id]


def test_a_backup_moves_and_its_main_link_stays():
    edit = editor_of(protected()).move("T1", "S4", BACKUP)
    assert edit.title == "Connect T1's backup to S4"
    assert edit.change == Cost(links=10 * 275, sites=15_000, routers=6_000, cards=2_000)
    assert links_of(edit, "T1") == [("2M", "S1"), ("2M", "S4")]


def test_closing_a_site_keeps_a_backup_out_of_its_main_link_s_zone():
    edit = editor_of(protected()).close("S3")
    assert links_of(edit, "T1") == [("2M", "S1"), ("2M", "S4")]


def test_an_opened_site_takes_no_backup_whose_main_link_is_in_its_zone():
    assert links_of(editor_of(protected()).open("S2"), "T1") == [("2M", "S1"), ("2M", "S3")]


@pytest.mark.parametrize(("km", "service"), [(5, "2M"), (10, "Radio")])
def test_a_moved_link_takes_the_service_that_is_cheapest_with_its_card(km, service):
    """Radio's link and card cost 3,500. Those of 2M cost 3,375 at 5 km, and 4,750 at 10."""
    editor = editor_of(with_rivals(on_a_line([0, km], [(0, "2M")])))
    assert links_of(editor.move("T1", "S2"), "T1") == [(service, "S2")]


RIVALS = with_rivals(on_a_line([0, 200], [(1, "2M"), (20, "2M")]))


def test_a_link_is_given_another_service_or_a_siteless_one():
    radio, sky = (editor_of(RIVALS).change_service("T1", link) for link in ("Radio", "Sky"))
    assert radio.change == Cost(links=500 - 275, cards=3_000)
    assert sky.change == Cost(links=30_000 - 275)
    assert links_of(sky, "T1") == [("Sky", None)]


def test_closing_a_site_may_use_a_siteless_service():
    edit = editor_of(RIVALS).close("S1")
    assert (links_of(edit, "T1"), edit.apply().plan.cost.total) == ([("Sky", None)], 60_000)


def test_at_the_cap_a_site_may_open_in_place_of_one_that_empties():
    editor = editor_of(on_a_line([0, 10], [(0, "2M")], max_open_sites=1))
    for edit in (editor.move("T1", "S2"), editor.close("S1"), editor.open("S2")):
        assert list(edit.apply().plan.equipment) == ["S2"]


def test_a_terminal_is_left_unserved_and_served_again_with_the_bound_carried():
    best = solve(schools(50_000))
    dropped = PlanEditor(best).leave_unserved("T2")
    assert (dropped.change.total, dropped.weight_change) == (-2_750, -20)
    manual = dropped.apply()
    assert (manual.status, manual.weight_bound, manual.lower_bound) == ("feasible", 70, None)
    served = PlanEditor(manual).serve("T2")
    assert (served.change.total, served.weight_change) == (2_750, 20)
    assert served.apply().status == "optimal"


def test_an_unserved_terminal_is_served_by_moving_it_to_a_site():
    manual = editor_of(schools(90_000)).leave_unserved("T2").apply()
    edit = PlanEditor(manual).move("T2", "S2")
    assert (edit.change.total, edit.weight_change) == (90 * 275, 20)


def test_an_opened_site_serves_the_unserved_while_the_money_lasts():
    manual = editor_of(schools(50_000)).leave_unserved("T3").apply()
    edit = PlanEditor(manual).open("S2")
    assert (edit.change.total, edit.weight_change) == (23_275, 40)


def test_closing_a_site_leaves_unserved_a_terminal_with_nowhere_to_go():
    barred = [Quote(terminal="T3", site="S1", available=False)]
    edit = editor_of(schools(50_000).replace(quotes=barred)).close("S2")
    assert (edit.weight_change, edit.apply().plan.unserved) == (-40, ("T3",))


def barring(**quote):
    return RIVALS.replace(quotes=[Quote(terminal="T1", available=False, **quote)])


CAPPED = on_a_line([0, 10], [(0, "2M"), (0, "2M"), (9, "2M")], max_open_sites=1)
ESSENTIAL = change_nodes(schools(50_000), terminals={"T1": {"essential": True}})
TWO_ZONES = change_nodes(protected(), sites={"S4": {"zone": "Coast"}})
SKY_BACKUP = change_nodes(RIVALS, terminals={"T1": {"backup_link": "Sky"}})


@pytest.mark.parametrize(
    ("project", "edit", "reason"),
    [
        (protected(), ("move", "T1", "S1", BACKUP), "T1's main link ends at S1. The two must"),
        (protected(), ("move", "T1", "S2", BACKUP), "ends at S1, in zone Coast like S2"),
        (TWO_ZONES, ("close", "S3"), "no other site outside the zone of its main link"),
        (SKY_BACKUP, ("change_service", "T1", "Sky"), "only one of the two may be siteless"),
        (SKY_BACKUP, ("move", "T1", "S2", BACKUP), "Sky links use no site"),
        (RIVALS, ("change_service", "T2", "Radio"), "20.0 km away, but Radio links reach 10.0"),
        (RIVALS, ("change_service", "T1", "10M"), "10M is not an alternative to 2M"),
        (barring(link="Sky"), ("change_service", "T1", "Sky"), "A quote bars Sky for T1"),
        (barring(link="Radio", site="S1"), ("change_service", "T1", "Radio"), "bars Radio links"),
        (RIVALS.replace(cards=RIVALS.cards[:-1]), ("change_service", "T1", "Radio"), "Radio ports"),
        (CAPPED, ("move", "T3", "S2"), "Opening S2 would pass the cap of 1 open site"),
        (CAPPED, ("open", "S2"), "Opening S2 would pass the cap of 1 open site"),
        (
            schools(49_000),
            ("serve", "T1"),
            "23,275 EUR more, .* 49,000 EUR by 22,300 EUR",
        ),
        (schools(49_100), ("change_service", "T1", "2M"), "T1 is unserved. Serve it first"),
        (schools(50_000), ("close", "S2"), "pass the budget of 50,000 EUR by 3,250 EUR"),
        (ESSENTIAL, ("leave_unserved", "T1"), "T1 is essential"),
        (RIVALS, ("leave_unserved", "T1"), "With no budget, every terminal must be served"),
    ],
)
def test_an_edit_that_breaks_a_rule_is_refused_naming_the_rule(project, edit, reason):
    verb, *arguments = edit
    with pytest.raises(InputError, match=reason):
        getattr(editor_of(project), verb)(*arguments)


def edits_by_verb(project):
    terminals, sites, roles = project.terminal_index, project.site_index, (MAIN, BACKUP)
    arguments = {
        "move": (terminals, sites, roles),
        "change_service": (terminals, project.link_index, roles),
        **dict.fromkeys(("open", "close"), (sites,)),
        **dict.fromkeys(("serve", "leave_unserved"), (terminals,)),
    }
    return {verb: list(itertools.product(*own)) for verb, own in arguments.items()}


@pytest.mark.parametrize("number", [1, 2, 3])
@pytest.mark.parametrize("kind", ["protected", "choices", "budget", "cap", "backhaul", "hubs"])
def test_a_run_of_edits_passes_the_checker_at_the_prices_shown(kind, number):
    project, chance = instance(f"v2/{kind}-{number}"), random.Random(number)
    result = solve(project, "sp")
    result = result if result.plan else solve(project)
    if result.plan is None:
        result = solve(project := project.replace(max_open_sites=None, budget=None))
    edits, made = edits_by_verb(project), Counter()
    for verb in list(edits) * 30:
        arguments = chance.choice(edits[verb])
        try:
            edit = getattr(PlanEditor(result), verb)(*arguments)
        except InputError:
            continue
        before, result = result.plan, edit.apply()
        change = result.plan.cost - before.cost
        assert change.by_part() == pytest.approx(edit.change.by_part(), abs=1e-6)
        assert result.plan.weight - before.weight == pytest.approx(edit.weight_change)
        if verb in ("open", "close"):
            assert (arguments[0] in result.plan.equipment) == (verb == "open")
        made[verb] += 1
    assert made.total() >= 5
