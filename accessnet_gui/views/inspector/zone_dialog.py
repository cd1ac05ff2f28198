"""Grouping sites into zones by distance, with the outcome told beforehand."""

from collections import Counter
from collections.abc import Collection
from contextlib import suppress

from PySide6.QtWidgets import QCheckBox, QWidget

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.ranges import KM
from accessnet_gui.core.model.zones import Zones, with_zones, zones_within
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.text import plain_label
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.form_dialog import FormDialog
from accessnet_gui.views.tables.network_sheets import SiteSheet
from accessnet_gui.views.tables.value_kinds import Number

_DISTANCE = Number(KM, "km", often_thousands=False)
_USUAL_KM = "10"
_EXPLANATION = (
    "Sites of one zone can fail together, so a backup must end in another zone than its main "
    "link. Each zone is named after a central site, and takes the sites within this distance of it."
)


class ZoneDialog(FormDialog):
    def __init__(self, document: Document, parent: QWidget | None) -> None:
        self._project, self._selected = document.project, document.selection.sites
        field = Field(
            "km",
            "Within",
            _DISTANCE,
            "km",
            getter=lambda _: None,
            project_setter=lambda project, typed: with_zones(project, self._zones(typed[0][1])),
        )
        sheet = SiteSheet(document)
        super().__init__("Group sites into zones", _EXPLANATION, sheet, [field], [0], parent)
        self.only_selected = QCheckBox(f"&Only the {counted(len(self._selected), 'selected site')}")
        self.outcome = plain_label(wrap=True)
        self.outcome.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.add_under_form(self.only_selected)
        self.add_under_form(self.outcome)
        has_choice = 1 < len(self._selected) < len(self._project.sites)
        self.only_selected.setChecked(has_choice)
        self.only_selected.setVisible(has_choice)

        self.distance = self.form.editors["km"]
        self.distance.textChanged.connect(self._foretell)
        self.only_selected.toggled.connect(self._foretell)
        self.distance.setText(_USUAL_KM)
        self.distance.setModified(True)
        self.distance.selectAll()

    def _zones(self, km: float) -> Zones:
        everywhere: Collection[str] = self._project.site_index
        sites = self._selected if self.only_selected.isChecked() else everywhere
        return zones_within(self._project, sites, km)

    def _foretell(self) -> None:
        self.outcome.clear()
        with suppress(InputError):
            self.outcome.setText(
                self._described(self._zones(_DISTANCE.parse(self.distance.text()) or 0))
            )

    def _described(self, zones: Zones) -> str:
        sizes = Counter(zones.values())
        alone = sizes.pop(None, 0)
        if sizes:
            text = (
                f"This puts {counted(sizes.total(), 'site')} in {counted(len(sizes), 'zone')}, "
                f"with up to {max(sizes.values()):,} in one."
            )
            text += f" It leaves {counted(alone, 'site')} alone." if alone else ""
        else:
            text = "No two sites are that close, so each is a zone of its own."
        if len(sizes) == 1 and sizes.total() == len(self._project.sites):
            text += " With only one zone, no backup can end at a site."
        lost = sum(s.zone not in (None, zones.get(s.id, s.zone)) for s in self._project.sites)
        return f"{text} It overwrites the zone of {counted(lost, 'site')}." if lost else text
