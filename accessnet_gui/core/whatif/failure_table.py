"""The columns and sentences of a failure analysis, for the window, the terminal and exports."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rules import BACKUPS
from accessnet_gui.core.presentation.phrases import counted, exact, listed, rate, weight
from accessnet_gui.core.whatif.failures import Impact

WORST_LISTED = 10
"""How many failures a page or a terminal shows."""


class FailureColumn(NamedTuple):
    key: str
    title: str
    help: str
    value: Callable[[Impact], str | float]
    number: Callable[[Any], str] | None = exact
    """How it shows a number; None for a column of text."""

    def text(self, impact: Impact) -> str:
        return (self.number or str)(self.value(impact))


def _sites_down(impact: Impact) -> str:
    return counted(len(impact.failure.sites), "site") if impact.failure.sites else "no site"


def _kind(impact: Impact) -> str:
    failure, project = impact.failure, impact.project
    if failure.kind == "hub":
        return f"Hub, takes down {_sites_down(impact)}"
    if failure.kind == "zone":
        return f"Zone of {_sites_down(impact)}"
    zone = project.sites[project.site_index[failure.id]].zone
    return f"Site in {zone}" if zone else "Site"


_FAILURE = (
    FailureColumn("name", "Failure of", "", lambda i: i.failure.name, None),
    FailureColumn("kind", "Kind", "What fails, and the open sites that go down", _kind, None),
)
_CUT_OFF = (
    FailureColumn(
        "cut_off",
        "Terminals cut off",
        "Terminals left with no link",
        lambda i: len(i.cut_off.terminals),
    ),
    FailureColumn(
        "cut_off_mbps",
        "Mbps cut off",
        "The rates that the terminals cut off asked for, added up",
        lambda i: i.cut_off.mbps,
    ),
)
_WEIGHT = FailureColumn(
    "cut_off_weight",
    "Weight cut off",
    "The weights of the terminals cut off, added up",
    lambda i: i.cut_off.weight,
    weight,
)
_BACKUPS = (
    FailureColumn(
        "on_backup",
        "On backup",
        "Terminals that lose their main link and fall back to their backup",
        lambda i: len(i.on_backup.terminals),
    ),
    FailureColumn(
        "on_backup_mbps",
        "Mbps before",
        "The main links of the terminals on backup, added up",
        lambda i: i.on_backup.mbps,
    ),
    FailureColumn(
        "backup_mbps",
        "Mbps on backup",
        "Their backups, added up. One given as an alternative counts at the rate asked for.",
        lambda i: i.on_backup.backup_mbps,
    ),
    FailureColumn(
        "backup_lost",
        "Lose backup",
        "Terminals that keep their main link, but lose their backup",
        lambda i: len(i.backup_lost.terminals),
    ),
)


def failure_columns(project: Project) -> list[FailureColumn]:
    """Those of weights and backups only if the project has any."""
    return [
        *_FAILURE,
        *[_WEIGHT] * _has_weights(project),
        *_CUT_OFF,
        *_BACKUPS * BACKUPS.is_used(project),
    ]


def describe_impact(impact: Impact) -> str:
    """Completes "The failure of site Albi …"."""
    cut_off = impact.cut_off
    parts = ["cuts off no terminal"]
    if count := len(cut_off.terminals):
        worth = f", weight {weight(cut_off.weight)}" * _has_weights(impact.project)
        parts = [f"cuts off {counted(count, 'terminal')} ({rate(cut_off.mbps)}{worth})"]
    if impact.failure.kind == "hub":
        parts.insert(0, f"takes down {_sites_down(impact)}")
    if rates := impact.backup_rates():
        slowest, fastest = rate(min(rates)), rate(max(rates))
        speed = slowest if len(rates) == 1 else f"{slowest} to {fastest}"
        parts.append(f"puts {sum(rates.values()):,} on backup at {speed}")
    if count := len(impact.backup_lost.terminals):
        parts.append(f"takes the backup from {count:,}")
    return listed(parts)


def describe_ranking(impacts: Sequence[Impact]) -> str:
    if not any(impact.failure.sites for impact in impacts):
        return "The plan opens no site, so none can fail."
    if not any(len(impact.cut_off.terminals) for impact in impacts):
        return "No single failure cuts off a terminal."
    first = impacts[0]
    return f"The worst single failure, of {first.failure.title}, {describe_impact(first)}."


def _has_weights(project: Project) -> bool:
    return bool((project.terminal_weight != 1).any())
