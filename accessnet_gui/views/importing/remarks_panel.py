"""What an import asks, warns of and guessed."""

from collections.abc import Iterator

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QStyle,
    QVBoxLayout,
    QWidget,
)

from accessnet_gui.core.files.importing.choices import Question
from accessnet_gui.core.files.importing.drafting import Draft
from accessnet_gui.views.common.text import menu_text, plain_label

_Icon = QStyle.StandardPixmap
_ICON_SIZE = 16
_BAD_ROWS_SHOWN = 3
_LONGEST_ANSWER = 60
_TYPED_LABELS = {"near": "A town &nearby"}


class RemarksPanel(QScrollArea):
    answered = Signal(object)
    """With the changes to `Choices`."""

    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Questions and remarks")
        self.answers: list[QPushButton] = []
        self.typed: QLineEdit | None = None
        self.lines: list[str] = []

    def show_draft(self, draft: Draft) -> None:
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(6, 0, 0, 0)
        self.answers, self.typed, self.lines = [], None, []
        if isinstance(refusal := draft.refusal, Question):
            self._add_line(layout, _Icon.SP_MessageBoxQuestion, refusal.cause)
            for label, changes in refusal.answers.items():
                button = QPushButton(menu_text(label[:_LONGEST_ANSWER]), autoDefault=False)
                button.clicked.connect(lambda _=False, changes=changes: self.answered.emit(changes))
                self.answers.append(button)
                layout.addWidget(button)
            if refusal.typed:
                self._add_text_box(layout, refusal.typed)
            offered = self.answers or self.typed
            layout.addWidget(plain_label(f"{'Or set' if offered else 'Set'} it on the left."))
        for picture, text in _remarks(draft):
            self._add_line(layout, picture, text)
        layout.addStretch()
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(page)

    def _add_text_box(self, layout: QVBoxLayout, field: str) -> None:
        self.typed = box = QLineEdit()
        label, button = QLabel(_TYPED_LABELS[field]), QPushButton("Use", autoDefault=False)
        label.setBuddy(box)
        button.clicked.connect(lambda: self.answered.emit({field: box.text().strip() or None}))
        box.returnPressed.connect(button.click)
        line = QHBoxLayout()
        for widget in (label, box, button):
            line.addWidget(widget)
        layout.addLayout(line)

    def _add_line(self, layout: QVBoxLayout, picture: QStyle.StandardPixmap, text: str) -> None:
        mark, label = QLabel(), plain_label(text, wrap=True)
        mark.setPixmap(self.style().standardIcon(picture).pixmap(_ICON_SIZE))
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        line = QHBoxLayout()
        line.addWidget(mark, 0, Qt.AlignmentFlag.AlignTop)
        line.addWidget(label, 1)
        layout.addLayout(line)
        self.lines.append(text)


def _remarks(draft: Draft) -> Iterator[tuple[QStyle.StandardPixmap, str]]:
    if draft.refusal and not isinstance(draft.refusal, Question):
        yield _Icon.SP_MessageBoxCritical, str(draft.refusal)
    for line in draft.fault_lines(_BAD_ROWS_SHOWN):
        yield _Icon.SP_MessageBoxCritical, line[0].upper() + line[1:]
    for warning in draft.report.warnings:
        yield _Icon.SP_MessageBoxWarning, warning.text
    for note in draft.report.notes:
        yield _Icon.SP_MessageBoxInformation, note.text
    if draft.addition and not draft.to_skip:
        yield _Icon.SP_DialogApplyButton, "Every row was read."
