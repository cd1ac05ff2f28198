"""Having Auto end early whatever the clock says."""

import pytest

from tests.random_projects import random_project

ENDED_EARLY = "Ended early, as more time was buying next to nothing."


def hard_project():
    """The first plan is not proven by the first bound."""
    return random_project(3, terminals=400, sites=40, rules=False)


@pytest.fixture
def levelling_off_at_once(monkeypatch):
    from accessnet_gui.core.solvers.auto.levelling_off import GapHistory
    from accessnet_gui.core.solvers.loading import load_solvers

    load_solvers()
    monkeypatch.setattr(GapHistory, "has_levelled_off", True)
