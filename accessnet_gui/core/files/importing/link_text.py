"""Link types from names or rates: "10M", "10 Mbit/s", "1G", 30."""

import re

from accessnet_gui.core.errors import InputError, suggestion
from accessnet_gui.core.files.importing.cells import Numbers
from accessnet_gui.core.files.importing.vocabulary import words_of
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Link
from accessnet_gui.core.phrases import listed, rate

_MBPS = {"k": 1e-3, "m": 1.0, "g": 1e3, "t": 1e6}
_UNIT = r"([kmgt])(?:b|bps|b/s|bits?|bits?/s(?:ec)?|be|e|ega|egas|ig|iga)?"
_RATE = re.compile(rf"(\d[\d.,' ]{{0,20}}?|\d[\d.]{{0,20}}e[+-]?\d\d?) ?(?:{_UNIT}|(bps|bit/s))?")
_HEADER_UNIT = re.compile(r"([kmgt]?)(?:bps|bits?|(?<=[kmgt])b)")


class LinkReader:
    """Finds the link of that name, or else the slowest that is at least as fast."""

    def __init__(self, project: Project, header: str = "", numbers: Numbers | None = None) -> None:
        """A bare number is in Mbps, unless the header names another unit."""
        self._project = project
        self._by_name = {_squeezed(link.id): link for link in reversed(project.links)}
        self._numbers = numbers or Numbers(".")
        units = filter(None, map(_HEADER_UNIT.fullmatch, words_of(header)))
        self._bare_unit = next((_MBPS.get(unit[1], 1e-6) for unit in units), 1.0)
        self.rounded: dict[str, str] = {}
        """The texts that were rounded up, and to which link."""

    def read(self, text: str) -> str:
        if link := self._named(text):
            return link.id
        mbps = self._mbps(text)
        enough = [link for link in self._project.links if link.mbps >= mbps * (1 - 1e-9)]
        if not enough:
            raise InputError(f"No link in the catalogue carries {rate(mbps)}. Add a faster one.")
        link = min(enough, key=lambda link: link.mbps)
        if link.mbps > mbps * (1 + 1e-9):
            self.rounded[text] = link.id
        return link.id

    def recognise(self, text: str) -> None:
        """Raise `InputError` unless this is a link's name or a rate, however fast."""
        if not self._named(text):
            self._mbps(text)

    def _named(self, text: str) -> Link | None:
        return self._project.link_by_id.get(text) or self._by_name.get(_squeezed(text))

    def _mbps(self, text: str) -> float:
        if not (found := _RATE.fullmatch(text.lower())):
            ids = list(self._project.link_by_id)
            hint = suggestion(text, ids) or f" The link types are {listed(ids, 10) or 'none'}."
            raise InputError(f'"{text[:60]}" is not a link type or a rate.{hint}')
        unit = _MBPS[found[2]] if found[2] else 1e-6 if found[3] else self._bare_unit
        number = self._numbers.read(text if found[1] == text else found[1])
        if not number:
            raise InputError("A rate of 0 needs no link. Give a rate, or remove the row.")
        return number * unit


def _squeezed(name: str) -> str:
    return name.casefold().replace(" ", "")
