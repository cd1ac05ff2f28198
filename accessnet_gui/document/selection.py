"""The selected sites and terminals, shared by the map, the tables and the inspector."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from accessnet_gui.core.model.project import Project


class Selection(QObject):
    changed = Signal()
    reveal_requested = Signal()
    """Views should bring the selection into sight."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.sites: frozenset[str] = frozenset()
        self.terminals: frozenset[str] = frozenset()

    def select(
        self, *, sites: Iterable[str] = (), terminals: Iterable[str] = (), reveal: bool = False
    ) -> None:
        """Replace the selection with these ids."""
        chosen = frozenset(sites), frozenset(terminals)
        if chosen != (self.sites, self.terminals):
            self.sites, self.terminals = chosen
            self.changed.emit()
        if reveal:
            self.reveal_requested.emit()

    def expect(self, *, sites: Iterable[str] = (), terminals: Iterable[str] = ()) -> None:
        """Silently add the ids that the very next edit gives to selected nodes."""
        self.sites, self.terminals = self.sites.union(sites), self.terminals.union(terminals)

    def drop_missing(self, project: Project) -> bool:
        """Silently forget the ids that a project lacks, and say whether there were any."""
        before = len(self.sites) + len(self.terminals)
        self.sites = frozenset(filter(project.site_index.__contains__, self.sites))
        self.terminals = frozenset(filter(project.terminal_index.__contains__, self.terminals))
        return len(self.sites) + len(self.terminals) < before
