"""The settings that hold for the whole project."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.ranges import PRICE
from accessnet_gui.core.model.rules import BACKHAUL
from accessnet_gui.core.presentation.phrases import counted, exact, money
from accessnet_gui.document.document import Document
from accessnet_gui.views.tables.field import Field, number_field
from accessnet_gui.views.tables.form_dialog import FormDialog
from accessnet_gui.views.tables.sheet import Sheet
from accessnet_gui.views.tables.value_kinds import Name, Number

_WIDTH = 640
_CURRENCIES = ("EUR", "USD", "GBP", "CHF", "CAD", "AUD", "BRL", "INR", "JPY", "ZAR")
_FIELDS = (
    Field("name", "Name", Name(), help="While it is Untitled, exports take the file's name."),
    Field("currency", "Currency", Name(_CURRENCIES), help="A label: no price is converted."),
    number_field(
        "horizon_years",
        "Horizon",
        "years",
        "How long rentals and upkeep are paid for.",
        often_thousands=False,
    ),
    number_field(
        "discount_rate",
        "Discount rate",
        "%",
        "Yearly. Above 0, later payments count for less.",
        scale=100,
        often_thousands=False,
    ),
    number_field(
        "route_factor",
        "Route factor",
        help="Billed length over direct distance, such as 1.3 along roads.",
        often_thousands=False,
    ),
)
_SITE_CAP = number_field(
    "max_open_sites", "Most open sites", help="Required sites count too.", empty="no cap"
)
_BACKHAUL = (
    number_field(
        "contention",
        "Contention",
        help="Megabits sold for each megabit of backhaul: 20 for 20:1.",
        often_thousands=False,
    ),
    number_field(
        "hubs_per_site",
        "Hubs per site",
        help="1, or 2 for sites that must survive the loss of a hub.",
    ),
)


class _Settings(Sheet):
    """The project as the only row of a table."""

    noun = "project"
    unique = ()

    @property
    def rows(self) -> Sequence[Project]:
        return (self.document.project,)

    def fields(self) -> list[Field]:
        currency = self.document.project.currency
        budget = Field(
            "budget",
            "Budget",
            Number(PRICE, currency, required=False),
            currency,
            "The most that a plan may cost over the horizon, rentals and upkeep included.",
            "no budget",
        )
        fields = (*_FIELDS, budget, _SITE_CAP, *_BACKHAUL)
        return [replace(field, setter=partial(_with_setting, field.key)) for field in fields]

    def with_rows(self, rows: Sequence[Any]) -> Project:
        return rows[0]


def _with_setting(key: str, project: Project, value: object) -> Project:
    return project.replace(**{key: value})


class ProjectSettingsDialog(FormDialog):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        sheet = _Settings(document)
        text = "A plan's cost is its one-off amounts, plus its yearly amounts over the horizon."
        fields, project = sheet.fields(), document.project
        if not BACKHAUL.is_used(project) and project.contention == project.hubs_per_site == 1:
            fields = fields[: -len(_BACKHAUL)]
        super().__init__("Project settings", text, sheet, fields, [0], parent, explain=True)
        # Left to itself, Qt would squeeze it into two thirds of a small screen's height.
        self.resize(_WIDTH, self.heightForWidth(_WIDTH))


def backhaul_dialog(document: Document, parent: QWidget | None) -> FormDialog:
    sheet = _Settings(document)
    text = (
        "A site's traffic is the rates of its links, divided by the contention. It leases uplinks "
        "to take what its existing backhaul leaves over, in full, to each of its hubs."
    )
    if not document.project.hubs:
        text += (
            "\n\nThe project has no hubs yet, so no backhaul is leased. Add them on the map, or "
            "import them."
        )
    fields = sheet.fields_called(*(field.key for field in _BACKHAUL))
    return FormDialog("Set the rules of backhaul", text, sheet, fields, [0], parent, explain=True)


def budget_dialog(document: Document, parent: QWidget | None) -> FormDialog:
    sheet, project = _Settings(document), document.project
    years = f"{exact(project.horizon_years)} year{'s' * (project.horizon_years != 1)}"
    text = (
        f"Under a budget, a plan serves the essential terminals and as much of the others' weight "
        f"as the money allows. The horizon is {years}. Leave a field blank for no limit."
    )
    if plan := document.current_plan:
        text += (
            f"\n\nThe plan on the map costs {money(plan.cost.total, project.currency)}, "
            f"with {counted(len(plan.equipment), 'open site')}."
        )
    fields = sheet.fields_called("budget", "max_open_sites")
    return FormDialog("Set the budget and cap", text, sheet, fields, [0], parent, explain=True)
