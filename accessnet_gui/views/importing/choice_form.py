"""The guesses about a file, each open to change."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, get_args

from PySide6.QtWidgets import QComboBox, QFormLayout, QLabel, QLineEdit, QPushButton, QWidget

from accessnet_gui.core.files.importing.choices import (
    FIELDS,
    GRID_KM,
    GRID_METRES,
    PLUS,
    RULE_FIELDS,
)
from accessnet_gui.core.files.importing.drafting import ImportDraft
from accessnet_gui.core.files.importing.positions.reference_systems import COMMON_GRIDS
from accessnet_gui.core.files.importing.tables.sheet import WGS84
from accessnet_gui.core.model.defaults import usual_opening_cost
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.amounts.terms import Period
from accessnet_gui.core.presentation.phrases import money, rate
from accessnet_gui.views.common.text import heading
from accessnet_gui.views.importing.amount_edit import AmountEdit
from accessnet_gui.views.importing.import_session import ImportSession

Options = Iterable[tuple[str, object]]

FIELD_LABELS = {
    "x": "Longitude or x",
    "y": "Latitude or y",
    "id": "Id",
    "name": "Name",
    "terminal": "Terminal",
    "site": "Site",
    "link": "Link or rate",
    **{key: attribute.title for key, attribute in RULE_FIELDS["terminals"].items()},
    "role": "Kind by row",
    "opening_cost": "Opening cost",
    "install": "One-off price",
    "per_year": "Yearly cost",
    "per_quarter": "Quarterly cost",
    "per_month": "Monthly cost",
    "price": "Other price",
    "available": "Available",
    **{key: attribute.title for key, attribute in RULE_FIELDS["sites"].items()},
    "period": "Period by row",
    "currency": "Currency by row",
    "scale": "Scale by row",
}
_SYSTEMS = {
    "Longitude and latitude (WGS 84)": WGS84,
    "Kilometres on a plain grid": GRID_KM,
    "Metres on a plain grid": GRID_METRES,
    **{f"{name} ({code})": code for code, name in COMMON_GRIDS.items()},
}
_ENCODINGS = {
    "UTF-8": "utf-8",
    "UTF-16": "utf-16",
    "Western European": "cp1252",
    "Central European": "cp1250",
    "Central European (ISO)": "iso8859-2",
    "Baltic": "cp1257",
    "Turkish": "cp1254",
    "Greek": "cp1253",
    "Cyrillic": "cp1251",
    "Hebrew": "cp1255",
    "Arabic": "cp1256",
    "Chinese, simplified": "gb18030",
    "Chinese, traditional": "big5",
    "Japanese": "cp932",
    "Korean": "cp949",
    "Old Macintosh": "mac-roman",
    "MS-DOS": "cp850",
}
_FIXED_OPTIONS: dict[str, Mapping[str, object]] = {
    "kind": {
        "Terminals": "terminals",
        "Candidate sites": "sites",
        "Hubs": "hubs",
        "Quotes": "quotes",
    },
    "encoding": {"Automatic": None, **_ENCODINGS},
    "decimal_mark": {"Automatic": None, "Point: 1,234.5": ".", "Comma: 1.234,5": ","},
    "order": {"Automatic": None, "Longitude or x first": "lonlat", "Latitude or y first": "latlon"},
    "period": {"Automatic": None, **{period.capitalize(): period for period in get_args(Period)}},
}
_HEADER_ROWS_OFFERED = 30
_COLUMNS_OFFERED = 300


class ChoiceForm(QWidget):
    def __init__(self, session: ImportSession) -> None:
        super().__init__()
        self._session = session
        self._form = QFormLayout(self)
        self._form.setVerticalSpacing(4)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.boxes: dict[str, QComboBox] = {}
        """By the field of `Choices` that each sets."""
        self.columns: dict[str, QComboBox] = {}
        self.opening_cost = AmountEdit(session.document.project.currency)
        self.opening_cost.editingFinished.connect(self._take_opening_cost)

        self._add_choices({"kind": "Import &as", "sheet": "S&heet", "link": "Default &link"})
        self._form.addRow("Default &opening cost", self.opening_cost)
        self._add_choices(
            {"period": "Plain &prices are", "crs": "Coordinate s&ystem", "order": "O&rder"}
        )
        self.meanings = QPushButton("&Meanings of words and ranges…", autoDefault=False)
        self.meanings.setToolTip('Such as "Secondary" is 1G, or over 800 pupils is 1G')
        self._form.addRow(self.meanings)
        self._add_heading("Columns")
        for field, label in FIELD_LABELS.items():
            self.columns[field] = self._add_box(label, lambda v, f=field: {"columns": {f: v}})
        self._add_heading("Layout")
        self._add_choices(
            {"header_row": "Header ro&w", "decimal_mark": "&Decimal mark", "encoding": "&Encoding"}
        )
        self._system = QLineEdit()
        self.boxes["crs"].setLineEdit(self._system)
        self.boxes["crs"].setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.boxes["crs"].setToolTip("Choose one, or type any code, such as EPSG:32631")
        self._system.editingFinished.connect(self._take_system)
        self._offer("crs", {"Automatic": None, **_SYSTEMS}.items())
        for name, options in _FIXED_OPTIONS.items():
            self._offer(name, options.items())
        self.show_draft(ImportDraft(session.choices))

    def show_draft(self, draft: ImportDraft) -> None:
        session, choices, table = self._session, draft.choices, draft.table
        project, report = session.project, draft.report
        self._offer("kind", _FIXED_OPTIONS["kind"].items())
        self._offer(
            "sheet",
            [
                _automatic("" if table is None else table.sheet.name),
                *((s.name, s.name) for s in session.sheets),
            ],
        )
        links = [(f"{link.id} ({rate(link.mbps)})", link.id) for link in project.links]
        is_own = choices.kind == "quotes" and "link" not in report.columns
        self._offer("link", [_automatic("each terminal's own" * is_own), *links])
        self._offer("order", _FIXED_OPTIONS["order"].items())
        self._offer("decimal_mark", _FIXED_OPTIONS["decimal_mark"].items())
        self._offer("header_row", _header_rows(draft))
        self._show_system(draft)
        self.opening_cost.setPlaceholderText(money(usual_opening_cost(project), project.currency))
        headers = [] if table is None else table.headers
        for field in FIELDS[choices.kind]:
            chosen = choices.columns.get(field)
            guess = PLUS.join(headers[column] for column in report.columns_of(field)) or "none"
            options = [_automatic(guess if chosen is None else "")]
            options += [("None", "")] * (field not in ("x", "y"))
            options += [(header, header) for header in headers[:_COLUMNS_OFFERED]]
            options += [(chosen, chosen)] if chosen and chosen not in headers else []
            _fill(self.columns[field], options, chosen)
        self._show_relevant(draft)

    def _show_relevant(self, draft: ImportDraft) -> None:
        kind, session = draft.choices.kind, self._session
        named_fields = draft.table is not None and draft.table.sheet.record_numbers is not None
        x, y = map(draft.report.columns.get, "xy")
        in_one = named_fields or (x is not None and x == y)
        relevant = {
            "sheet": len(session.sheets) > 1,
            "link": kind in ("terminals", "quotes"),
            "period": kind in ("sites", "quotes"),
            "crs": kind != "quotes",
            "order": kind != "quotes" and (in_one or draft.choices.order is not None),
            "header_row": not named_fields,
            "encoding": isinstance(session.source, Path),
        }
        for name, shown in relevant.items():
            self._form.setRowVisible(self.boxes[name], shown)
        if isinstance(label := self._form.labelForField(self.boxes["link"]), QLabel):
            label.setText("For &link type" if kind == "quotes" else "Default &link")
        self._form.setRowVisible(self.opening_cost, kind == "sites")
        self.meanings.setEnabled(bool(draft.report.mappable))
        for field, box in self.columns.items():
            self._form.setRowVisible(box, field in FIELDS[kind])

    def clear_typing(self) -> None:
        self.opening_cost.clear()
        self._system.setModified(False)

    def _show_system(self, draft: ImportDraft) -> None:
        self._system.setPlaceholderText(draft.report.crs_name or "Choose, or type EPSG:…")
        if not self._system.isModified():
            crs = draft.choices.crs
            self._system.setText(next((k for k, v in _SYSTEMS.items() if v == crs), crs or ""))
            self._system.setCursorPosition(0)

    def _take_system(self) -> None:
        text = self._system.text().strip()
        self._system.setModified(False)
        crs = None if text in ("", "Automatic") else _SYSTEMS.get(text, text)
        if crs != self._session.choices.crs:
            self._session.choose({"crs": crs})

    def _take_opening_cost(self) -> None:
        try:
            cost = self.opening_cost.amount()
        except InputError:
            return  # The editor shows why, and the dialog waits for it.
        if cost != self._session.choices.opening_cost:
            self._session.choose({"opening_cost": cost})

    def _offer(self, name: str, options: Options) -> None:
        _fill(self.boxes[name], options, getattr(self._session.choices, name, None))

    def _add_choices(self, labels: Mapping[str, str]) -> None:
        for name, label in labels.items():
            self.boxes[name] = self._add_box(label, lambda value, name=name: {name: value})

    def _add_box(self, label: str, changes: Callable[..., Mapping[str, Any]]) -> QComboBox:
        box = QComboBox()
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setMinimumContentsLength(14)
        box.setMaxVisibleItems(20)
        box.activated.connect(lambda index: self._session.choose(changes(box.itemData(index))))
        self._form.addRow(label, box)
        return box

    def _add_heading(self, text: str) -> None:
        label = heading(text)
        label.setContentsMargins(0, 8, 0, 0)
        self._form.addRow(label)


def _automatic(guess: str) -> tuple[str, object]:
    return f"Auto: {guess}" if guess else "Automatic", None


def _header_rows(draft: ImportDraft) -> Options:
    table = draft.table
    guess = "" if table is None else f"row {table.header_row}" if table.header_row else "none"
    yield _automatic(guess if draft.choices.header_row is None else "")
    yield "None", 0
    for number, row in enumerate(
        table.sheet.rows[:_HEADER_ROWS_OFFERED] if table is not None else (), start=1
    ):
        if text := ", ".join(filter(None, row[:8])):
            yield f"Row {number}: {text}", number


def _fill(box: QComboBox, options: Options, chosen: object) -> None:
    labels, values = zip(*((" ".join(label[:60].split()), v) for label, v in options), strict=True)
    # Refilling would close a list that the user has open.
    if labels != tuple(map(box.itemText, range(box.count()))) or values != tuple(
        map(box.itemData, range(box.count()))
    ):
        box.clear()
        for label, value in zip(labels, values, strict=True):
            box.addItem(label, value)
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
    box.setCurrentIndex(values.index(chosen) if chosen in values else 0)
