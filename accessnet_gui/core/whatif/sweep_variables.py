"""What a sweep can vary, and how its values are written."""

import itertools
import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from accessnet_gui.core.model.errors import InputError, suggestion
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.ranges import Range, range_of
from accessnet_gui.core.model.rows import Row
from accessnet_gui.core.parsing.number_text import parse_number

MOST_POINTS = 1000
Values = Mapping[str, float]
"""One point of a sweep: a value for each variable that it varies, by name."""

_R = TypeVar("_R", bound=Row)
_MULTIPLIER = Range(0, 1000, hint="It multiplies today's prices: 1.2 is 20 % dearer.")
_SPACE_BETWEEN_NUMBERS = re.compile(r"(?<=[\d%])\s+(?=\d)(?!\d{3})")
_STEPS = re.compile(r"(.+?)(?:\.\.| to )(.+?)(?:(?::| by )(.+))?")


class Variable(NamedTuple):
    name: str
    title: str
    unit: str
    example: str
    apply: Callable[[Project, float], Project]

    def shown(self, value: float) -> float:
        """A value in `unit`."""
        return 100 * value if self.unit == "%" else value

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})"

    def describe(self, value: float) -> str:
        if self.unit == "×":
            return f"{self.title.lower()} × {value:g}"
        unit = "year" if self.unit == "years" and value == 1 else self.unit
        return f"{self.title.lower()} {self.shown(value):g} {unit}"


def _scaled(rows: Sequence[_R], factor: float, *fields: str) -> tuple[_R, ...]:
    return tuple(replace(row, **{f: factor * getattr(row, f) for f in fields}) for row in rows)


def _scale_link_prices(project: Project, factor: float) -> Project:
    prices = ("install", "install_per_km", "per_year", "per_km_year")
    return project.replace(
        links=[replace(k, tariff=_scaled(k.tariff, factor, *prices)) for k in project.links],
        quotes=_scaled(project.quotes, factor, "install", "per_year"),
    )


def _scale_equipment_prices(project: Project, factor: float) -> Project:
    return project.replace(
        routers=_scaled(project.routers, factor, "cost", "per_year"),
        cards=_scaled(project.cards, factor, "cost", "per_year"),
    )


def _scale_opening_costs(project: Project, factor: float) -> Project:
    return project.replace(sites=_scaled(project.sites, factor, "opening_cost"))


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
        values = [value for item in _items(text) for value in _expand(item)]
        if not values:
            raise InputError(f"Give some values, such as {VARIABLES[name].example}.")
        if fault := next(filter(None, map(allowed.fault, values)), None):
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


def _expand(item: str) -> list[float]:
    steps = _STEPS.fullmatch(item)
    if steps is None:
        return [_number(item)]
    first, last = _number(steps[1]), _number(steps[2])
    step = _number(steps[3] or ("1%" if "%" in item else "1"))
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
