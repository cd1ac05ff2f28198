import math

import pytest

from accessnet_gui.core.solvers.auto.levelling_off import GapHistory


def seconds_until_level(gap_at):
    history = GapHistory()
    for tenth in range(1, 600):
        history.add(tenth / 10, gap_at(tenth / 10))
        if history.has_levelled_off:
            return tenth / 10
    return None


def test_a_gap_that_is_flat_from_the_start_still_gets_some_seconds():
    assert seconds_until_level(lambda _: 0.003) == 5


def test_a_run_ends_at_twice_the_time_of_its_last_real_gain():
    assert seconds_until_level(lambda s: 0.01 - 0.001 * min(s, 8)) == pytest.approx(16, abs=1)


@pytest.mark.parametrize(
    "gap_at", [lambda s: 0.015 - 0.0002 * s, lambda _: 0.1, lambda _: math.inf]
)
def test_a_run_goes_on_while_it_gains_or_is_far_off_or_has_no_plan(gap_at):
    assert seconds_until_level(gap_at) is None
