"""Choosing what a sweep varies, and over which values."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QToolButton, QVBoxLayout, QWidget

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.whatif.suggested_values import suggested_values
from accessnet_gui.core.whatif.sweep_variables import BUDGET, CAP, VARIABLES, Axis, grid, parse_axis
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.icons import icon
from accessnet_gui.views.common.text import plain_label

_VALUES_HELP = (
    "A list such as 1, 3, 5 or a range such as 0.5 to 2 by 0.25.\n"
    "With decimal commas, separate the values with semicolons.\n"
    'A budget may be written 250k or 1.5M, and a budget or a cap may be "no limit".'
)


def _offered(document: Document) -> list[str]:
    return [name for name, variable in VARIABLES.items() if variable.matters_to(document.project)]


class AxisRow(QWidget):
    """The first row's button adds a row; any other's removes its own."""

    def __init__(self, document: Document, name: str, *, first: bool) -> None:
        super().__init__()
        self._document = document
        self.variable = QComboBox()
        self.variable.setAccessibleName("Assumption to vary")
        self.variable.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._list_variables(name)
        self.variable.currentIndexChanged.connect(self._suggest_values)
        self.lead_in = plain_label()
        self.values = QLineEdit()
        self.values.setAccessibleName("Values")
        self.values.setToolTip(_VALUES_HELP)
        purpose = "Vary another assumption too" if first else "Stop varying this"
        self.button = QToolButton(autoRaise=True)
        self.button.setAccessibleName(purpose)
        self.button.setToolTip(purpose)
        self.button.setIcon(icon("add" if first else "remove"))
        lead = plain_label("Vary" if first else "and")
        lead.setMinimumWidth(lead.fontMetrics().horizontalAdvance("Vary "))
        self.lead_in.setMinimumWidth(lead.fontMetrics().horizontalAdvance("in years "))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (lead, self.variable, self.lead_in, self.values, self.button):
            layout.addWidget(widget)
        self._suggest_values()
        document.opened.connect(self._follow_project)
        document.project_changed.connect(self._follow_rules)

    @property
    def name(self) -> str:
        return str(self.variable.currentData())

    def axis(self) -> Axis:
        return parse_axis(self.name, self.values.text())

    def _list_variables(self, chosen: str) -> None:
        with QSignalBlocker(self.variable):
            self.variable.clear()
            for name in _offered(self._document):
                self.variable.addItem(VARIABLES[name].title, name)
            self.variable.setCurrentIndex(self.variable.findData(chosen))
        if self.variable.currentIndex() < 0:
            self.variable.setCurrentIndex(0)

    def _follow_rules(self) -> None:
        if _offered(self._document) != [*map(self.variable.itemData, range(self.variable.count()))]:
            self._list_variables(self.name)

    def _suggest_values(self) -> None:
        variable, project = VARIABLES[self.name], self._document.project
        lead_in = {"×": "times", "years": "in years"}.get(variable.unit, "at")
        is_money = self.name == BUDGET and project.currency
        self.lead_in.setText(f"in {project.currency}" if is_money else lead_in)
        self.values.setPlaceholderText(variable.example)
        self.values.setText(suggested_values(self.name, project, self._document.current_plan))

    def _follow_project(self) -> None:
        """One project's limits mean nothing in another."""
        if self.name in (BUDGET, CAP):
            self._suggest_values()


class SweepForm(QWidget):
    changed = Signal()
    submitted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.rows: list[AxisRow] = []
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(4)
        self._add_row()
        document.project_changed.connect(self._enable_adding)

    def axes(self) -> list[Axis]:
        """A budget comes first, to be charted. Raises `InputError`, in the form's words."""
        try:
            axes = [row.axis() for row in self.rows]
            grid(axes)
        except InputError as error:
            message = str(error)
            for variable in VARIABLES.values():
                message = message.replace(variable.name, variable.title, 1)
            raise InputError(message) from error
        return sorted(axes, key=lambda axis: axis.name != BUDGET)

    def _add_row(self) -> None:
        taken = {row.name for row in self.rows}
        name = next(name for name in _offered(self._document) if name not in taken)
        row = AxisRow(self._document, name, first=not self.rows)
        row.variable.currentIndexChanged.connect(self.changed)
        row.values.textChanged.connect(self.changed)
        row.values.returnPressed.connect(self.submitted)
        self._layout.addWidget(row)
        if self.rows:
            row.button.clicked.connect(lambda: self._remove_row(row))
            previous: QWidget = self.rows[-1].button
            for widget in (row.variable, row.values, row.button):
                self.setTabOrder(previous, widget)
                previous = widget
            row.variable.setFocus()
        else:
            row.button.clicked.connect(self._add_row)
        self.rows.append(row)
        self._announce_rows()

    def _remove_row(self, row: AxisRow) -> None:
        self.rows.remove(row)
        row.hide()
        row.deleteLater()
        self._announce_rows()

    def _announce_rows(self) -> None:
        self._enable_adding()
        self.changed.emit()

    def _enable_adding(self) -> None:
        self.rows[0].button.setEnabled(len(self.rows) < len(_offered(self._document)))
