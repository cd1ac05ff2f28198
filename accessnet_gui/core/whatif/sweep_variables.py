"""What a sweep can vary, and how its values are written."""

import itertools
import math
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from accessnet_gui.core.model.errors import InputError, suggestion
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.ranges import Range, range_of
from accessnet_gui.core.model.rows import Link, Row, Uplink
from accessnet_gui.core.model.rules import BACKHAUL
from accessnet_gui.core.parsing.number_text import parse_number
from accessnet_gui.core.presentation.phrases import exact

MOST_POINTS = 1000
NO_LIMIT = math.inf
BUDGET, CAP = LIMITS = ("budget", "max_open_sites")
"""Variables that may be `NO_LIMIT`. A plan made at one value holds at any larger."""
CONTENTION = "contention"
Values = Mapping[str, float]
"""One point of a sweep: a value for each variable that it varies, by name."""

_R = TypeVar("_R", bound=Row)
_Lease = TypeVar("_Lease", Link, Uplink)
_MULTIPLIER = Range(0, 1000, hint="It multiplies today's prices: 1.2 is 20 % dearer.")
_SPACE_BETWEEN_NUMBERS = re.compile(
    r"(?<=[\d%])\s+(?=\d)(?!\d{3}\b)|(?:(?<=\d{4})|(?<=\d[kKmM]))\s+(?=\d)"
)
_GROUPED = r"\b\d{1,3},\d{3}\b"
_COMMA_IN_AN_AMOUNT = re.compile(rf"\d,0\d\d|\b\d,\d\d?[kKmM]|{_GROUPED}.*,\s|,\s.*{_GROUPED}")
_MULTIPLES = {"k": 1e3, "m": 1e6}
_NO_LIMIT_WORDS = re.compile(r"no[ _-]?limit|none|unlimited", re.IGNORECASE)
_STEPS = re.compile(r"(.+?)(?:\.\.| to )(.+?)(?:(?::| by )(.+))?")


class Variable(NamedTuple):
    name: str
    title: str
    unit: str
    """None is given for a count, nor for money, which is in the project's currency."""
    example: str
    apply: Callable[[Project, float], Project]
    matters_to: Callable[[Project], bool] = lambda _: True

    def shown(self, value: float) -> float:
        """A value in `unit`."""
        return 100 * value if self.unit == "%" else value

    def heading(self, currency: str) -> str:
        unit = currency if self.name == BUDGET else self.unit
        return f"{self.title} ({unit})" if unit else self.title

    def describe(self, value: float) -> str:
        if self.unit == "×":
            return f"{self.title.lower()} × {value:g}"
        if self.name == CONTENTION:
            return f"contention {exact(value)}:1"
        if value == NO_LIMIT:
            return f"no {self.title.lower()}"
        unit = "year" if self.unit == "years" and value == 1 else self.unit
        return f"{self.title.lower()} {value_text(self.shown(value))} {unit}".rstrip()


def value_text(value: float) -> str:
    return "no limit" if value == NO_LIMIT else exact(value)


def short_amount(amount: float) -> str:
    """Such as 1.5M. It never has a third decimal, which would read as a group of thousands."""
    for size, mark in ((1e6, "M"), (1e3, "k")):
        if amount >= size and amount % (size / 100) == 0:
            return f"{amount / size:.12g}{mark}"
    return f"{amount:z.2f}".removesuffix(".00")


def _scaled(rows: Sequence[_R], factor: float, *fields: str) -> tuple[_R, ...]:
    return tuple(replace(row, **{f: factor * getattr(row, f) for f in fields}) for row in rows)


def _scaled_tariffs(rows: Sequence[_Lease], factor: float) -> list[_Lease]:
    prices = ("install", "install_per_km", "per_year", "per_km_year")
    return [replace(row, tariff=_scaled(row.tariff, factor, *prices)) for row in rows]


def _scale_link_prices(project: Project, factor: float) -> Project:
    return project.replace(
        links=_scaled_tariffs(project.links, factor),
        quotes=_scaled(project.quotes, factor, "install", "per_year"),
    )


def _scale_equipment_prices(project: Project, factor: float) -> Project:
    return project.replace(
        routers=_scaled(project.routers, factor, "cost", "per_year"),
        cards=_scaled(project.cards, factor, "cost", "per_year"),
    )


def _scale_opening_costs(project: Project, factor: float) -> Project:
    return project.replace(sites=_scaled(project.sites, factor, "opening_cost"))


def _set_budget(project: Project, amount: float) -> Project:
    return project.replace(budget=None if amount == NO_LIMIT else amount)


def _set_cap(project: Project, count: float) -> Project:
    return project.replace(max_open_sites=None if count == NO_LIMIT else int(count))


