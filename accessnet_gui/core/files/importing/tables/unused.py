"""Naming the columns that were left unused although they look like money, a rate or a rule."""

from collections.abc import Collection

from accessnet_gui.core.files.importing.choices import RULE_FIELDS, ImportChoices
from accessnet_gui.core.files.importing.nodes.link_text import LinkReader
from accessnet_gui.core.files.importing.nodes.lookup import NodeLookup
from accessnet_gui.core.files.importing.prices.columns import amounts_among, are_years, shows_money
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import sample_of
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import WORD, fit
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.parsing.amounts.headings import read_heading
from accessnet_gui.core.parsing.amounts.terms import terms_in
from accessnet_gui.core.parsing.rate_text import rate_unit_in
from accessnet_gui.core.presentation.phrases import listed

_RULES = {*RULE_FIELDS["terminals"], *RULE_FIELDS["sites"], "available", "rule"} - {
    "weight",
    "zone",
}
"""Those two words mostly mean something else. A column that could be the rule is offered."""
_MOST_NAMED = 12


def warn_of_unused(
    table: SourceTable,
    used: Collection[int],
    project: Project,
    choices: ImportChoices,
    report: Report,
) -> None:
    alike: dict[str, list[str]] = {}
    for column, header in enumerate(table.headers):
        if column not in used and (cells := sample_of(table.columns[column])):
            likeness = _likeness(table.caption(column), cells, project, choices)
            alike.setdefault(likeness, []).append(f'"{header}"')
    alike.pop("", None)
    for likeness, headers in alike.items():
        subject, verbs = ("Column", "looks") if len(headers) == 1 else ("Columns", "look")
        report.warn(
            f"{subject} {listed(headers, _MOST_NAMED)} {verbs} like {likeness}, but no plan will "
            f"depend on {'it' if len(headers) == 1 else 'them'}.",
            "--column",
        )


def _likeness(header: str, cells: list[str], project: Project, choices: ImportChoices) -> str:
    heading = read_heading(header)
    amounts = amounts_among(cells)
    is_paid = heading.is_paid and not heading.measures
    if amounts and not (are_years(amounts) and heading.is_faint) and not fit(header, "id"):
        if heading.names_price or is_paid or shows_money(amounts, cells):
            return "money"
        if choices.kind == "sites" and heading.charges and not heading.measures:
            return "money"
        is_unknown = heading.rest or heading.charges or heading.is_total or heading.adjusts
        if (
            choices.kind == "quotes"
            and is_unknown
            and not (heading.measures or heading.is_no_charge)
        ):
            return "money"
    rates = [cell for cell in cells if LinkReader(project).recognises(cell)]
    is_named = (
        fit(header, "link") >= WORD or fit(header, "direction") >= WORD or rate_unit_in(header)
    )
    if rates and "mhz" not in header.lower() and (is_named or all(map(rate_unit_in, rates))):
        return "a rate"
    if any(fit(header, rule) >= WORD for rule in _RULES):
        return "a rule"
    if choices.kind == "terminals" and fit(header, "site") >= WORD:
        return "a rule" if any(map(NodeLookup(project.sites, "site").knows, cells)) else ""
    if choices.kind == "quotes":
        said = [terms_in(cell)[0] for cell in cells[:30] if not cell.isdigit()]
        if any(terms.currency or (terms.period and not terms.by_noun) for terms in said):
            return "the terms of a price"
    return ""
