"""A document with everything that works on it, started and ended together."""

from PySide6.QtCore import QObject

from accessnet_gui.document.document import Document
from accessnet_gui.document.engine import Engine
from accessnet_gui.document.recovery import Recovery
from accessnet_gui.document.solving import Solving
from accessnet_gui.document.storage import Storage


class Workspace:
    def __init__(self, parent: QObject | None = None) -> None:
        self.document = Document(parent=parent)
        self.solving = Solving(self.document)
        self.engine = Engine(self.document)
        self.storage = Storage(self.document)
        self.recovery = Recovery(self.document, self.storage)

    def close(self) -> None:
        """The user has saved or given up the work. Waits for every thread."""
        self.solving.live = False
        self.document.tasks.cancel_all()
        self.storage.close()
        self.recovery.close()
        self.engine.close()
        self.document.tasks.shut_down()
        # Left to its destructor, this would notify listeners of a stack that is half gone.
        self.document.undo_stack.clear()
