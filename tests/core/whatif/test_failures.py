import random
from collections import Counter

import numpy as np
import pytest

from accessnet_gui.core import Band, Card, Link, Project, Router, Site, Terminal
from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import Connections, FittedRouter
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.circuits import NO_SITE, UNSERVED
from accessnet_gui.core.whatif.failure_table import describe_ranking, failure_columns
from accessnet_gui.core.whatif.failures import (
    Failure,
    analyse_failures,
    single_failures,
    without_repeats,
)
from tests.failure_samples import valley
from tests.two_towns import BOTH_ENDS, plan_of, two_towns

RATES = {"slow": 2, "fast": 10, "faster": 100, "sky": 5}


def random_plan(seed):
    """With zones, weights, backups, alternatives, siteless links and unserved terminals."""
    draw = random.Random(seed)
    links = [
        Link(id=name, mbps=mbps, tariff=(Band(from_km=0),), siteless=True)
        if name == "sky"
        else Link(
            id=name, mbps=mbps, tariff=(Band(from_km=0),), port="P", alternatives=("faster", "sky")
        )
        for name, mbps in RATES.items()
    ]
    zones = [None, "North", *draw.choices([None, "North", "South", "S0"], k=4)]
    sites = [Site(id=f"S{n}", x=n, y=0, opening_cost=0, zone=z) for n, z in enumerate(zones)]
    terminals, given = [], []
    for n in range(draw.randint(0, 14)):
        asked = draw.choices(["slow", "fast"], k=draw.randint(1, 2))
        backup, weight = [*asked, None][1], draw.choice([1, 1, 2.5, 40])
        terminals.append(
            Terminal(id=f"T{n}", x=n, y=1, link=asked[0], backup_link=backup, weight=weight)
        )
        first = draw.randrange(len(sites))
        apart = [at for at, z in enumerate(zones) if at != first and (not z or z != zones[first])]
        ends = draw.sample([first, draw.choice([*apart, NO_SITE])], 2)
        is_served = draw.random() < 0.8
        for link, site in zip(asked, ends, strict=False):
            name = "sky" if site == NO_SITE else draw.choice([link, "faster"])
            given.append((site, [*RATES].index(name)) if is_served else (NO_SITE, UNSERVED))
    project = Project(
        coordinates="planar_km",
        budget=1,
        links=links,
        cards=[Card(id="C", port="P", ports=99, mbps=1, cost=0)],
        routers=[Router(id="R", slots=1, mbps=1, cost=0)],
        sites=sites,
        terminals=terminals,
    )
    equipment = {f"S{site}": (FittedRouter("R", {"C": 1}),) for site, _ in given if site != NO_SITE}
    chosen = Connections(*np.array(given, dtype=np.int64).reshape(-1, 2).T)
    return check_plan(project, chosen, equipment)


def counted_one_by_one(plan, down):
    links = Result(plan.project, "manual", "feasible", 0, plan).to_json()["links"]
    groups = {"cut_off": [], "on_backup": [], "backup_lost": []}
    for terminal in plan.project.terminals:
        is_up = {k["role"]: k["site"] not in down for k in links if k["terminal"] == terminal.id}
        if all(is_up.values()):
            continue
        if not any(is_up.values()):
            groups["cut_off"].append(terminal)
        else:
            groups["backup_lost" if is_up["main"] else "on_backup"].append(terminal)
    record = {
        name: {
            "count": len(group),
            "mbps": sum(RATES[t.link] for t in group),
            "weight": sum(t.weight for t in group),
            "terminals": [t.id for t in group],
        }
        for name, group in groups.items()
    }
    rates = [RATES[t.backup_link] for t in groups["on_backup"]]
    record["on_backup"]["backup_mbps"] = sum(rates)
    record["on_backup"]["rates"] = [
        {"mbps": r, "count": n} for r, n in sorted(Counter(rates).items())
    ]
    short = sum(max(RATES[t.link] - RATES[t.backup_link], 0) for t in groups["on_backup"])
    return record | {"lost_mbps": record["cut_off"]["mbps"] + short}


@pytest.mark.parametrize("seed", range(60))
def test_any_set_of_sites_does_what_a_count_terminal_by_terminal_says(seed):
    plan, draw = random_plan(seed), random.Random(seed)
    sites = plan.project.sites
    expected = {("site", site): {site} for site in plan.equipment}
    for zone in {site.zone for site in sites} - {None}:
        expected["zone", zone] = {s.id for s in sites if s.zone == zone and s.id in plan.equipment}
    singles = list(single_failures(plan))
    assert {(each.kind, each.id): set(each.sites) for each in singles} == expected

    # Sets that span zones can take both of a terminal's links.
    spanning = [tuple(s for s in plan.equipment if draw.random() < 0.6) for _ in range(3)]
    failures = singles + [Failure("zone", "any", "any", down) for down in spanning]
    impacts = analyse_failures(plan, failures)
    assert Counter(impact.failure for impact in impacts) == Counter(failures)
    records = [impact.to_json() for impact in impacts]
    for impact, record in zip(impacts, records, strict=True):
        assert record == impact.failure._asdict() | counted_one_by_one(plan, impact.failure.sites)
    ranks = [(r["cut_off"]["weight"], r["cut_off"]["mbps"], r["lost_mbps"]) for r in records]
    assert ranks == sorted(ranks, reverse=True)


def test_a_slow_backup_makes_a_failure_worse_than_one_that_cuts_off_as_much():
    impacts = analyse_failures(valley().plan)
    ranking = [(impact.failure.id, impact.lost_mbps) for impact in impacts]
    assert ranking == [("Valley", 12), ("S1", 10), ("S3", 2), ("S2", 2)]
    assert describe_ranking(impacts) == (
        "The worst single failure, of zone Valley, cuts off 2 terminals (4 Mbps) and puts 1 on "
        "backup at 2 Mbps."
    )


def test_a_list_to_read_leaves_out_zones_that_say_nothing_new():
    plan = valley().plan
    more = [Failure("zone", "Hill", "Hill", ("S3",)), Failure("zone", "Shut", "Shut", ())]
    impacts = analyse_failures(plan, [*single_failures(plan), *more])
    assert [impact.failure.id for impact in without_repeats(impacts)] == [
        "Valley",
        "S1",
        "S3",
        "S2",
    ]


def test_a_plain_plan_is_analysed_with_no_word_of_backups_zones_or_weights():
    plan = plan_of(two_towns(), BOTH_ENDS)
    columns = failure_columns(plan.project)
    rows = [[column.text(impact) for column in columns] for impact in analyse_failures(plan)]
    assert rows == [["West", "Site", "2", "4"], ["East", "Site", "1", "2"]]
