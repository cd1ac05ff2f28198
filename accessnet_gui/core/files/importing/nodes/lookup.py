"""Finding a terminal, a site or a hub by the id or the name that a file gives it."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.rows import Hub, Site, Terminal


class NodeLookup:
    def __init__(self, nodes: Sequence[Site | Terminal | Hub], noun: str) -> None:
        self._nodes, self._noun = nodes, noun
        self._ids = {node.id for node in nodes}

    def knows(self, text: str) -> bool:
        return bool(self._matches(text))

    def find(self, text: str) -> str:
        """The id, or `InputError`."""
        matches = self._matches(text)
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(f'{len(matches)} {self._noun}s answer to "{text[:60]}". Give the id.')
        raise InputError(
            f'The project has no {self._noun} "{text[:60]}".' if text else "It is empty."
        )

    def _matches(self, text: str) -> list[str]:
        if text in self._ids:
            return [text]
        by_id, by_name = self._loosely
        return (by_id.get(_loose(text)) or by_name.get(_loose(text), [])) if text else []

    @cached_property
    def _loosely(self) -> tuple[dict[str, list[str]], ...]:
        return self._index(lambda node: node.id), self._index(lambda node: node.name)

    def _index(self, key: Callable[[Site | Terminal | Hub], str]) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for node in self._nodes:
            index.setdefault(_loose(key(node)), []).append(node.id)
        return index


def _loose(text: str) -> str:
    """A spreadsheet turns the id 007 into 7, or 7.0."""
    number = re.fullmatch(r"0*(\d{1,30})(\.0)?", text)
    return number[1] if number else text.casefold()
