"""Something wrong with a project that is valid as a file."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Finding:
    severity: Literal["error", "warning"]
    """An error means that no plan exists; a warning, that some input looks mistaken."""
    message: str
    """What collides, and the least change that would help."""
    terminals: tuple[str, ...] = ()
    sites: tuple[str, ...] = ()
    links: tuple[str, ...] = ()
    cards: tuple[str, ...] = ()
    routers: tuple[str, ...] = ()
    uplinks: tuple[str, ...] = ()
    hubs: tuple[str, ...] = ()
    """The ids of the culprits."""