_FACTORS = "0.5, 0.75, 1, 1.25, 1.5, 2"
VARIABLES = {
    variable.name: variable
    for variable in (
        Variable(
            "horizon_years",
            "Horizon",
            "years",
            "1, 2, 3, 5, 7, 10",
            lambda project, years: project.replace(horizon_years=years),
        ),
        Variable(
            "discount_rate",
            "Discount rate",
            "%",
            "0%, 4%, 8%, 12%",
            lambda project, rate: project.replace(discount_rate=rate),
        ),
        Variable("link_prices", "Link prices", "×", _FACTORS, _scale_link_prices),
        Variable("equipment_prices", "Equipment prices", "×", _FACTORS, _scale_equipment_prices),
        Variable("opening_costs", "Opening costs", "×", _FACTORS, _scale_opening_costs),
        Variable(BUDGET, "Budget", "", "250k, 500k, 1M", _set_budget),
        Variable(CAP, "Cap on open sites", "", "1 to 10, no limit", _set_cap),
        Variable(
            "uplink_prices",
            "Uplink prices",
            "×",
            _FACTORS,
            lambda project, by: project.replace(uplinks=_scaled_tariffs(project.uplinks, by)),
            lambda project: bool(project.hubs),
        ),
        Variable(
            CONTENTION,
            "Contention",
            "",
            "1, 2, 5, 10, 20",
            lambda project, ratio: project.replace(contention=ratio),
            BACKHAUL.is_used,
        ),
    )
}


class Axis(NamedTuple):
    name: str
    values: tuple[float, ...]


def parse_axis(name: str, text: str) -> Axis:
    """Read values such as `1,3,5`, `4%, 8%`, `0,5; 1,5`, `1..10` or `0.5 to 2 by 0.25`."""
    if name not in VARIABLES:
        raise InputError(
            f'"{name[:60]}" cannot be varied. Choose among {", ".join(VARIABLES)}.'
            + suggestion(name, VARIABLES)
        )
    allowed = range_of(name) or _MULTIPLIER
    try:
        if name == BUDGET and ";" not in text and _COMMA_IN_AN_AMOUNT.search(text):
            raise InputError("Commas separate the values. Write each like 250000, 250k or 1.5M.")
        values = [value for item in _items(text) for value in _expand(item, name)]
        if not values:
            raise InputError(f"Give some values, such as {VARIABLES[name].example}.")
        limited = [value for value in values if value != NO_LIMIT]
        if fault := next(filter(None, map(allowed.fault, limited)), None):
            raise InputError(fault)
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    return Axis(name, tuple(dict.fromkeys(values)))


def _items(text: str) -> list[str]:
    if ";" in text:
        items = text.split(";")
    elif "," not in text:
        items = _SPACE_BETWEEN_NUMBERS.split(text)
    elif re.search(r"\d,\d", text) and re.search(r",\s", text):
        raise InputError("Some commas look like decimal marks. Separate the values with ; instead.")
    else:
        items = text.split(",")
    return [item.strip() for item in items if item.strip()]


def _expand(item: str, name: str) -> list[float]:
    if name in LIMITS and _NO_LIMIT_WORDS.fullmatch(item):
        return [NO_LIMIT]
    number = {BUDGET: _amount, CAP: _count, CONTENTION: _ratio}.get(name, _number)
    steps = _STEPS.fullmatch(item)
    if steps is None:
        return [number(item)]
    first, last = number(steps[1]), number(steps[2])
    step = number(steps[3] or ("1%" if "%" in item else "1"))
    if step <= 0 or last < first:
        raise InputError(f'"{item[:60]}" must rise, by a step above zero.')
    count = (last - first) / step + 1e-9
    if count >= MOST_POINTS:
        raise InputError(f'"{item[:60]}" has over {MOST_POINTS:,} values. Take larger steps.')
    return [round(first + n * step, 12) for n in range(int(count) + 1)]


def _number(text: str) -> float:
    if "%" in text and text.strip().startswith(("+", "-")):
        raise InputError(f'"{text[:60]}" is a change, not a value. Write 20 % dearer as 1.2.')
    number = parse_number(text.strip().removesuffix("%"), "," if "," in text else ".")
    return round(number / 100, 12) if "%" in text else number


def _ratio(text: str) -> float:
    return _number(text.strip().removesuffix(":1"))


def _amount(text: str) -> float:
    """Unlike `_number`, it makes no guess about 100,000 or 100.000."""
    text = text.strip()
    multiple = (
        _MULTIPLES.get(text[-1:].lower()) if len(text) > 1 and not text[-2].isalpha() else None
    )
    amount = round(parse_number(text[:-1]) * multiple, 6) if multiple else parse_number(text)
    return min(amount, sys.float_info.max)  # An overflow must not pass for `NO_LIMIT`.


def _count(text: str) -> float:
    number = parse_number(text.strip())
    return int(number) if number.is_integer() else number


def grid(axes: Sequence[Axis]) -> list[Values]:
    """Every combination of the axes' values; the last axis changes fastest."""
    names = [axis.name for axis in axes]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"{name} is varied twice. Give all its values together.")
    size = math.prod(len(axis.values) for axis in axes)
    if size > MOST_POINTS:
        raise InputError(
            f"The grid has {size:,} points, and a sweep takes {MOST_POINTS:,} at most. "
            "Give fewer values."
        )
    combinations = itertools.product(*(axis.values for axis in axes))
    return [dict(zip(names, values, strict=True)) for values in combinations]


def varied(project: Project, values: Values) -> Project:
    for name, value in values.items():
        project = VARIABLES[name].apply(project, value)
    return project


def describe_values(values: Values) -> str:
    """Such as "Horizon 5 years, link prices × 1.2"."""
    return ", ".join(VARIABLES[name].describe(value) for name, value in values.items()).capitalize()
