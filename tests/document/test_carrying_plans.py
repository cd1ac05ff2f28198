"""What becomes of plans, proofs and scenarios when the project is edited."""

import random
from dataclasses import replace as replace_result

import pytest
from msgspec.structs import replace

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.comparison import standing
from accessnet_gui.core.files.project_file import (
    ProjectFile,
    decode_project_file,
    encode_project_file,
)
from accessnet_gui.core.model.catalogue_edits import change_models
from accessnet_gui.core.model.edits import add_site, add_terminal, change_nodes, remove_nodes
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.solvers.solve import solve
from accessnet_gui.core.whatif.scenario import Scenario
from accessnet_gui.document.storage import Storage
from tests.two_towns import BOTH_ENDS, MIDDLE, WEST_ONLY, result_of, two_towns


def site(site_id, **fields):
    return lambda project: change_nodes(project, sites={site_id: fields})


def terminal(terminal_id, **fields):
    return lambda project: change_nodes(project, terminals={terminal_id: fields})


def model(table, position, **fields):
    def edit(project):
        rows = list(getattr(project, table))
        rows[position] = replace(rows[position], **fields)
        return change_models(project, table, rows)

    return edit


def dearer_links(project):
    link = project.links[0]
    tariff = (replace(link.tariff[0], per_km_year=2 * link.tariff[0].per_km_year),)
    return model("links", 0, tariff=tariff)(project)


HARMLESS = {
    "project name": lambda project: project.replace(name="Other"),
    "currency": lambda project: project.replace(currency="GBP"),
    "site name": site("S1", name="Ouest"),
    "site id": site("S2", id="E"),
    "imported column": terminal("T1", name="School", extra={"pupils": "120"}),
    "terminal id": terminal("T2", id="007"),
    "link name": model("links", 0, id="E1"),
    "card name": model("cards", 0, id="Small"),
    "router name": model("routers", 0, id="Edge"),
    "unused link type": model("links", 3, max_km=5),
    "unused card": model("cards", 3, cost=1),
}
REPRICING = {
    "tariff": (dearer_links, 48_200),
    "horizon": (lambda project: project.replace(horizon_years=3), 49_300),
    "card price": (model("cards", 0, cost=1_000), 45_100),
    "rival router": (model("routers", 1, cost=1), 47_100),
    "closed site's price": (site("S3", opening_cost=0), 47_100),
    "required site": (site("S3", status="required"), 62_100),
    "new site": (lambda project: add_site(project, 1, 0), 47_100),
    "moved terminal": (terminal("T1", x=3), 47_650),
    "last terminal of a site": (lambda p: remove_nodes(p, terminals=["T3"]), 23_825),
}
RULING_OUT = {
    "new terminal": lambda project: add_terminal(project, 5, 0, "2M"),
    "other link type": terminal("T1", link="10M"),
    "pin": terminal("T1", pinned_site="S2"),
    "fewer ports": model("cards", 0, ports=1),
    "excluded site": site("S1", status="excluded"),
    "deleted site": lambda project: remove_nodes(project, sites=["S1"]),
}


@pytest.fixture
def storage(document):
    project = two_towns()
    proven = replace_result(
        result_of(project, "auto", BOTH_ENDS, lower_bound=47_100), status="optimal"
    )
    results = (
        proven,
        result_of(project, "sp", WEST_ONLY),
        result_of(project, "manual", MIDDLE, lower_bound=47_100),
    )
    longer = result_of(two_towns(horizon_years=5), "auto", BOTH_ENDS, lower_bound=51_500)
    storage = Storage(document)
    storage.open(ProjectFile(project, results, (Scenario("Five years", longer),)))
    yield storage
    storage.close()


def reopen(document):
    contents = decode_project_file(encode_project_file(document.contents()))
    assert not contents.warnings
    document.open(contents)


