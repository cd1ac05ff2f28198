import itertools
from contextlib import suppress

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from msgspec.structs import replace

from accessnet_gui.core.costing.plan import Cost
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.rows import Installed, Quote
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.core.whatif.hand_edit import PlanEditor
from tests.samples import on_a_line

# S1 has one full card; S2 has one terminal; S3 is closed.
LINE = on_a_line([0, 10, 30], [(1, "2M")] * 16 + [(9, "2M")])


def editor_of(project):
    return PlanEditor(solve(project, "nsa"))


def sites_of(edit):
    return {circuit: offer.site for circuit, offer in edit.moves.items()}


def test_a_seventeenth_terminal_adds_a_card_and_its_emptied_site_closes():
    edit = editor_of(LINE).move("T17", "S1")
    assert edit.change == Cost(links=8 * 275, sites=-15_000, routers=-6_000, cards=0)
    assert edit.consequences() == ["1 more 16x2M card at S1", "S2 closes"]


def test_a_link_that_the_terminal_does_not_have_cannot_be_moved():
    with pytest.raises(InputError, match="T17 has no such link"):
        editor_of(LINE).move("T17", "S1", role=1)


def test_an_applied_edit_is_a_manual_result_that_keeps_the_bound():
    best = solve(LINE, "bc")
    manual = PlanEditor(best).move("T17", "S3").apply()
    assert (manual.method, manual.status) == ("manual", "feasible")
    assert manual.plan.assignment["T17"] == "S3"
    assert manual.lower_bound == best.lower_bound
    assert PlanEditor(manual).move("T17", "S1").apply().status == "optimal"


def test_closing_a_site_moves_its_terminals_only():
    edit = editor_of(LINE).close("S2")
    assert sites_of(edit) == {16: 0}
    assert list(edit.apply().plan.equipment) == ["S1"]


def test_closing_the_only_open_site_opens_another():
    manual = PlanEditor(solve(LINE, "bc")).close("S1").apply()
    assert list(manual.plan.equipment) == ["S2"]


def test_a_closed_neighbour_stands_in_when_only_its_terminals_together_pay_for_it():
    project = on_a_line([0, 1, 50], [(0, "2M")] * 4 + [(50, "2M")])
    assert list(editor_of(project).close("S1").apply().plan.equipment) == ["S2", "S3"]


def test_an_opened_site_takes_the_terminals_that_gain():
    project = on_a_line([0, 10], [(1, "2M"), (1, "2M"), (1, "2M"), (8, "2M"), (9, "2M")])
    edit = PlanEditor(solve(project, "mcca")).open("S2")
    assert sites_of(edit) == {3: 1, 4: 1}
    assert edit.change == Cost(links=-14 * 275, sites=15_000, routers=6_000, cards=2_000)


def test_an_opened_site_leaves_a_terminal_that_is_not_worth_a_card():
    project = on_a_line([0, 10], [(1, "10M")] * 3 + [(5.5, "10M"), (9, "2M")])
    assert sites_of(PlanEditor(solve(project, "mcca")).open("S2")) == {4: 1}


def with_reach(km):
    return LINE.replace(links=[replace(link, max_km=km) for link in LINE.links])


def with_site(site_id, **fields):
    return change_nodes(LINE, sites={site_id: fields})


PINNED = change_nodes(LINE, terminals={"T17": {"pinned_site": "S2"}})
BARRED = LINE.replace(quotes=[Quote(terminal="T17", site="S1", available=False)])


@pytest.mark.parametrize(
    ("project", "edit", "reason"),
    [
        (PINNED, ("move", "T17", "S1"), "T17 is pinned to S2"),
        (BARRED, ("move", "T17", "S1"), "A quote bars T17 from S1"),
        (with_reach(5), ("move", "T17", "S1"), "9.0 km away, but 2M links reach 5.0 km"),
        (with_site("S1", max_mbps=32), ("move", "T17", "S1"), "S1 has no room"),
        (with_site("S3", status="excluded"), ("move", "T17", "S3"), "S3 is excluded"),
        (with_site("S3", status="excluded"), ("open", "S3"), "S3 is excluded"),
        (with_site("S2", status="required"), ("close", "S2"), "S2 is required"),
        (PINNED, ("close", "S2"), "T17 is pinned to S2"),
        (with_reach(5), ("close", "S2"), "T17 has no other site"),
        (with_reach(5), ("open", "S3"), "No terminal can connect to S3"),
    ],
)
def test_an_edit_that_breaks_a_rule_is_refused_naming_the_rule(project, edit, reason):
    verb, *ids = edit
    with pytest.raises(InputError, match=reason):
        getattr(editor_of(project), verb)(*ids)


KM = st.integers(0, 40)
SITE_RULES = st.fixed_dictionaries(
    {},
    optional={
        "status": st.sampled_from(["candidate", "required", "excluded"]),
        "per_year": st.just(700),
        "max_routers": st.integers(0, 2),
        "max_mbps": st.sampled_from([32, 200, 1000]),
        "installed": st.just(Installed(routers={"A": 1}, cards={"16x2M": 1})),
    },
)


@given(
    sites=st.lists(st.tuples(KM, SITE_RULES), min_size=2, max_size=4),
    terminals=st.lists(
        st.tuples(KM, st.sampled_from(["2M", "10M", "100M"])), min_size=1, max_size=5
    ),
)
def test_every_allowed_edit_passes_the_checker_at_the_price_shown(sites, terminals):
    project = on_a_line([km for km, _ in sites], terminals, horizon_years=4, discount_rate=0.05)
    project = change_nodes(project, sites={f"S{n}": s[1] for n, s in enumerate(sites, 1)})
    result = solve(project, "bc")
    assume(result.plan)
    editor, edits = PlanEditor(result), []
    moves = itertools.product(["move"], project.terminal_index, project.site_index)
    for verb, *ids in (*moves, *itertools.product(["open", "close"], project.site_index)):
        with suppress(InputError):
            edits.append((verb, ids[-1], getattr(editor, verb)(*ids)))
    assume(edits)  # Hypothesis fails the test if too few examples are left.
    for verb, site_id, edit in edits:
        plan = edit.apply().plan
        change = plan.cost - result.plan.cost
        assert change.by_part() == pytest.approx(edit.change.by_part(), abs=1e-6)
        assert (site_id in plan.equipment) == (verb != "close")
