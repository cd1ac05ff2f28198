import json
import signal

import pytest

from accessnet_gui.cli.solving import ProgressLine
from accessnet_gui.core.system.resources import resource_path
from benchmarks.instances import instance_path
from tests.levelling_off import ENDED_EARLY, hard_project, levelling_off_at_once  # noqa: F401
from tests.two_towns import two_towns


def test_the_table_gives_the_open_sites_and_the_costs(accessnet):
    code, out, _ = accessnet("solve", two_towns())
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert code == 0
    assert lines[1].endswith("proven optimal")
    assert {"West 1 × A 1 × 16x2M 2", "East 1 × A 1 × 16x2M 1", "Total 47,100"} <= set(lines)


def test_json_is_one_result_and_nothing_else(accessnet):
    code, out, _ = accessnet("solve", two_towns(), "--method", "BC", "--json")
    result = json.loads(out)
    assert code == 0
    assert result.pop("seconds") >= 0
    costs = {"total": 47_100, "links": 1_100, "sites": 30_000, "routers": 12_000, "cards": 4_000}
    routers = [{"model": "A", "cards": {"16x2M": 1}}]
    assert result == {
        "method": "bc",
        "status": "optimal",
        "lower_bound": pytest.approx(47_100),
        "cost": pytest.approx(costs),
        "assignment": {"T1": "S1", "T2": "S1", "T3": "S2"},
        "links": [
            {"terminal": terminal, "role": "main", "link": "2M", "site": site, "km": km}
            for terminal, site, km in (("T1", "S1", 1), ("T2", "S1", 2), ("T3", "S2", 1))
        ],
        "sites": [{"id": "S1", "routers": routers}, {"id": "S2", "routers": routers}],
    }


def test_with_no_plan_it_exits_3_with_a_reason_in_place_of_the_plan(accessnet):
    code, out, _ = accessnet("solve", two_towns().replace(sites=[]), "--json")
    result = json.loads(out)
    assert (code, result["status"], result["lower_bound"]) == (3, "infeasible", None)
    assert "site" in result["reason"]
    assert not result.keys() & {"cost", "assignment", "sites"}


def test_a_pin_out_of_reach_is_explained(accessnet):
    code, out, _ = accessnet("solve", instance_path("rules-2"))
    assert code == 3
    assert "T19 is pinned to S4" in out
    assert "10M links reach 60" in out


def test_ctrl_c_prints_the_best_plan_so_far(accessnet, monkeypatch):
    pressed = []

    def press_once_there_is_a_plan(_line, progress):
        if progress.best and not pressed:
            pressed.append(progress.best)
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(ProgressLine, "__call__", press_once_there_is_a_plan)
    usual = signal.getsignal(signal.SIGINT)
    far_too_large = resource_path("examples", "occitanie-200.accessnet")
    code, out, _ = accessnet("solve", far_too_large, "--method", "bc", "--json")
    result = json.loads(out)
    assert (code, result["status"], len(result["assignment"])) == (0, "feasible", 200)
    assert result["note"].startswith("Stopped. ")
    assert result["cost"]["total"] <= pressed[0].plan.cost.total
    assert signal.getsignal(signal.SIGINT) is usual


@pytest.mark.parametrize(
    ("flag", "value", "message"),
    [
        ("--method", "best", "invalid choice"),
        ("--time-limit", "nan", "time limit: nan is not a number"),
        ("--gap", "5", "Write 1 % as 0.01"),
        ("--seed", "-1", "seed: It must not be negative"),
    ],
)
def test_a_senseless_option_exits_2(accessnet, flag, value, message):
    code, out, err = accessnet("solve", two_towns(), flag, value)
    assert (code, out) == (2, "")
    assert message in err


@pytest.mark.usefixtures("levelling_off_at_once")
@pytest.mark.parametrize(
    "command", ["solve", "compare --methods=auto", "sweep --vary=horizon_years=1", "failures"]
)
def test_a_run_that_ends_early_says_how_to_go_on(accessnet, command):
    name, *flags = command.split()
    code, out, err = accessnet(name, hard_project(), *flags, "--json")
    assert code == 0
    assert json.loads(out)
    assert ENDED_EARLY in out + err
    assert "such as --time-limit 60" in err


@pytest.mark.usefixtures("levelling_off_at_once")
@pytest.mark.parametrize("flag", ["--gap=0.0001", "--time-limit=60"])
def test_a_flag_that_repeats_the_default_is_honoured_in_full(accessnet, flag):
    _, out, err = accessnet("solve", instance_path("scenario-10"), flag, "--json")
    assert (json.loads(out)["status"], "--time-limit" in err) == ("optimal", False)
    assert ENDED_EARLY in accessnet("solve", instance_path("scenario-10"))[1]
