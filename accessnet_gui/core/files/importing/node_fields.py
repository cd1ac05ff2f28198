"""The fields of terminals and sites other than their positions: which columns, and what values."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing.cells import Numbers, proven_mark, readable_share, sample_of
from accessnet_gui.core.files.importing.choices import FIELDS, NODE_FIELDS, Choices
from accessnet_gui.core.files.importing.column_reading import assign_columns, ranged, read_column
from accessnet_gui.core.files.importing.link_text import LinkReader
from accessnet_gui.core.files.importing.node_ids import guess_id_column, guess_name_column
from accessnet_gui.core.files.importing.node_lookup import NodeLookup
from accessnet_gui.core.files.importing.positions import Positions
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.table import Table
from accessnet_gui.core.files.importing.vocabulary import EXACT, WORD, fit, names, words_of
from accessnet_gui.core.model.defaults import usual_opening_cost
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.ranges import PRICE, range_of
from accessnet_gui.core.phrases import listed, money

_STATUSES = {
    "candidate": names("candidate candidat candidato kandidat optional"),
    "required": names("required mandatory obligatoire requis obligatorio erforderlich pflicht"),
    "excluded": names("excluded exclu excluido escluso ausgeschlossen forbidden"),
}
_RATE_UNITS = names("kbps mbps gbps kbit mbit gbit")


class NodeFields:
    def __init__(
        self, table: Table, positions: Positions, project: Project, choices: Choices, report: Report
    ) -> None:
        self._table, self._project, self._choices, self._report = table, project, choices, report
        self._file_mark = positions.decimal_mark
        self._fields = [field for field in FIELDS[choices.kind] if field not in NODE_FIELDS]
        # Ids and names come last, as their vaguer headers could claim another field's column.
        fields = (*self._fields, "id", "name")
        assign_columns(table, choices, report, self._guess, fields, positions.columns)

    def values(self) -> dict[str, dict[int, Any]]:
        """For each field that has a column, its value in each row that gives one."""
        table, columns = self._table, self._report.columns
        values: dict[str, dict[int, Any]] = {
            field: read_column(table, columns[field], self._reader(field), self._report)
            for field in self._fields
            if field in columns and field != "link"
        }
        if "link" in columns:
            values["link"] = self._links(columns["link"])
        if "name" in columns:
            values["name"] = {
                r: cell for r, cell in enumerate(table.texts(columns["name"])) if cell
            }
        return values

    def default(self, rows: list[int]) -> dict[str, Any]:
        """The link or the opening cost for these rows, which give none."""
        project, choices = self._project, self._choices
        if choices.kind == "sites":
            chosen = choices.opening_cost
            if chosen is not None and (fault := PRICE.fault(chosen)):
                raise InputError(f"The opening cost: {fault}")
            cost = usual_opening_cost(project) if chosen is None else chosen
            if chosen is None:
                self._announce(
                    rows, "opening cost", money(cost, project.currency), "--opening-cost"
                )
            return {"opening_cost": cost}
        if choices.link:
            return {"link": LinkReader(project).read(choices.link)}
        link = usual_link(project)
        self._announce(rows, "link type", link, "--link")
        return {"link": link}

    def _announce(self, rows: list[int], what: str, value: str, flag: str) -> None:
        if rows:
            some = what.replace(" type", "").replace(" ", "_") in self._report.columns
            where = f" in {self._table.places(rows)}" if some else ""
            self._report.warn(f"No {what} is given{where}, so {value} was used.", flag)

    def _guess(self, field: str, free: list[int]) -> int | None:
        table = self._table
        if field in ("id", "name"):
            return (guess_id_column if field == "id" else guess_name_column)(table, free)
        if field == "link":
            return self._guess_link(free)
        for column in free:
            cells = _heads(table.headers[column], field) and sample_of(table.columns[column])
            # A status such as "operational" is the file's own affair; a bad price is not.
            if cells and (field != "status" or readable_share(cells, _status) > 0.5):
                return column
        return None

    def _guess_link(self, free: list[int]) -> int | None:
        table, ranks = self._table, {}
        recognise = LinkReader(self._project).recognise
        for column in free:
            header, cells = table.headers[column], sample_of(table.columns[column])
            strength = fit(header, "link")
            if strength < EXACT and (self._choices.link or not self._suggests_link(header, cells)):
                continue
            if readable_share(cells, recognise) >= 0.5:
                ranks[column] = strength
            elif cells and "/" not in cells[0]:
                self._report.warn(
                    f'Column "{header}" holds values such as "{cells[0][:40]}", which are not link '
                    "types or rates, so it was only kept.",
                    "--column",
                )
        best = max(ranks, key=ranks.__getitem__, default=None)
        if best is not None and ranks[best] < EXACT:
            self._report.warn(f'Link types were taken from "{table.headers[best]}".', "--link")
        return best

    def _suggests_link(self, header: str, cells: list[str]) -> bool:
        """Headers such as "crime rate" mislead, so a unit or the catalogue's names must show."""
        words = set(words_of(header))
        if words & _RATE_UNITS or (words & {"bandwidth", "debit", "link"} and "mhz" not in words):
            return True
        links = self._project.link_by_id
        return bool(cells) and all(
            (cell in links and not cell.isdigit()) or _RATE_UNITS.intersection(words_of(cell))
            for cell in cells
        )

    def _links(self, column: int) -> dict[int, str]:
        table, report = self._table, self._report
        mark = self._choices.decimal_mark or proven_mark(table.columns[column]) or self._file_mark
        reader = LinkReader(self._project, table.caption(column), Numbers(mark))
        links = read_column(table, column, reader.read, report)
        if reader.rounded:
            changes = [f"{text} to {link}" for text, link in reader.rounded.items()]
            report.note(f"Rates were rounded up: {listed(changes)}.")
        if self._choices.link and links:
            report.note(
                f'Link types are from "{table.headers[column]}"; {self._choices.link} is only for '
                "its empty cells.",
                "--column",
            )
        return links

    def _reader(self, field: str) -> Callable[[str], object]:
        if allowed := range_of(field):
            cells = self._table.columns[self._report.columns[field]]
            mark = self._choices.decimal_mark or proven_mark(cells)
            return ranged(Numbers(mark, self._file_mark, self._project.currency), allowed)
        return _status if field == "status" else NodeLookup(self._project.sites, "site").find


def usual_link(project: Project) -> str:
    """The commonest link type among the terminals, or else the slowest."""
    if not project.links:
        raise InputError("The catalogue has no link types. Add one first.")
    uses = Counter(terminal.link for terminal in project.terminals)
    return min(project.links, key=lambda link: (-uses[link.id], link.mbps)).id


def _heads(header: str, field: str) -> bool:
    if field == "per_year":  # "Year" alone is a date, and "annual visitors" no cost.
        priced = fit(header, "price") >= WORD or "".join(words_of(header)).startswith(
            ("peryear", "opex")
        )
        return priced and fit(header, field) >= WORD
    return fit(header, field) == EXACT


def _status(cell: str) -> str:
    for status, known in _STATUSES.items():
        if "".join(words_of(cell)) in known:
            return status
    raise InputError(f'"{cell[:60]}" is not candidate, required or excluded.')
