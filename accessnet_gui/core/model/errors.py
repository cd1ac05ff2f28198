"""The user's mistakes, kept apart from the program's."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(Exception):
    """Bad input. The message names the place and the cause, and is shown to the user as it is."""


def suggestion(wrong: str, known: Iterable[str]) -> str:
    """A sentence to append to an error, offering the name that was probably meant."""
    close = get_close_matches(wrong[:100], list(known), n=1)
    return f' Did you mean "{close[0]}"?' if close else ""
