"""The map's colours, light and dark. The ground is quiet so that the plan stands out."""

from functools import cache
from typing import NamedTuple

from PySide6.QtGui import QColor

from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS
from accessnet_gui.views.common.theme import is_dark


class Style(NamedTuple):
    """Colours as #rrggbb."""

    land: str
    sea: str
    coast: str
    region: str
    country: str
    card: str
    """Behind the legend and the controls."""
    ink: str
    quiet_ink: str
    neutral: str
    """A node that no plan or rate colours."""
    accent: str
    alarm: str
    categories: tuple[str, ...]

    def category(self, colour: int) -> str:
        """A position in the palette, or the symbology's `INK` or `NEUTRAL`."""
        return (*self.categories, self.ink, self.neutral)[colour]


def faded(colour: str, strength: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(strength)
    return result


def blend(start: str, end: str, share: float) -> str:
    """The colour that lies a share of the way from one to another."""
    a, b = QColor(start), QColor(end)
    pairs = (a.red(), b.red()), (a.green(), b.green()), (a.blue(), b.blue())
    return "#" + "".join(f"{round(low + share * (high - low)):02x}" for low, high in pairs)


def current_style() -> Style:
    return _dark() if is_dark() else _light()


@cache
def _light() -> Style:
    return Style(
        land="#f8f7f3",
        sea="#d5e5ee",
        coast="#b2cad9",
        region="#dfdcd5",
        country="#b7b0ac",
        card="#ffffff",
        ink="#20262e",
        quiet_ink="#757c86",
        neutral="#66717f",
        accent="#1663f0",
        alarm="#d42a2a",
        categories=CATEGORY_COLOURS,
    )


@cache
def _dark() -> Style:
    return Style(
        land="#262b33",
        sea="#131a23",
        coast="#334556",
        region="#39404a",
        country="#5b626e",
        card="#313741",
        ink="#eef1f5",
        quiet_ink="#929ba8",
        neutral="#a3adbb",
        accent="#7db4ff",
        alarm="#ff7070",
        categories=tuple(blend(colour, "#ffffff", 0.14) for colour in CATEGORY_COLOURS),
    )
