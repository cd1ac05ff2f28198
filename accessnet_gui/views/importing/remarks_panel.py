"""What an import asks, warns of and guessed."""

from collections.abc import Iterator

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QStyle,
    QVBoxLayout,
    QWidget,
)

from accessnet_gui.core.files.importing.choices import Question
from accessnet_gui.core.files.importing.drafting import ImportDraft
from accessnet_gui.core.files.importing.report import Answers, Remark
from accessnet_gui.views.common.text import menu_text, plain_label, tooltip
from accessnet_gui.views.importing.typed_answer import TypedAnswer

_Icon = QStyle.StandardPixmap
_ICON_SIZE = 16
_BAD_ROWS_SHOWN = 3
_ROWS_SHOWN = 3
_LONGEST_ANSWER = 60


class RemarksPanel(QScrollArea):
    answered = Signal(object)
    """With the changes to `Choices`."""
    meanings_wanted = Signal()
    new_project_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Questions and remarks")
        self.answers: list[QPushButton] = []
        self.typed: TypedAnswer | None = None
        self.new_project: QPushButton | None = None
        self.lines: list[str] = []

    def show_draft(self, draft: ImportDraft, new_project_reason: str = "") -> None:
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(6, 0, 0, 0)
        self.answers, self.typed, self.new_project, self.lines = [], None, None, []
        if isinstance(draft.refusal, Question):
            self._add_question(layout, draft.refusal, draft.report.missing_rates)
        if new_project_reason:
            self._add_line(layout, _Icon.SP_MessageBoxQuestion, new_project_reason)
            self.new_project = _button(layout, "Start a new project with these")
            self.new_project.clicked.connect(self.new_project_wanted)
        for picture, remark in _remarks(draft):
            self._add_line(layout, picture, remark.text)
            self._add_answers(layout, remark.answers)
        layout.addStretch()
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(page)
        if self.typed and isinstance(draft.refusal, Question) and not draft.refusal.answers:
            self.typed.setFocus()

    def _add_question(self, layout: QVBoxLayout, question: Question, currencies: list[str]) -> None:
        self._add_line(layout, _Icon.SP_MessageBoxQuestion, question.cause)
        if question.typed == "meanings":
            self.answers.append(_button(layout, "Give the meanings…"))
            self.answers[0].clicked.connect(self.meanings_wanted)
        self._add_answers(layout, question.answers)
        if question.typed not in ("", "meanings"):
            self.typed = TypedAnswer(question.typed, currencies)
            self.typed.answered.connect(self.answered)
            layout.addWidget(self.typed)
        elif not self.answers:
            layout.addWidget(plain_label("Set it on the left."))

    def _add_answers(self, layout: QVBoxLayout, answers: Answers) -> None:
        for label, changes in answers.items():
            self.answers.append(button := _button(layout, label))
            button.clicked.connect(lambda _=False, changes=changes: self.answered.emit(changes))

    def _add_line(self, layout: QVBoxLayout, picture: QStyle.StandardPixmap, text: str) -> None:
        mark, label = QLabel(), plain_label(text, wrap=True)
        mark.setPixmap(self.style().standardIcon(picture).pixmap(_ICON_SIZE))
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        line = QHBoxLayout()
        line.addWidget(mark, 0, Qt.AlignmentFlag.AlignTop)
        line.addWidget(label, 1)
        layout.addLayout(line)
        self.lines.append(text)


def _button(layout: QVBoxLayout, label: str) -> QPushButton:
    button = QPushButton(menu_text(label[:_LONGEST_ANSWER]), autoDefault=False)
    button.setToolTip(tooltip(label))
    button.setMinimumWidth(1)  # A long answer must not push the text beside it out of sight.
    layout.addWidget(button)
    return button


def _remarks(draft: ImportDraft) -> Iterator[tuple[QStyle.StandardPixmap, Remark]]:
    """Those that offer a choice come early, and wait while a question is open."""
    is_asking = isinstance(draft.refusal, Question)
    if draft.refusal and not is_asking:
        yield _Icon.SP_MessageBoxCritical, Remark(str(draft.refusal))
    for line in draft.fault_lines(_BAD_ROWS_SHOWN):
        yield _Icon.SP_MessageBoxCritical, Remark(line[0].upper() + line[1:])
    remarks = [(_Icon.SP_MessageBoxWarning, warning) for warning in draft.report.warnings]
    remarks += [(_Icon.SP_MessageBoxInformation, note) for note in draft.report.notes]
    yield from ((icon, remark) for icon, remark in remarks if remark.answers and not is_asking)
    if first_rows := draft.first_rows(_ROWS_SHOWN):
        text = "\n".join(("The first rows, as understood:", *first_rows))
        yield _Icon.SP_FileDialogDetailedView, Remark(text)
    yield from ((icon, remark) for icon, remark in remarks if not remark.answers)
    if draft.addition and not draft.to_skip:
        yield _Icon.SP_DialogApplyButton, Remark("Every row was read.")
