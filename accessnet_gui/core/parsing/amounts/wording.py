"""Picking known phrases out of a heading or a cell, and knowing what is left."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache, cached_property
from typing import Generic, TypeVar

from accessnet_gui.core.parsing.name_search import folded

T = TypeVar("T")

CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
# Thai, Chinese, Japanese and Korean do not part their words, so each character counts as one.
_UNSPACED = "\u0e00-\u0e3e\u0e40-\u0e7f\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"
_TOKEN = re.compile(rf"[{_UNSPACED}]|[^\W\d_{_UNSPACED}]+|\d+|\S")
_GROUPING = re.compile(r"(?<=\d)[.,' ](?=\d{3}(?!\d))")
_BRACKETS = str.maketrans("[]{}", "()()")
_TAKEN = "\0"
_LONGEST_ENDING = 4
_LONGEST_TEXT = 400


def _tokens(text: str) -> list[str]:
    text = unicodedata.normalize("NFC", folded(text)).translate(_BRACKETS)
    return [
        token
        for token in _TOKEN.findall(_GROUPING.sub("", text))
        if token.isalnum() or token in "/%()×" or unicodedata.category(token[0]) in ("Sc", "Mn")
    ]


@cache
def any_of(phrases: str) -> str:
    """A pattern for any of these phrases, each written as in a `Lexicon`."""
    patterns = [
        re.escape(" ".join(_tokens(phrase.strip("*")))).join(
            ("" if phrase[0] == "*" else r"(?<!\S)", "" if phrase[-1] == "*" else r"(?!\S)")
        )
        for phrase in sorted(phrases.split(), key=len, reverse=True)
    ]
    return f"(?:{'|'.join(patterns)})"


class Lexicon(Generic[T]):
    """Phrases by their meaning. Where two overlap, the earlier meaning has it.

    Spaces part the phrases, and hyphens join the words of one. A star lets a word run on at that
    end, for endings and compounds: `monat*` and `*miete` both find "Monatsmiete".
    """

    def __init__(self, phrases: Mapping[T, str]) -> None:
        self._phrases = phrases

    @cached_property
    def patterns(self) -> dict[T, str]:
        return {meaning: any_of(phrases) for meaning, phrases in self._phrases.items()}


class Wording:
    """A text in lower-case words without accents, from which phrases are taken one by one."""

    def __init__(self, text: str) -> None:
        text = re.sub(r"(?i)([kmgt])(bps|bit|wh)", lambda unit: unit[0].lower(), text)
        self._text = " ".join(_tokens(CAMEL_CASE.sub(" ", text[:_LONGEST_TEXT])))

    def take(self, pattern: str) -> list[re.Match[str]]:
        """The matches of a regular expression, which no later one will see."""
        matches = list(re.finditer(pattern, self._text))
        if matches:
            self._text = re.sub(pattern, _TAKEN, self._text)
        return matches

    def meanings(self, lexicon: Lexicon[T]) -> list[T]:
        return [meaning for meaning, pattern in lexicon.patterns.items() if self.take(pattern)]

    def rewrite(self, pattern: str, replacement: str) -> None:
        self._text = re.sub(pattern, replacement, self._text)

    @property
    def rest(self) -> tuple[str, ...]:
        """The words that nothing took, but for the mere endings of those that were."""
        return tuple(
            part
            for word in self._text.split()
            for part in word.split(_TAKEN)
            if part not in "/()" and (part == word or len(part) > _LONGEST_ENDING)
        )
