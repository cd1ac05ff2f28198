import json

import pytest

from accessnet_gui.core import compare
from accessnet_gui.core.solvers.methods import METHODS
from tests.two_towns import two_towns


def test_json_is_a_list_with_a_result_for_every_method(accessnet):
    code, out, _ = accessnet("compare", two_towns(), "--json")
    totals = {result["method"]: result["cost"]["total"] for result in json.loads(out)}
    assert code == 0
    assert totals == pytest.approx(dict.fromkeys(METHODS, 47_100) | {"mcca": 51_050})


def test_the_table_has_a_row_for_each_method_asked_for_in_that_order(accessnet):
    code, out, _ = accessnet("compare", two_towns(), "--methods", "MCCA, bc,mcca")
    first, second = (line for line in out.splitlines() if ",000" in line)
    assert code == 0
    assert all(cell in first for cell in ("MCCA", "Minimum-cost centralised", "51,050", "8.4 %"))
    assert all(cell in second for cell in ("BC", "47,100", "optimal"))


@pytest.mark.parametrize(("flags", "is_set"), [((), False), (("--time-limit", 60), True)])
def test_only_the_flag_sets_a_time_limit(accessnet, monkeypatch, flags, is_set):
    given = []

    def spy(project, methods, settings, **options):
        given.append(settings.is_time_limit_set)
        return compare(project, methods, settings, **options)

    monkeypatch.setattr("accessnet_gui.cli.compare_command.compare", spy)
    assert accessnet("compare", two_towns(), "--methods", "nsa", *flags)[0] == 0
    assert given == [is_set]


def test_when_no_method_has_a_plan_it_exits_3_and_gives_the_reason_once(accessnet):
    code, out, _ = accessnet("compare", two_towns().replace(sites=[]), "--methods", "nsa,auto")
    assert code == 3
    assert out.count("no plan exists") == 2
    assert out.splitlines()[-1].startswith("NSA and Auto: ")


@pytest.mark.parametrize(("methods", "message"), [("nsa,x", '"x" is not a method'), (",", "empty")])
def test_a_bad_list_of_methods_exits_2(accessnet, methods, message):
    code, out, err = accessnet("compare", two_towns(), "--methods", methods)
    assert (code, out) == (2, "")
    assert message in err
