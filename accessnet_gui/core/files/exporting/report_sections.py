"""The sections of the report, which the window and the command line both list."""

from typing import NamedTuple

from accessnet_gui.core.files.exporting.formats import REPORT, Format
from accessnet_gui.core.model.errors import InputError, suggestion


class Section(NamedTuple):
    title: str
    summary: str


SECTIONS = {
    "summary": Section("Summary", "The total, the saving and the proven gap"),
    "map": Section("Map", "The whole plan, with a legend"),
    "costs": Section("Costs", "Links, sites, routers and cards, one-off and yearly"),
    "comparison": Section("Comparison", "Beside standard practice and the other methods"),
    "bill": Section("Bill of materials", "What to buy, reuse and lease"),
    "sites": Section("Equipment by site", "Each open site's routers, cards and costs"),
    "terminals": Section("Terminals by site", "Each terminal's site, link and price"),
    "assumptions": Section("Assumptions", "The settings, the rules and the catalogue in use"),
}
USUAL_SECTIONS = frozenset(SECTIONS) - {"terminals"}


def states_saving(chosen: Format, sections: frozenset[str]) -> bool:
    """Whether an export needs standard practice solved."""
    return chosen.compares and (chosen is not REPORT or bool(sections & {"summary", "comparison"}))


def parse_sections(text: str) -> frozenset[str]:
    """A list such as "map,bill". "usual" and "all" stand for several."""
    groups = {key: {key} for key in SECTIONS} | {"usual": {*USUAL_SECTIONS}, "all": {*SECTIONS}}
    names = text.lower().replace(",", " ").split()
    for name in names or [""]:
        if name not in groups:
            raise InputError(
                f'"{name}" is not a section of the report. Choose among {", ".join(groups)}.'
                + suggestion(name, groups)
            )
    return frozenset(key for name in names for key in groups[name])
