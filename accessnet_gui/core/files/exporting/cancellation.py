"""Giving up a long export part way."""

import threading
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")
Stop = threading.Event | None


class ExportCancelledError(Exception):
    """The export was stopped, and nothing was written."""


def check_stop(stop: Stop) -> None:
    if stop is not None and stop.is_set():
        raise ExportCancelledError


def until_stopped(items: Iterable[T], stop: Stop) -> Iterator[T]:
    for item in items:
        check_stop(stop)
        yield item
