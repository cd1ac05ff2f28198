"""Asking before models go, and what becomes of the terminals whose link type does."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from accessnet_gui.core.model.catalogue_edits import Successors, nearest_link
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Link
from accessnet_gui.core.presentation.phrases import counted, rate
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.text import plain_label


class SuccessorDialog(QDialog):
    """Each of `edits` is a button, and makes the project that the button leads to."""

    def __init__(
        self,
        document: Document,
        title: str,
        text: str,
        going: Collection[str],
        staying: Sequence[Link],
        edits: Mapping[str, Callable[[Successors], Project]],
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(480)
        self._document = document
        self.text = plain_label(text, wrap=True)
        self.choices: dict[str, QComboBox] = {}
        self.buttons: dict[str, QPushButton] = {}

        form, project = QFormLayout(), document.project
        users = Counter(terminal.link for terminal in project.terminals)
        for link in filter(users.get, going):
            self.choices[link] = _choice(project.link_by_id[link], staying)
            label = f"{counted(users[link], 'terminal')} on {link[:40]}"
            self.choices[link].setAccessibleName(label)
            form.addRow(plain_label(label), self.choices[link])
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        box.rejected.connect(self.reject)
        for label, edit in edits.items():
            self.buttons[label] = box.addButton(label, QDialogButtonBox.ButtonRole.AcceptRole)
            self.buttons[label].clicked.connect(lambda _=False, edit=edit: self._make(edit))
        # What it says would no longer be true, such as after an import ends.
        document.project_changed.connect(self.reject)

        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        layout.addWidget(self.text)
        layout.addLayout(form)
        layout.addWidget(box)

    def _make(self, edit: Callable[[Successors], Project]) -> None:
        project = edit({link: box.currentData() for link, box in self.choices.items()})
        self._document.project_changed.disconnect(self.reject)
        self.accept()
        self._document.edit(self.windowTitle(), project)


def _choice(link: Link, staying: Sequence[Link]) -> QComboBox:
    box = QComboBox()
    for other in staying:
        box.addItem(f"Change to {other.id[:40]} ({rate(other.mbps)})", other.id)
    box.addItem("Delete them too", None)
    if nearest := nearest_link(link, staying):
        box.setCurrentIndex(staying.index(nearest))
    return box
