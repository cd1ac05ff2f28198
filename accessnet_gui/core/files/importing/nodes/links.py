"""The link type of each terminal: which columns give it, and what their cells mean."""

from collections import Counter

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.nodes.link_text import (
    LinkReader,
    RateReader,
    plainest_first,
)
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.files.importing.tables.cells import sample_of
from accessnet_gui.core.files.importing.tables.meanings import MOST_WORDS, Meanings, check_meanings
from accessnet_gui.core.files.importing.tables.table import SourceTable
from accessnet_gui.core.files.importing.tables.vocabulary import (
    EXACT,
    WORD,
    fit,
    other_words,
    words_of,
)
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.parsing.rate_text import rate_unit_in
from accessnet_gui.core.presentation.phrases import listed


class LinkColumns:
    def __init__(
        self, table: SourceTable, project: Project, choices: ImportChoices, report: Report
    ) -> None:
        self._table, self._project, self._choices, self._report = table, project, choices, report
        self._reader, ids = LinkReader(project), list(project.link_by_id)
        check_meanings(choices, [self._reader.read], ids)
        self._meanings = Meanings("link", ids, self._reader.read, choices)
        self._other_way: int | None = None

    def guess(self, free: list[int]) -> int | None:
        table = self._table
        if (mapped := self._meanings.column_among(table, free)) is not None:
            return mapped
        # In an exported plan, the "link" is the service that was given.
        if asked := [c for c in free if words_of(table.headers[c]) == ("asked", "for")]:
            return asked[0]
        ranks = {column: rank for column in free if (rank := self._rank(column))}
        if not ranks:
            if self._meanings.are_given and "link" not in self._choices.columns:
                raise Question(
                    "Which column are the meanings for?", "Name it with --column link=NAME."
                )
            return None
        best = max(ranks, key=ranks.__getitem__)
        if "link" in self._choices.columns:
            return best
        self._other_way = next((c for c in ranks if self._are_both_ways(best, c)), None)
        if ranks[best][1] < EXACT and self._other_way is None:
            self._report.warn(f'Link types were taken from "{table.headers[best]}".', "--link")
        return best

    def read(self, file_mark: str | None) -> dict[int, str]:
        table, report = self._table, self._report
        column = report.columns["link"]
        links = self._read(column, file_mark)
        if self._other_way is not None:
            report.use("link", self._other_way)
            speeds = {link.id: link.mbps for link in self._project.links}
            for row, link in self._read(self._other_way, file_mark).items():
                links[row] = max(links.get(row, link), link, key=speeds.__getitem__)
            headers = listed([f'"{table.headers[c]}"' for c in report.columns_of("link")])
            report.note(f"Each link carries the faster of {headers}.", "--column")
        if self._choices.link and links and not self._meanings.are_given:
            report.note(
                f'Link types are from "{table.headers[column]}"; {self._choices.link} is only for '
                "its empty cells.",
                "--column",
            )
        return links

    def _read(self, column: int, file_mark: str | None) -> dict[int, str]:
        table = self._table
        caption, cells = table.caption(column), table.columns[column]
        rates = RateReader(caption, cells, self._choices.decimal_mark, file_mark)
        reader = LinkReader(self._project, rates)
        links = self._meanings.read(
            table, column, self._report, reader.read, lambda cell: not reader.recognises(cell)
        )
        is_rate = fit(caption, "link") or self._suggests_link(caption, sample_of(cells))
        if not (is_rate or self._meanings.are_given) and any(map(str.isdigit, cells)):
            self._report.warn(
                f'The numbers in "{caption}" were read as Mbps. If they count something else, give '
                "their ranges a meaning.",
                "--map",
            )
        if reader.rounded:
            changes = [f"{text} to {link}" for text, link in reader.rounded.items()]
            self._report.note(f"Rates were rounded up: {listed(changes)}.")
        return links

    def _rank(self, column: int) -> tuple[bool, int] | None:
        """Rates come before words that would need a meaning."""
        header, cells = self._table.caption(column), sample_of(self._table.columns[column])
        strength = fit(self._table.headers[column], "link")
        if not cells or (
            strength < EXACT and (self._choices.link or not self._suggests_link(header, cells))
        ):
            return None
        if sum(map(self._reader.recognises, cells)) >= len(cells) / 2:
            return True, strength
        if any("://" in cell or cell.startswith(("www.", "/")) for cell in cells):
            return None
        if strength == EXACT and len(set(self._table.columns[column])) <= MOST_WORDS:
            return False, strength
        self._report.warn(
            f'Column "{header}" holds values such as "{cells[0][:40]}", which are not link types '
            "or rates, so it was only kept.",
            "--column",
        )
        return None

    def _suggests_link(self, header: str, cells: list[str]) -> bool:
        """Headers such as "crime rate" mislead, so a unit or the catalogue's names must show."""
        words = set(words_of(header))
        is_one_way = fit(header, "direction") >= WORD and (
            fit(header, "link") >= WORD or words <= {"download", "upload", "downstream", "upstream"}
        )
        is_named = is_one_way or words & {"bandwidth", "debit", "link"}
        if (rate_unit_in(header) and words.isdisjoint(("mb", "gb", "kb", "tb"))) or (
            is_named and "mhz" not in words
        ):
            return True
        links = self._project.link_by_id
        return all((cell in links and not cell.isdigit()) or rate_unit_in(cell) for cell in cells)

    def _are_both_ways(self, one: int, other: int) -> bool:
        """Such as "Download Mbps" and "Upload Mbps"; or "Speed" and "Upload speed"."""
        captions = [self._table.caption(column) for column in (one, other)]
        rests = [set(other_words(caption, "direction", "link")) - {"s"} for caption in captions]
        is_directed = any(fit(caption, "direction") >= WORD for caption in captions)
        return one != other and is_directed and rests[0] == rests[1]


def usual_link(project: Project) -> str:
    """The commonest link type among the terminals, or else the slowest."""
    if not project.links:
        raise InputError("The catalogue has no link types. Add one first.")
    uses = Counter(terminal.link for terminal in project.terminals)
    return min(project.links, key=lambda link: (-uses[link.id], plainest_first(project, link))).id
