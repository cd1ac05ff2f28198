import random

import pytest
from msgspec.structs import replace

from accessnet_gui.core import solve
from accessnet_gui.core.costing.carry_over import CarryOver, repriced, why_invalid
from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.model.catalogue_edits import change_models, remove_models
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rule_edits import protect
from accessnet_gui.core.model.tariff_study import repriced as repriced_link
from accessnet_gui.core.model.zones import with_zones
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
def test_a_proof_that_is_kept_agrees_with_a_fresh_solve(seed):
    draw, result, kept = random.Random(seed), solve(rivals()), 0
    for _ in range(20):
        project = random_edit(draw, result.project)
        followed, fresh = CarryOver(result.project, project).followed(result), solve(project)
        if followed.project == project:
            kept += 1
            assert followed.status == fresh.status
            if plan := followed.plan:
                assert check_plan(project, plan.connections(), plan.equipment).cost == plan.cost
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
