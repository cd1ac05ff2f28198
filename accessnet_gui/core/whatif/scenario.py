"""A plan kept under a name, with the assumptions behind it."""

from dataclasses import dataclass

from accessnet_gui.core.costing.result import Result


@dataclass(frozen=True)
class Scenario:
    name: str
    result: Result
    """Its `project` holds the assumptions."""
