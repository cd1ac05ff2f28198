"""Finding names as people type them, whatever their case, accents and hyphens."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

_ACCENTS = re.compile("[\u0300-\u036f]")
_PLAIN_FORMS = {"-": " ", "’": "'", "ł": "l", "ø": "o", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"}


def folded(text: str) -> str:
    text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).casefold()
    for special, plain in _PLAIN_FORMS.items():
        text = text.replace(special, plain)
    return text


class NameSearch:
    """Searches a text with a name a line, which is far quicker than looping over the names."""

    def __init__(self, lines: str) -> None:
        self._text = f"\n{folded(lines)}\n"

    @classmethod
    def of(cls, names: Iterable[str]) -> "NameSearch":
        """For names that may themselves hold line breaks."""
        return cls("\n".join([name.replace("\n", " ") for name in names]))

    def find(self, query: str, most: int) -> list[int]:
        """Line numbers: whole names first, then those that start so, then those that hold it."""
        wanted = " ".join(folded(query).split())
        found: dict[int, None] = {}
        for pattern in (f"\n{wanted}\n", f"\n{wanted}", f" {wanted}", wanted) if wanted else ():
            for line in self._lines_with(pattern):
                found[line] = None
                if len(found) == most:
                    return list(found)
        return list(found)

    def _lines_with(self, pattern: str) -> Iterator[int]:
        line, counted_to = -1, 0
        while (at := self._text.find(pattern, counted_to)) >= 0:
            line += self._text.count("\n", counted_to, at + 1)
            counted_to = at + 1
            yield line
