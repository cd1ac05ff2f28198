"""The rules of terminals and sites that are read from one column each, and what is said of them."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, get_args

from accessnet_gui.core.files.importing.choices import FIELDS, RULE_FIELDS, ImportChoices
from accessnet_gui.core.files.importing.nodes.backhaul import (
    guess_backhaul_column,
    possible_backhaul,
)
from accessnet_gui.core.files.importing.nodes.backups import guess_backup_column, read_backups
from accessnet_gui.core.files.importing.nodes.link_text import RateReader
from accessnet_gui.core.files.importing.nodes.lookup import NodeLookup
from accessnet_gui.core.files.importing.nodes.weights_and_zones import (
    guess_weight_column,
    guess_zone_column,
    possible_weights,
    possible_zones,
)
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import (
    Numbers,
    is_blank,
    proven_mark,
    readable_share,
    sample_of,
)
from accessnet_gui.core.files.importing.tables.column_reading import read_column
from accessnet_gui.core.files.importing.tables.meanings import Meanings
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import (
    EXACT,
    fit,
    names,
    words_of,
    yes_or_no,
)
from accessnet_gui.core.model.attributes import Attribute
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.ranges import Range
from accessnet_gui.core.model.rows import SiteStatus
from accessnet_gui.core.presentation.phrases import counted, listed, weight

_MOST_OFFERED = 3
_OFFERED = {"weight": "weights", "zone": "zones", "uplink_mbps": "existing backhaul"}
_STATUSES = {
    "candidate": names("candidate candidat candidato candidata kandidat kandydat optional"),
    "required": names(
        "required mandatory obligatoire requis obligatorio obrigatório obbligatorio erforderlich "
        "pflicht verplicht"
    ),
    "excluded": names(
        "excluded exclude exclu excluido escluso ausgeschlossen uitgesloten forbidden"
    ),
}


class RuleColumns:
    def __init__(
        self, table: SourceTable, project: Project, choices: ImportChoices, report: Report
    ) -> None:
        self._table, self._project, self._choices, self._report = table, project, choices, report
        self._statuses = Meanings("status", list(get_args(SiteStatus)), read_status, choices)

    def guess(self, field: str, free: list[int]) -> int | None:
        table = self._table
        if field == "backup_link":
            return guess_backup_column(table, free, self._project)
        if field == "weight":
            return guess_weight_column(table, free, self._project)
        if field == "zone":
            return guess_zone_column(table, free)
        if field == "uplink_mbps":
            return guess_backhaul_column(table, free)
        named = [c for c in free if fit(table.headers[c], field) == EXACT]
        if field == "essential":
            return next((c for c in named if readable_share(table.columns[c], _flag) > 0.5), None)
        column = next((column for column in named if sample_of(table.columns[column])), None)
        if field != "status":
            return column
        plain = (c for c in free if readable_share(table.columns[c], read_status) > 0.5)
        mapped = self._statuses.column_among(table, free)
        return next((c for c in (mapped, column, *plain) if c is not None), None)

    def read(self, known: Collection[int], file_mark: str | None) -> dict[str, dict[int, Any]]:
        """By field and row. The `known` rows change nodes of the project."""
        columns, values = self._report.columns, {}
        for field, attribute in RULE_FIELDS.get(self._choices.kind, {}).items():
            if field in columns:
                values[field] = self._read(attribute, columns[field], file_mark)
                self._tell(field, values[field])
        if "weight" in values:
            self._tell_of_gaps(values["weight"], known)
        return values

    def offer(self, placed: Collection[int]) -> None:
        """Name the columns that could be weights, zones or backhaul, but were not taken so."""
        for field, what in _OFFERED.items():
            if field in FIELDS[self._choices.kind]:
                self._offer(field, what, placed)

    def _offer(self, field: str, what: str, placed: Collection[int]) -> None:
        table, report = self._table, self._report
        if field in report.columns or field in self._choices.columns:
            return
        # Pupils may give the link types and the weights too.
        used = {*placed, *report.used_columns} - set(report.columns_of("link"))
        free = [column for column in range(len(table.headers)) if column not in used]
        if field == "weight":
            columns = possible_weights(table, free, self._project)
            use, flag = "weights: what each terminal is worth under a budget", '--weight "'
        elif field == "uplink_mbps":
            columns = possible_backhaul(table, free)
            use, flag = self._backhaul_effect(), '--column "uplink_mbps='
        else:
            columns = possible_zones(table, free)
            use, flag = "zones, whose sites can fail together", '--column "zone='
        if headers := [table.headers[column] for column in columns[:_MOST_OFFERED]]:
            quoted = " or ".join(f'"{header}"' for header in headers)
            report.note(
                f"Column {quoted} could give {use}. It was not read so.",
                f'{flag}{headers[0]}"',
                {f"Take {what} from {h}": {"columns": {field: h}} for h in headers},
            )

    def _read(self, attribute: Attribute, column: int, file_mark: str | None) -> dict[int, Any]:
        table, report, mark = self._table, self._report, self._choices.decimal_mark
        cells = table.columns[column]
        if attribute.key == "status":
            return self._statuses.read(table, column, report)
        if attribute.key == "backup_link":
            rates = RateReader(table.caption(column), cells, mark, file_mark)
            return read_backups(table, column, self._project, rates, report)
        if allowed := attribute.allowed:
            number: Callable[[str], float] = Numbers(mark or proven_mark(cells), file_mark).read
            if attribute.unit == "Mbps":
                number = RateReader(table.caption(column), cells, mark, file_mark).read
            return read_column(table, column, lambda cell: _in_range(number(cell), allowed), report)
        read: Callable[[str], Any] = _flag if attribute.kind == "flag" else str
        if attribute.refers_to == "sites":
            read = NodeLookup(self._project.sites, "site").find
        return read_column(table, column, read, report)

    def _tell(self, field: str, values: Mapping[int, Any]) -> None:
        """A column that was only guessed to be one of these rules makes it another problem."""
        given = [value for value in values.values() if value is not None and value is not False]
        terminals = counted(len(given), "terminal")
        if field == "backup_link":
            effect = f"backup links: a second link, to another zone, for {terminals}"
        elif field == "essential":
            effect = f"essential: whatever the budget, a plan must serve {terminals}"
        elif field == "weight":
            effect = f"weights, {weight(sum(given))} in all: a budget is spent to serve the most"
        elif field == "zone":
            zones = list(dict.fromkeys(given))
            effect = f"zones, whose sites can fail together: {listed(zones, 4)}"
        elif field == "uplink_mbps":
            effect = self._backhaul_effect()
            if (zeros := given.count(0)) and not self._project.hubs:
                effect += f": {counted(zeros, 'site')} with 0 can carry none"
        else:
            return
        text = f'Column "{self._table.headers[self._report.columns[field]]}" was read as {effect}.'
        if given and field in self._choices.columns:
            self._report.note(text)
        elif given:
            refusal = {"It means something else: only keep it": {"columns": {field: ""}}}
            self._report.warn(text, f"--column {field}=", refusal)

    def _backhaul_effect(self) -> str:
        if self._project.hubs:
            return "backhaul that a site already has, at no cost"
        return "existing backhaul, which limits a site's traffic while the project has no hubs"

    def _tell_of_gaps(self, weights: Mapping[int, float], known: Collection[int]) -> None:
        table, report = self._table, self._report
        cells = table.columns[report.columns["weight"]]
        blank = [row for row, cell in enumerate(cells) if is_blank(cell)]
        for rows, text in (
            ([r for r in blank if r not in known], "No weight is given in {}, so 1 was used."),
            ([r for r in blank if r in known], "No weight is given in {}, so it stays as it was."),
            (
                [row for row, value in weights.items() if not value],
                "The weight is 0 in {}, so a budget that is short will pass that over.",
            ),
        ):
            if rows:
                report.warn(text.format(table.places(rows)))


def _flag(cell: str) -> bool:
    """A cross, or the header's own word, is a yes."""
    is_marked = cell.lower() in ("x", "✓", "✔") or fit(cell, "essential") == EXACT
    return is_marked or yes_or_no(cell) == "yes"


def _in_range(number: float, allowed: Range) -> float:
    if allowed.whole and number.is_integer():
        number = int(number)
    if fault := allowed.fault(number):
        raise InputError(fault)
    return number


def read_status(cell: str) -> str:
    for status, known in _STATUSES.items():
        if "".join(words_of(cell)) in known:
            return status
    raise InputError(f'"{cell[:60]}" is not candidate, required or excluded.')
