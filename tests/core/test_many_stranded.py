"""Stranded terminals, explained as if there were thousands: in batches, and ready to stop."""

import threading

import pytest
from msgspec.structs import replace

from accessnet_gui.core import solve
from accessnet_gui.core.solvers.infeasibility import longer_reach
from accessnet_gui.core.solvers.infeasibility.diagnosis import diagnose
from tests.road_samples import around_a_lake
from tests.two_towns import two_towns


def with_reach(project, km):
    return project.replace(links=[replace(link, max_km=km) for link in project.links])


@pytest.mark.parametrize("factor", [0.5, 3])
@pytest.mark.parametrize("km", [0, 5, 10, 50])
@pytest.mark.parametrize("backup", [None, "2M"])
@pytest.mark.parametrize("sample", [two_towns, around_a_lake])
def test_the_shortcuts_change_no_explanation(sample, backup, km, factor, monkeypatch):
    project = with_reach(sample(), km)
    terminals = [replace(terminal, backup_link=backup) for terminal in project.terminals]
    project = project.replace(terminals=terminals, route_factor=factor)
    expected = diagnose(project)
    monkeypatch.setattr(longer_reach, "_PAIRS_AT_ONCE", 1)
    assert diagnose(project) == expected


def test_only_a_long_explanation_is_cut_short_and_the_verdict_stands(monkeypatch):
    project, stop = with_reach(two_towns(), 0), threading.Event()
    solve(project)  # A solve that is stopped before the solvers are loaded does nothing.
    stop.set()
    assert "Raise the reach" in solve(project, stop=stop).reason
    monkeypatch.setattr(longer_reach, "_PAIRS_AT_ONCE", 1)
    result = solve(project, stop=stop)
    assert result.status == "infeasible"
    assert "cut short" in result.reason
