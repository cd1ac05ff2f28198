"""Keeping a line of Arabic or Hebrew in one piece in SVG.

Qt writes each run of a line as an element of its own, so a viewer cannot tell that a bracket is
in right-to-left text, and draws it the wrong way round. Such a line passes through Qt in disguise.
"""

import re
import secrets
import unicodedata
from html import escape

_MARK = f"line{secrets.token_hex(8)}x"
_DISGUISED = re.compile(f"{_MARK}([0-9a-f]+)".encode())
_RIGHT_TO_LEFT = ("R", "AL")


def kept_whole(line: str) -> str:
    """What to draw in place of a line, for `with_whole_lines` to put right."""
    classes = list(map(unicodedata.bidirectional, line))
    if set(classes).isdisjoint(_RIGHT_TO_LEFT):
        return line
    first = next(each for each in classes if each in ("L", *_RIGHT_TO_LEFT))
    if first != "L" and not set(classes) <= {*_RIGHT_TO_LEFT, "WS", "NSM"}:
        # Viewers disagree on what SVG's own "direction" does to the anchor.
        line = f"\N{RIGHT-TO-LEFT EMBEDDING}{line}\N{POP DIRECTIONAL FORMATTING}"
    return _MARK + escape(line).encode().hex()


def with_whole_lines(svg: bytes) -> bytes:
    return _DISGUISED.sub(lambda found: bytes.fromhex(found[1].decode()), svg)
