"""Asking before models go, and what becomes of all that refers to a link type that does."""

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

from accessnet_gui.core.model.catalogue_edits import nearest_link
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.link_references import Successors, quoted_link, references
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Link
from accessnet_gui.core.presentation.palette import BAD
from accessnet_gui.core.presentation.phrases import counted, listed, rate
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.text import hint, plain_label
from accessnet_gui.views.tables.callout import Callout

_QUOTES = (
    "A quote passes to the new type at the same price. It is deleted if that type has its own for "
    "the pair, or if only one of the two types needs a site."
)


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
        uses = {link: found for link in going if (found := references(project, link, staying))}
        for link, found in uses.items():
            is_needed = "terminal" in found or "backup link" in found
            self.choices[link] = _choice(project.link_by_id[link], staying, is_needed=is_needed)
            label = f"{link[:40]}: {listed([_counted_use(*use) for use in found.items()])}"
            self.choices[link].setAccessibleName(label)
            form.addRow(plain_label(label), self.choices[link])
        if any(quoted_link(project, q) in uses and (q.link or not q.site) for q in project.quotes):
            form.addRow(hint(_QUOTES))
        self.refusal = Callout(BAD, self)
        self.refusal.hide()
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
        layout.addWidget(self.refusal)
        layout.addWidget(box)

    def _make(self, edit: Callable[[Successors], Project]) -> None:
        try:
            project = edit({link: box.currentData() for link, box in self.choices.items()})
        except InputError as error:
            self.refusal.setText(str(error))
            self.refusal.show()
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
            return
        self._document.project_changed.disconnect(self.reject)
        self.accept()
        self._document.edit(self.windowTitle(), project)


def _counted_use(noun: str, names: list[str]) -> str:
    if noun == "alternative":
        return f"{counted(len(names), 'use')} as an alternative"
    return counted(len(names), noun)


def _choice(link: Link, staying: Sequence[Link], *, is_needed: bool) -> QComboBox:
    """A mere alternative is dropped by default: another type would be a guess at its prices."""
    box = QComboBox()
    for other in staying:
        box.addItem(f"Change to {other.id[:40]} ({rate(other.mbps)})", other.id)
    box.addItem("Delete them too" if is_needed else "Drop these uses", None)
    nearest = nearest_link(link, staying) if is_needed else None
    box.setCurrentIndex(staying.index(nearest) if nearest else len(staying))
    return box
