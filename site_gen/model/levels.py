"""The levels on which entries are ranked, and the figures that they carry. Ours are data like the committee's own."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from site_gen.names import words

Label = tuple[tuple[str, str], ...]  # A title's languages and texts, in a form that can be part of a key.
FigureValue = int | float | str


class Area(NamedTuple):
    level: str
    code: str = ""
    label: Label = ()  # The title of its level, if that is one of the committee's own.

    @property
    def key(self) -> tuple[str, str]:
        """Identifies the area across years, however each year spells it."""
        return self.level, area_key(self.code)


class Level(NamedTuple):
    id: str
    column: str
    plaque_step: int
    label: Label = ()  # Ours have none, and are named by the catalogs.
    groups: Mapping[str, str] = {}  # Each group's name, by the keys of its values.
    other: str = ""
    keeps_records: bool = True
    is_local: bool = True  # Where only first places get certificates, those on local levels do.

    def area(self, value: str) -> Area | None:
        key = area_key(value)
        code = self.groups.get(key, "") if self.groups else value if key else ""
        return Area(self.id, code or self.other, self.label) if code or self.other else None


class Figure(NamedTuple):
    id: str
    column: str
    kind: Literal["count", "number", "text"] = "count"
    label: Label = ()
    in_tables: bool = True


WORLD = Area("world", "world")
OUR_LEVELS = (
    Level("world", "", 1, other=WORLD.code, is_local=False),
    Level("continent", "continent", 2, is_local=False),
    Level("country", "country", 4),
    Level("call_area", "call_area", 5, keeps_records=False),
)
CQ_ZONES = Level("cq_zone", "cq_zone", 3)  # Plaques may name a zone, but nobody is ranked in one.
OUR_FIGURES = (
    Figure("qsos", "qsos"),
    Figure("points", "points", in_tables=False),
    *(Figure(name, name) for name in ("zones", "countries", "qths", "grids", "prefixes")),
)


def area_key(value: str) -> str:
    """Values are one area whatever their case, accents and punctuation, or the zeros that a spreadsheet took."""
    return str(int(value)) if value.isascii() and value.isdigit() else "-".join(words(value))
