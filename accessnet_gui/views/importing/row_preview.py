"""The rows of a file, beside what the import makes of them."""

from collections.abc import Callable

from accessnet_gui.core.files.importing.choices import RULE_FIELDS
from accessnet_gui.core.files.importing.drafting import ImportDraft
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.understood import describe_quote
from accessnet_gui.core.model.attributes import Attribute
from accessnet_gui.core.presentation.palette import BAD, WARNING
from accessnet_gui.core.presentation.phrases import money
from accessnet_gui.views.common.report_table import ReportColumn, ReportTable
from accessnet_gui.views.importing.choice_form import FIELD_LABELS

_COLUMNS_SHOWN = 40
_QUOTES_SHOWN = 2
_PROBLEM_WIDTH = 220


class RowPreview(ReportTable):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Rows of the file")

    def show_draft(self, draft: ImportDraft) -> None:
        """Rows with a problem come first."""
        table = draft.table
        if table is None:
            self.set_rows([], [])
            return
        faults, strays = draft.known_faults, draft.report.strays
        problems = strays | faults
        columns: list[ReportColumn[int]] = [ReportColumn("Row", table.row_numbers.__getitem__, str)]
        if problems:
            columns.append(
                ReportColumn(
                    "Problem",
                    lambda row: problems.get(row, "").removeprefix("column ") or None,
                    tip=lambda row: problems.get(row, ""),
                    swatch=lambda row: BAD if row in faults else WARNING if row in strays else None,
                )
            )
        columns += _results(draft) + _cells(table, draft.report)
        sound = [row for row in range(len(table)) if row not in problems]
        self.set_rows([*sorted(faults), *sorted(strays), *sound], columns)
        if problems:
            self.setColumnWidth(1, min(self.columnWidth(1), _PROBLEM_WIDTH))


def _results(draft: ImportDraft) -> list[ReportColumn[int]]:
    if draft.addition is None:
        return []
    nodes, quotes = draft.addition.nodes, draft.addition.quotes

    def quoted(row: int) -> str:
        return "; ".join(map(describe_quote, quotes.get(row, ())[:_QUOTES_SHOWN]))

    if quotes:
        return [ReportColumn("→ Understood as", quoted, tip=quoted)]

    def column(
        field: str, title: str, number: Callable[[float], str] | None = None
    ) -> ReportColumn[int]:
        return ReportColumn(
            f"→ {title}", lambda row: getattr(nodes.get(row), field, None), number, "As imported"
        )

    def rule(attribute: Attribute) -> ReportColumn[int]:
        def value(row: int) -> str | None:
            return attribute.describe(getattr(nodes[row], attribute.key)) if row in nodes else None

        if attribute.kind == "number":
            return column(attribute.key, attribute.title, attribute.describe)
        return ReportColumn(f"→ {attribute.title}", value, help="As imported")

    on_earth = draft.addition.project.coordinates == "lonlat"
    x, y = ("Longitude", "Latitude") if on_earth else ("x (km)", "y (km)")
    decimals = ("{:.5f}" if on_earth else "{:,.3f}").format
    meant = [column("link", "Link")] * (draft.choices.kind == "terminals")
    if draft.choices.kind == "sites":
        meant = [column("opening_cost", "Once", money), column("per_year", "A year", money)]
    meant += [
        rule(a)
        for key, a in RULE_FIELDS.get(draft.choices.kind, {}).items()
        if key in draft.report.columns
    ]
    return [column("id", "Id"), *meant, column("x", x, decimals), column("y", y, decimals)]


def _cells(table: SourceTable, report: Report) -> list[ReportColumn[int]]:
    """The file's own columns: first those that are used."""

    used = [(field, column) for field in report.columns for column in report.columns_of(field)]

    def column(index: int) -> ReportColumn[int]:
        cells = table.columns[index]
        roles = " and ".join(FIELD_LABELS[field] for field, c in used if c == index)
        use = f"Read as: {roles}" if roles else ""
        return ReportColumn(table.headers[index][:60], lambda row: cells[row][:200], help=use)

    order = dict.fromkeys([*(column for _, column in used), *range(len(table.headers))])
    return [column(index) for index in list(order)[:_COLUMNS_SHOWN]]
