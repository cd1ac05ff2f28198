import random

import pytest
from msgspec.structs import replace

from accessnet_gui.core import solve
from accessnet_gui.core.costing.carry_over import CarryOver, repriced, why_invalid
from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.model.catalogue_edits import change_models, remove_models
from accessnet_gui.core.model.edits import change_nodes, remove_nodes
from accessnet_gui.core.model.rule_edits import protect
from accessnet_gui.core.model.tariff_study import repriced as repriced_link
from accessnet_gui.core.model.zones import with_zones
from tests.port_and_peak import HUBS, both_ends, port_and_peak
from tests.rivals import rivals


def link_edit(name, change):
    def edit(project):
        rows = [change(link) if link.id == name else link for link in project.links]
        return change_models(project, "links", rows)

    return edit


def setting(name, **fields):
    return link_edit(name, lambda link: replace(link, **fields))


def terminal_edit(name, **fields):
    return lambda project: change_nodes(project, terminals={name: fields})


def keeps_proof(project, edit):
    after = edit(project)
    return CarryOver(project, after).followed(solve(project)).project is after


def one_zone(project):
    return with_zones(project, {"S1": "Town", "S2": "Town"})


def test_zones_matter_only_with_backups_and_their_names_never():
    assert keeps_proof(protect(rivals(), ["T1"], None), one_zone)
    assert not keeps_proof(rivals(), one_zone)
    assert keeps_proof(rivals(), lambda p: with_zones(p, {"S1": "Alone"}))
    assert keeps_proof(one_zone(rivals()), lambda p: with_zones(p, {"S1": "City", "S2": "City"}))


@pytest.mark.parametrize("fields", [{"weight": 9}, {"essential": True}])
def test_weights_and_essential_matter_only_under_a_budget(fields):
    assert keeps_proof(rivals(), terminal_edit("T2", **fields))
    assert not keeps_proof(rivals(budget=10_000), terminal_edit("T2", **fields))


def test_an_alternatives_tariff_matters_but_not_its_name_its_order_or_its_own_alternatives():
    assert not keeps_proof(rivals(), link_edit("Satellite", lambda k: repriced_link(k, 2)))
    assert keeps_proof(rivals(), setting("Satellite", id="LEO"))
    assert keeps_proof(rivals(), setting("Fibre", alternatives=("Satellite", "Radio")))
    assert keeps_proof(rivals(), setting("Satellite", alternatives=("10M",)))


def test_a_plan_keeps_its_link_types_when_an_unused_one_before_them_goes():
    result = solve(rivals())
    after = remove_models(result.project, "links", ["10M"], {})
    followed = CarryOver(result.project, after).followed(result)
    assert followed.project is after
    assert followed.to_json() == result.to_json()


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        # Two sites at 23,000; 100 and 1,000 for T1; 600 for T2; 4,000 for T3.
        (lambda p: p.replace(budget=50_000), "It is 1,700 EUR over the budget."),
        (lambda p: p.replace(max_open_sites=1), "It opens 2 sites, over the cap of 1."),
        (one_zone, "Both of T1's links end in one zone."),
        (terminal_edit("T2", backup_link="Radio"), "It has no backup link for T2."),
        (
            lambda p: protect(p.replace(budget=1e6), ["T2"], "Radio"),
            "It has no backup link for T2.",
        ),
        (
            setting("Fibre", alternatives=()),
            "It gives Satellite in place of Fibre, which does not have that alternative.",
        ),
        (
            lambda p: remove_models(p.replace(budget=1e6), "links", ["Satellite"], {}),
            "It uses Satellite links, which the project no longer has.",
        ),
    ],
)
def test_a_plan_that_an_edit_rules_out_says_why(edit, reason):
    result = solve(terminal_edit("T1", pinned_site="S1")(rivals()))
    assert why_invalid(result, edit(result.project)) == reason


def test_a_plan_sheds_a_backup_that_is_no_longer_asked_for():
    result = solve(rivals())
    again = repriced(result, protect(result.project, ["T1"], None))
    assert (again.repriced, again.lower_bound, len(again.plan.links)) == (True, None, 3)


def row_edit(table, at=0, **fields):
    def edit(project):
        rows = list(getattr(project, table))
        rows[at] = replace(rows[at], **fields)
        return project.replace(**{table: rows})

    return edit


def follows(project, edit):
    after = edit(project)
    result = both_ends(project) if project.hubs else both_ends(project, (), ())
    return CarryOver(project, after).followed(result).project is after


def test_uplinks_follow_the_new_names_of_their_site_their_hub_and_their_type():
    result = both_ends(port_and_peak())
    for table in ("sites", "hubs", "uplinks"):
        after = row_edit(table, id=f"New {table}")(result.project)
        result = CarryOver(result.project, after).followed(result)
        assert result.project is after
    assert result.plan.uplinks == {
        "New sites": (("New hubs", "New uplinks", 1),),
        "S2": (("H2", "New uplinks", 1),),
    }


