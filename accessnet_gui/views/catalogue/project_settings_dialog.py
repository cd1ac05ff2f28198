"""The settings that hold for the whole project."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from accessnet_gui.core.model.project import Project
from accessnet_gui.document.document import Document
from accessnet_gui.views.tables.field import Field, number_field
from accessnet_gui.views.tables.form_dialog import FormDialog
from accessnet_gui.views.tables.sheet import Sheet
from accessnet_gui.views.tables.value_kinds import Name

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


class _Settings(Sheet):
    """The project as the only row of a table."""

    noun = "project"
    unique = ()

    @property
    def rows(self) -> Sequence[Project]:
        return (self.document.project,)

    def fields(self) -> list[Field]:
        return [replace(field, setter=partial(_with_setting, field.key)) for field in _FIELDS]

    def with_rows(self, rows: Sequence[Any]) -> Project:
        return rows[0]


def _with_setting(key: str, project: Project, value: object) -> Project:
    return project.replace(**{key: value})


class ProjectSettingsDialog(FormDialog):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        sheet = _Settings(document)
        text = "A plan's cost is its one-off amounts, plus its yearly amounts over the horizon."
        super().__init__("Project settings", text, sheet, sheet.fields(), [0], parent, explain=True)
