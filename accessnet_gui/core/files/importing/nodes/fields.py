"""The fields of nodes other than their positions: which columns, and what values."""

from collections.abc import Collection
from statistics import median
from typing import Any, get_args

from accessnet_gui.core.files.importing.choices import RULE_FIELDS, ImportChoices, Question
from accessnet_gui.core.files.importing.nodes.ids import guess_id_column, known_id_column
from accessnet_gui.core.files.importing.nodes.link_text import LinkReader
from accessnet_gui.core.files.importing.nodes.links import LinkColumns, usual_link
from accessnet_gui.core.files.importing.nodes.lookup import NodeLookup
from accessnet_gui.core.files.importing.nodes.names import guess_name_column, tell_name_column
from accessnet_gui.core.files.importing.nodes.rule_columns import RuleColumns, read_status
from accessnet_gui.core.files.importing.nodes.site_costs import SiteCosts
from accessnet_gui.core.files.importing.prices.stated_terms import period_called
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.column_reading import assign_columns
from accessnet_gui.core.files.importing.tables.meanings import check_meanings
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.unused import warn_of_unused
from accessnet_gui.core.model.defaults import usual_opening_cost
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.ranges import PRICE
from accessnet_gui.core.model.rows import SiteStatus
from accessnet_gui.core.presentation.phrases import money


class NodeFields:
    def __init__(
        self,
        table: SourceTable,
        used: Collection[int],
        project: Project,
        choices: ImportChoices,
        report: Report,
    ) -> None:
        """`used` are the columns of the positions."""
        self._table, self._project, self._choices, self._report = table, project, choices, report
        self._used, self._withheld = used, set(used)
        self._links: LinkColumns | None = None
        self._costs: SiteCosts | None = None
        self._excluded: set[int] = set()
        self._opening_costs: dict[int, float] = {}
        self._rules = RuleColumns(table, project, choices, report)
        if choices.kind == "terminals":
            self._links = LinkColumns(table, project, choices, report)
            # Those need an exact header, whereas any column of rates could pass for the link.
            self._assign(*RULE_FIELDS["terminals"], "link")
        elif choices.kind == "sites":
            check_meanings(choices, [read_status, period_called], list(get_args(SiteStatus)))
            self._assign(*RULE_FIELDS["sites"])
            self._costs = SiteCosts(table, self._withheld, project.currency, choices, report)
            self._withheld |= self._costs.row_terms.columns
        # Ids and names come last, as their vaguer headers could claim another field's column.
        self._assign("id", "name")

    def values(self, known: Collection[int], file_mark: str | None) -> dict[str, dict[int, Any]]:
        """For each field that has a column, its value in each row that gives one.

        The `known` rows change nodes of the project, so may leave any cell empty.
        """
        table, report, columns = self._table, self._report, self._report.columns
        values = self._rules.read(known, file_mark)
        self._rules.offer(self._used)
        if self._links and "link" in columns:
            values["link"] = self._links.read(file_mark)
        if self._costs:
            statuses = values.get("status", {})
            self._excluded = {row for row, its in statuses.items() if its == "excluded"}
            values |= self._costs.read({*known, *self._excluded}, file_mark)
            self._opening_costs = values.get("opening_cost", {})
        if "name" in columns:
            cells = table.texts(columns["name"])
            values["name"] = {row: cell for row, cell in enumerate(cells) if cell}
        if "name" in columns or len(known) < len(table):
            tell_name_column(table, report)
        used = {*self._used, *report.used_columns}
        warn_of_unused(table, used, self._project, self._choices, report)
        return values

    def default(self, rows: list[int]) -> dict[str, Any]:
        """The link or the opening cost for these rows, which give none."""
        project, choices = self._project, self._choices
        if choices.kind == "hubs":
            return {}
        if choices.kind == "sites":
            chosen = choices.opening_cost
            if chosen is not None and (fault := PRICE.fault(chosen)):
                raise InputError(f"The opening cost: {fault}")
            cost = usual_opening_cost(project) if chosen is None else chosen
            if chosen is None:
                self._ask_if_others_are_costed(rows, cost)
                self._announce(
                    rows, "opening cost", money(cost, project.currency), "--opening-cost"
                )
            return {"opening_cost": cost}
        if choices.link:
            return {"link": LinkReader(project).read(choices.link)}
        link = usual_link(project)
        self._announce(rows, "link type", link, "--link")
        return {"link": link}

    def _ask_if_others_are_costed(self, rows: list[int], usual: float) -> None:
        """A guess far below the file's own costs would have just these sites chosen."""
        rows = [row for row in rows if row not in self._excluded]
        if rows and self._opening_costs:
            typical, currency = median(self._opening_costs.values()), self._project.currency
            answers = {
                f"{money(typical, currency)}, the median of the others": {"opening_cost": typical},
                f"{money(usual, currency)}, as usual in the project": {"opening_cost": usual},
            }
            raise Question(
                f"No opening cost is given in {self._table.places(rows)}. What does such a site "
                f"cost? The median of the others is {money(typical, currency)}.",
                "Say so with --opening-cost AMOUNT.",
                answers,
            )

    def _announce(self, rows: list[int], what: str, value: str, flag: str) -> None:
        if rows:
            some = what.replace(" type", "").replace(" ", "_") in self._report.columns
            where = f" in {self._table.places(rows)}" if some else ""
            self._report.warn(f"No {what} is given{where}, so {value} was used.", flag)

    def _assign(self, *fields: str) -> None:
        self._withheld = assign_columns(
            self._table, self._choices, self._report, self._guess, fields, self._withheld
        )

    def _guess(self, field: str, free: list[int]) -> int | None:
        table, choices = self._table, self._choices
        if field == "id":
            lookup = NodeLookup(getattr(self._project, choices.kind), choices.kind[:-1])
            known = None if self._used else known_id_column(table, free, lookup)
            return guess_id_column(table, free) if known is None else known
        if field == "name":  # A column of remarks must not rename what the project has.
            return guess_name_column(table, free, by_cells=not choices.update)
        if field == "link" and self._links:
            return self._links.guess(free)
        return self._rules.guess(field, free)
