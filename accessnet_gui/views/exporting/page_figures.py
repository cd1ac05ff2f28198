"""The report's headline figures and cost bars."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF

from accessnet_gui.core.costing.plan import Plan, cost_parts
from accessnet_gui.core.costing.plan_wording import weight_served
from accessnet_gui.core.presentation.palette import COST_COLOURS
from accessnet_gui.core.presentation.phrases import money
from accessnet_gui.views.exporting.pages import Pages
from accessnet_gui.views.exporting.print_style import ACCENT, FAINT, TINT, TextStyle, fill

_CAPTION, _FIGURE, _LABEL = TextStyle(10, FAINT), TextStyle(20, ACCENT, bold=True), TextStyle(10)
_GUTTER, _PADDING = 10, 12
BAR_PITCH = 22


class Headline(NamedTuple):
    caption: str
    figure: str
    remark: str


def add_headlines(pages: Pages, headlines: Sequence[Headline]) -> None:
    painter, area = pages.painter, pages.take(80)
    pitch = (area.width() + _GUTTER) / len(headlines)
    inner = pitch - _GUTTER - 2 * _PADDING
    for number, headline in enumerate(headlines):
        card = QRectF(area.left() + number * pitch, area.top(), pitch - _GUTTER, area.height())
        fill(painter, card, TINT, radius=4)
        for text, style, top in zip(
            headline, (_CAPTION, _FIGURE, _LABEL), (9, 24, 55), strict=True
        ):
            style = style.shrunk_to(text, inner)
            style.draw(painter, card.left() + _PADDING, card.top() + top, style.elided(text, inner))
    pages.skip(12)


def add_cost_bars(pages: Pages, plans: Sequence[tuple[str, Plan]]) -> None:
    """A stacked bar for each named plan's cost, all to one scale, and their legend."""
    painter, costs = pages.painter, [(name, plan.cost) for name, plan in plans]
    dearest = max(cost.total for _, cost in costs)
    indent = max(_LABEL.width(name) for name, _ in costs) + 10
    length = pages.width - indent - _LABEL.width(money(dearest)) - 8
    pages.keep_together(BAR_PITCH * (len(costs) + 1))
    for name, cost in costs:
        area = pages.take(BAR_PITCH)
        _LABEL.draw(painter, area.left(), area.top() + 1, name)
        x = area.left() + indent
        for part, amount in cost.by_part().items():
            if amount:
                bar = QRectF(x, area.top(), length * amount / dearest, 16)
                fill(painter, bar, COST_COLOURS[part])
                x = bar.right()
        _LABEL.draw(painter, x + 6, area.top() + 1, money(cost.total))
    area = pages.take(BAR_PITCH)
    x = area.left() + indent
    for part in cost_parts(*(plan.project for _, plan in plans)):
        fill(painter, QRectF(x, area.top() + 3, 9, 9), COST_COLOURS[part])
        _CAPTION.draw(painter, x + 13, area.top(), part.capitalize())
        x += _CAPTION.width(part) + 32


def add_weight_bars(pages: Pages, plans: Sequence[tuple[str, Plan]]) -> None:
    """For each named plan, a bar that is filled by the share of all weight that it serves."""
    painter = pages.painter
    indent = max(_LABEL.width(name) for name, _ in plans) + 10
    length = pages.width - indent - max(_LABEL.width(weight_served(p)) for _, p in plans) - 8
    pages.keep_together(BAR_PITCH * len(plans))
    for name, plan in plans:
        area, whole = pages.take(BAR_PITCH), float(plan.project.terminal_weight.sum())
        bar = QRectF(area.left() + indent, area.top(), length, 16)
        _LABEL.draw(painter, area.left(), area.top() + 1, name)
        _LABEL.draw(painter, bar.right() + 6, area.top() + 1, weight_served(plan))
        fill(painter, bar, TINT)
        bar.setWidth(length * plan.weight / (whole or 1))
        fill(painter, bar, ACCENT)
    pages.skip(8)
