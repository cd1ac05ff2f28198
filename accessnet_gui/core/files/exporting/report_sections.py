"""The sections of the report, which the window and the command line both list."""

from typing import NamedTuple

from accessnet_gui.core.files.exporting.formats import REPORT, Format
from accessnet_gui.core.model.errors import InputError, suggestion
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.whatif.failures import plans_for_failure


class Section(NamedTuple):
    title: str
    summary: str


SECTIONS = {
    "summary": Section("Summary", "The total, the saving and the proven gap"),
    "map": Section("Map", "The whole plan, with a legend"),
    "costs": Section("Costs", "Each part of the cost, one-off and yearly"),
    "comparison": Section("Comparison", "Beside standard practice and the other methods"),
    "bill": Section("Bill of materials", "What to buy, reuse and lease"),
    "sites": Section("Equipment by site", "Each open site's routers, cards and costs"),
    "failures": Section("Failures", "What the loss of one site, zone or hub cuts off, at worst"),
    "terminals": Section("Terminals by site", "Each terminal's site, link and price"),
    "assumptions": Section("Assumptions", "The settings, the rules and the catalogue in use"),
}
USUAL_SECTIONS = frozenset(SECTIONS) - {"terminals", "failures"}


def usual_sections(project: Project) -> frozenset[str]:
    return USUAL_SECTIONS | {"failures"} if plans_for_failure(project) else USUAL_SECTIONS


def states_saving(chosen: Format, sections: frozenset[str]) -> bool:
    """Whether an export needs standard practice solved."""
    return chosen.compares and (chosen is not REPORT or bool(sections & {"summary", "comparison"}))


def parse_sections(text: str, project: Project) -> frozenset[str]:
    """A list such as "map,bill". "usual" and "all" stand for several."""
    groups = {key: {key} for key in SECTIONS}
    groups |= {"usual": {*usual_sections(project)}, "all": {*SECTIONS}}
    names = text.lower().replace(",", " ").split()
    for name in names or [""]:
        if name not in groups:
            raise InputError(
                f'"{name}" is not a section of the report. Choose among {", ".join(groups)}.'
                + suggestion(name, groups)
            )
    return frozenset(key for name in names for key in groups[name])
