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

    def put(self, name: Hashable, value: object) -> None:
        others = [(other, one) for other, one in self._values.items() if other != name]
        self._values = dict([*others, (name, value)][-self._most :])

    def get_or_make(self, name: Hashable, make: Callable[[], T]) -> T:
        value = self._values[name] if name in self._values else make()
        self.put(name, value)
        return cast(T, value)