@pytest.mark.parametrize(
    ("edit", "bears_on_limits"),
    [
        (lambda p: p.replace(contention=2), True),
        (setting("2M", mbps=1), True),
        (lambda p: p.replace(hubs_per_site=2), False),
        (row_edit("uplinks", max_km=500), False),
    ],
)
def test_the_terms_of_backhaul_matter_only_where_there_is_some(edit, bears_on_limits):
    plain = port_and_peak(hubs=())
    assert follows(plain, edit)
    assert follows(row_edit("sites", uplink_mbps=9)(plain), edit) != bears_on_limits
    assert not follows(port_and_peak(), edit)


@pytest.mark.parametrize(
    ("edit", "backhaul"),
    [
        (row_edit("hubs", x=-30), 6_000),
        (lambda p: p.replace(hubs=()), 0),
        (lambda p: remove_nodes(p, terminals=["T3"]), 1_500),
        (
            lambda p: remove_nodes(row_edit("sites", 1, status="required")(p), terminals=["T3"]),
            1_500,
        ),
    ],
)
def test_uplinks_are_priced_again_and_an_emptied_site_loses_its_own(edit, backhaul):
    result = both_ends(port_and_peak())
    assert repriced(result, edit(result.project)).plan.cost.backhaul == backhaul


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (lambda p: p.replace(hubs=p.hubs[1:]), "It uses hub Port, which the project no longer"),
        (lambda p: p.replace(uplinks=()), "It uses 4M uplinks, which the project no longer"),
        (lambda p: p.replace(contention=0.5), "West has too little backhaul for 8 Mbps."),
        (lambda p: p.replace(hubs_per_site=2), "West has too little backhaul"),
        (row_edit("uplinks", max_km=15), "East may not have a 4M uplink to"),
    ],
)
def test_a_plan_whose_uplinks_an_edit_rules_out_says_why(edit, reason):
    result = both_ends(port_and_peak())
    assert why_invalid(result, edit(result.project)).startswith(reason)


def random_backhaul_edit(draw, project):
    def renamed(table):
        rows = getattr(project, table)
        return row_edit(table, id=rows[0].id + "'") if rows else lambda p: p

    edits = [
        *map(renamed, ("sites", "hubs", "uplinks")),
        lambda p: p.replace(hubs=draw.sample(HUBS, draw.randint(0, 2))),
        lambda p: p.replace(contention=draw.choice([0.5, 1, 3])),
        lambda p: p.replace(hubs_per_site=draw.choice([1, 1, 2])),
        row_edit("uplinks", mbps=draw.choice([2, 4, 6])),
        row_edit("sites", draw.randrange(3), uplink_mbps=draw.choice([None, None, 2, 4])),
        setting("2M", mbps=draw.choice([1, 2, 3])),
    ]
    return draw.choice(edits)(project)


def random_edit(draw, project):
    terminal, link = draw.choice(project.terminals).id, draw.choice(project.links[-3:]).id
    names = [each.id for each in project.links[-3:]]
    edits = [
        lambda p: with_zones(p, {s.id: draw.choice(["A", "B", None]) for s in p.sites}),
        lambda p: protect(p, [terminal], draw.choice([None, None, link])),
        terminal_edit(terminal, weight=draw.randint(0, 9)),
        terminal_edit(terminal, essential=draw.random() < 0.5),
        terminal_edit(terminal, link=link),
        lambda p: p.replace(budget=draw.choice([None, None, 9_000, 30_000])),
        lambda p: p.replace(max_open_sites=draw.choice([None, 1, 2])),
        setting(link, id=link + "'"),
        setting(link, alternatives=tuple(draw.sample(names, draw.randint(0, 2)))),
        link_edit(link, lambda each: repriced_link(each, draw.choice([0.2, 5]))),
        lambda p: remove_models(p, "links", [k.id for k in p.links[:-3][:1]], {}),
    ]
    return draw.choice(edits)(project)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    ("start", "edit"), [(rivals, random_edit), (port_and_peak, random_backhaul_edit)]
)
def test_a_proof_that_is_kept_agrees_with_a_fresh_solve(start, edit, seed):
    draw, result, kept = random.Random(seed), solve(start()), 0
    for _ in range(20):
        project = edit(draw, result.project)
        followed, fresh = CarryOver(result.project, project).followed(result), solve(project)
        if followed.project == project:
            kept += 1
            assert followed.status == fresh.status
            if plan := followed.plan:
                checked = check_plan(project, plan.connections(), plan.equipment, plan.uplinks)
                assert checked.cost == plan.cost
                if project.budget is None:
                    assert plan.cost.total == pytest.approx(fresh.plan.cost.total, rel=1e-4)
                else:
                    assert plan.weight == fresh.plan.weight
        elif followed.plan and not why_invalid(followed, project):
            again = repriced(followed, project)
            assert again.gap is None
            assert again.plan.weight <= fresh.plan.weight
            assert project.budget or again.plan.cost.total >= fresh.lower_bound - 1e-6
        result = fresh
    assert 0 < kept < 20
