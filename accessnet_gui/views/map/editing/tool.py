"""What a click on the map can be for."""

from enum import Enum


class Tool(Enum):
    SELECT = "select"
    MOVE = "move"
    ADD_SITE = "add-site"
    ADD_TERMINAL = "add-terminal"
    ADD_HUB = "add-hub"
    MEASURE = "measure"

    @property
    def selects(self) -> bool:
        return self in (Tool.SELECT, Tool.MOVE)

    @property
    def reminder(self) -> list[str]:
        """The lines to show on the map while it is in use, if any."""
        return _REMINDERS.get(self, [])


_REMINDERS = {
    Tool.MOVE: ["Moving nodes", "Drag a node to its new place. Esc ends."],
    Tool.ADD_HUB: ["Adding hubs", "Click where sites can join the core network. Esc ends."],
    Tool.MEASURE: ["Measuring", "Click along the way, and twice at its end. Esc ends."],
}
