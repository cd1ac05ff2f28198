"""The selected sites, terminals and hubs, shared by the map, the tables and the inspector."""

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
        self.hubs: frozenset[str] = frozenset()

    @property
    def by_kind(self) -> tuple[frozenset[str], frozenset[str], frozenset[str]]:
        return self.sites, self.terminals, self.hubs

    @property
    def size(self) -> int:
        return sum(map(len, self.by_kind))

    def select(
        self,
        *,
        sites: Iterable[str] = (),
        terminals: Iterable[str] = (),
        hubs: Iterable[str] = (),
        reveal: bool = False,
    ) -> None:
        """Replace the selection with these ids."""
        chosen = frozenset(sites), frozenset(terminals), frozenset(hubs)
        if chosen != self.by_kind:
            self.sites, self.terminals, self.hubs = chosen
            self.changed.emit()
        if reveal:
            self.reveal_requested.emit()

    def expect(self, table: str, ids: Iterable[str]) -> None:
        """Silently add the ids that the very next edit gives to selected nodes."""
        setattr(self, table, getattr(self, table).union(ids))

    def drop_missing(self, project: Project) -> bool:
        """Silently forget the ids that a project lacks, and say whether there were any."""
        before = self.size
        self.sites = frozenset(filter(project.site_index.__contains__, self.sites))
        self.terminals = frozenset(filter(project.terminal_index.__contains__, self.terminals))
        self.hubs = frozenset(filter(project.hub_index.__contains__, self.hubs))
        return self.size < before
