"""A dialog that sets some fields of some rows in one undo step."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFrame, QScrollArea, QVBoxLayout, QWidget

from accessnet_gui.views.common.text import plain_label
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.field_form import FieldForm
from accessnet_gui.views.tables.sheet import Sheet

_MOST_UNSCROLLED = 14


class FormDialog(QDialog):
    """Fields that the user leaves alone keep their values, even where those are mixed."""

    def __init__(
        self,
        title: str,
        explanation: str,
        sheet: Sheet,
        fields: Sequence[Field],
        positions: Sequence[int],
        parent: QWidget | None,
        *,
        explain: bool = False,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(440)
        self.form = FieldForm(sheet, immediate=False, explain=explain)
        self.form.show_rows(fields, positions)
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        sheet.document.project_changed.connect(self._give_up)
        self._committing = False

        self._layout = layout = QVBoxLayout(self)
        layout.setSpacing(12)
        layout.addWidget(plain_label(explanation, wrap=True))
        layout.addWidget(_scrolled(self.form) if len(fields) > _MOST_UNSCROLLED else self.form)
        layout.addWidget(self.buttons)
        for editor in list(self.form.editors.values())[:1]:
            editor.setFocus()
            editor.selectAll()

    def add_under_form(self, widget: QWidget) -> None:
        self._layout.insertWidget(self._layout.indexOf(self.buttons), widget)
        self.setTabOrder(list(self.form.editors.values())[-1], widget)

    def accept(self) -> None:
        self._committing = True
        done = self.form.commit(self.windowTitle())
        self._committing = False
        if done:
            super().accept()
        else:
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def _give_up(self) -> None:
        """Once the project has changed, such as by an import ending, the rows may be others."""
        if not self._committing:
            self.reject()


def _scrolled(form: FieldForm) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(form)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    return area
