"""Link types from names or rates: "10M", "10 Mbit/s", "1G", 30."""

from collections.abc import Sequence
from contextlib import suppress

from accessnet_gui.core.files.importing.tables.cells import Numbers, is_readable, proven_mark
from accessnet_gui.core.model.errors import InputError, suggestion
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Link
from accessnet_gui.core.parsing.number_text import parse_number
from accessnet_gui.core.parsing.rate_text import parse_rate, rate_unit_in, split_rate
from accessnet_gui.core.presentation.phrases import listed, rate


class RateReader:
    """Reads the rates of one column. A bare number is in Mbps, unless the header names a unit."""

    def __init__(
        self,
        header: str = "",
        cells: Sequence[str] = (),
        chosen_mark: str | None = ".",
        file_mark: str | None = None,
    ) -> None:
        self._bare_unit = rate_unit_in(header) or 1.0
        digits: list[str] = []
        for cell in set(cells):
            with suppress(InputError):
                digits += [number for number, _ in split_rate(cell)]
        self._mark, self._file_mark = chosen_mark or proven_mark(digits), file_mark

    def read(self, text: str) -> float:
        return parse_rate(text, self._number, self._bare_unit)

    def _number(self, digits: str) -> float:
        # The file's other columns settle "2,048", but not "2.048" among commas: that is an E1.
        is_usual = self._file_mark and (self._file_mark in digits or digits.endswith("00"))
        return Numbers(self._mark or (self._file_mark if is_usual else None)).read(digits)


class LinkReader:
    """Finds the link of that name, or else the slowest that is at least as fast."""

    def __init__(self, project: Project, rates: RateReader | None = None) -> None:
        self._project, self._rates = project, rates or RateReader()
        self._by_name = {_squeezed(link.id): link for link in reversed(project.links)}
        self.rounded: dict[str, str] = {}
        """The texts that were rounded up, and to which link."""

    def read(self, text: str) -> str:
        if link := self._named(text):
            return link.id
        if not self.recognises(text):
            ids = list(self._project.link_by_id)
            hint = suggestion(text, ids) or f" The link types are {listed(ids, 10) or 'none'}."
            raise InputError(f'"{text[:60]}" is not a link type or a rate.{hint}')
        if not (mbps := self._rates.read(text)):
            raise InputError("A rate of 0 needs no link. Give a rate, or remove the row.")
        enough = [link for link in self._project.links if link.mbps >= mbps * (1 - 1e-9)]
        if not enough:
            raise InputError(f"No link in the catalogue carries {rate(mbps)}. Add a faster one.")
        link = min(enough, key=lambda link: plainest_first(self._project, link))
        if link.mbps > mbps * (1 + 1e-9):
            self.rounded[text] = link.id
        return link.id

    def read_exactly(self, text: str) -> str:
        """A price for one rate is no price for a faster link, nor for a rival's."""
        link = self._project.link_by_id[self.read(text)]
        if not self._named(text):
            if text in self.rounded:
                raise InputError(f'No link type has the rate "{text[:60]}".')
            if len(rivals := [k.id for k in self._project.links if k.mbps == link.mbps]) > 1:
                raise InputError(f'{listed(rivals)} have the rate "{text[:60]}". Name one.')
        return link.id

    def recognises(self, text: str) -> bool:
        """Whether this is a link's name or a rate, however fast."""
        return bool(self._named(text)) or is_readable(
            text, lambda text: parse_rate(text, lambda digits: parse_number(digits, "."))
        )

    def _named(self, text: str) -> Link | None:
        return self._project.link_by_id.get(text) or self._by_name.get(_squeezed(text))


def plainest_first(project: Project, link: Link) -> tuple[bool, float, bool]:
    """A mere rate means neither a satellite nor a rival, while there is an ordinary link."""
    return link.siteless, link.mbps, any(link.id in k.alternatives for k in project.links)


def _squeezed(name: str) -> str:
    return name.casefold().replace(" ", "")
