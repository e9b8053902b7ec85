"""Some values in memory. When there is too much, the one that was used longest ago goes."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

T = TypeVar("T")


class Recent:
    def __init__(self, most: int) -> None:
        """`most` is the limit for the values' sizes together. The newest value stays, however large it is."""
        self._most = most
        self._values: dict[Hashable, Any] = {}
        self._sizes: dict[Hashable, int] = {}

    def get(self, name: Hashable) -> Any:
        return self._values.get(name)

    def put(self, name: Hashable, value: object, size: int = 1) -> None:
        self._values.pop(name, None)
        self._values[name], self._sizes[name] = value, size
        while sum(self._sizes.values()) > self._most and (oldest := next(iter(self._values))) != name:
            del self._values[oldest], self._sizes[oldest]

    def get_or_make(self, name: Hashable, make: Callable[[], T]) -> T:
        value = self._values[name] if name in self._values else make()
        self.put(name, value)
        return cast(T, value)
