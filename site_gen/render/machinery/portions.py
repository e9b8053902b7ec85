"""Long lists, cut into files of a handy size."""

from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")


def portions(items: Iterable[T], weight: Callable[[T], int], enough: int) -> list[list[T]]:
    """Cuts the items into lists. Each list ends with the item that brings its weight up to `enough`."""
    parts: list[list[T]] = []
    used = enough
    for item in items:
        if used >= enough:
            parts.append([])
            used = 0
        parts[-1].append(item)
        used += weight(item)
    return parts