@pytest.mark.parametrize("edit", HARMLESS.values(), ids=HARMLESS)
def test_an_edit_that_cannot_change_a_plan_keeps_every_proof(document, storage, edit):
    results = document.results
    document.edit("Edit", edit(document.project))
    document.undo_stack.undo()
    assert (document.results, storage.edited) == (results, False)
    document.undo_stack.redo()
    for _ in range(2):
        assert all(map(document.is_current, document.results.values()))
        assert (document.shown.status, document.shown.lower_bound) == ("optimal", 47_100)
        assert document.scenarios[0].result.lower_bound == 51_500
        reopen(document)


def test_a_scenario_takes_the_new_names_and_keeps_its_assumptions(document, storage):
    for edit in ("project name", "site name", "site id", "card name"):
        document.edit("Edit", HARMLESS[edit](document.project))
    assert document.scenarios[0].result.project == document.project.replace(horizon_years=5)


@pytest.mark.parametrize(("edit", "total"), REPRICING.values(), ids=REPRICING)
def test_a_plan_that_is_still_valid_is_repriced_and_claims_nothing(document, storage, edit, total):
    document.edit("Edit", edit(document.project))
    for _ in range(2):
        assert document.current_plan.cost.total == total
        for result in (document.shown, document.results["manual"]):
            assert (result.status, result.lower_bound) == ("feasible", None)
            place = standing(result, document.results.values())
            assert (document.is_current(result), place.gap, place.saving) == (True, None, None)
        reopen(document)


def test_undo_and_typing_the_old_value_both_bring_the_proof_back(document, storage):
    before, proven = document.project, document.shown
    document.edit("Edit", dearer_links(before))
    document.undo_stack.undo()
    assert document.shown is proven
    document.undo_stack.redo()
    document.edit("Rename", document.project.replace(name="Other"))
    document.edit("Edit", before.replace(name="Other"))
    assert document.shown.status == "optimal"


@pytest.mark.parametrize("edit", RULING_OUT.values(), ids=RULING_OUT)
def test_a_plan_that_breaks_a_rule_stays_out_of_date(document, storage, edit):
    document.edit("Edit", edit(document.project))
    assert (document.current_plan, document.shown.plan.cost.total) == (None, 47_100)


def test_deleting_a_site_in_use_and_keeping_a_scenario_say_what_happened(document, storage):
    notices = []
    document.noticed.connect(notices.append)
    document.edit("Delete", remove_nodes(document.project, sites=["S3"]))
    document.edit("Pin", terminal("T1", pinned_site="S1")(document.project))
    document.edit_scenarios("Keep", [*document.scenarios, Scenario("Base", document.shown)])
    document.edit("Delete", remove_nodes(document.project, sites=["S1"]))
    assert notices == [
        "Kept “Base”. It is listed in the Scenarios tab, under the map.",
        "Deleted West, which served 2 terminals, along with 1 pin. Solve again, or undo.",
    ]


@pytest.mark.parametrize("seed", range(5))
def test_after_any_edits_a_current_plan_is_true_of_the_project(document, storage, seed):
    chance = random.Random(seed)
    edits = [*HARMLESS.values(), *(edit for edit, _ in REPRICING.values()), *RULING_OUT.values()]
    bounds_checked = 0
    for step in range(25):
        if step and chance.random() < 0.45:
            chance.choice([document.undo_stack.undo] * 3 + [document.undo_stack.redo])()
        else:
            try:
                edited = chance.choice(edits if step else [*HARMLESS.values()])(document.project)
            except (KeyError, InputError):  # It names a row that has gone.
                continue
            document.edit("Edit", edited)
        project = document.project
        for result in filter(document.is_current, (document.shown, *document.results.values())):
            plan = result.plan
            assert check_plan(project, plan.links.site, plan.equipment).cost == plan.cost
            if result.lower_bound is not None:
                assert result.lower_bound <= solve(project, "bc").plan.cost.total + 1e-6
                bounds_checked += 1
    assert bounds_checked
