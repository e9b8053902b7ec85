"""A few values in memory. When there are too many, the one that was used longest ago goes."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

T = TypeVar("T")


class Recent:
    def __init__(self, most: int) -> None:
        self._most = most
        self._values: dict[Hashable, Any] = {}

    def get(self, name: Hashable) -> Any:
        return self._values.get(name)

    def get_or_make(self, name: Hashable, make: Callable[[], T]) -> T:
        value = self._values.pop(name) if name in self._values else make()
        self._values = dict([*self._values.items(), (name, value)][-self._most :])
        return cast(T, value)
