"""Works out how a committee's table is laid out, as the settings that would read it."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from site_gen.cli.starter.grid import Column, columns_of, repeats
from site_gen.findings import Findings, Source
from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.inputs.formats.detect import read_sheets
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.sheet import Sheet
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.tables.blocks import Blocks
from site_gen.inputs.tables.header_search import Header, Misfit, best_header, filled_count, has_call
from site_gen.inputs.tables.headers import Headers, column_meant, has_words
from site_gen.inputs.values import cells
from site_gen.model.contest import Status
from site_gen.radio.stations import locate

_MOST_EVENTS = 12
_SCORE_WORDS = r"score\w*|total\w*|points?|pts|result\w*|\w*punkt\w*|punten|summe|gesamt\w*|totaal"
_FINAL_WORDS = r"final|checked|verified|official|end\w*|eind\w*|total"
_EVENT_WORDS = "mode|betriebsart|event|contest|part|leg|session|round|band"
_CATEGORY_PARTS = ("category_power", "category_band", "category_mode", "category_assisted", "category_transmitter")


class Setting(NamedTuple):
    key: str
    value: object
    why: str
    is_choice: bool = False  # It cannot be known, and so is written as a comment.

    @property
    def line(self) -> str:
        """In TOML, whose texts and lists of texts are JSON's."""
        table, dot, name = self.key.partition(".")
        if not re.fullmatch("[A-Za-z0-9_-]*", name):
            name = json.dumps(name, ensure_ascii=False)
        return f"{table}{dot}{name} = {json.dumps(self.value, ensure_ascii=False)}"


@dataclass
class Shape:
    """Of one file or sheet."""

    name: str  # The sheet's, or else the file's.
    settings: list[Setting]
    calls: set[str] = field(default_factory=set)
    has_category: bool = False
    has_score: bool = False
    is_guess: bool = False  # Its headers are not known ones.
    events_by: Column | None = None  # The column that parts several events.


def shapes_of(path: Path, copied_as: str, year: int | None) -> list[Shape]:
    """One for each sheet that has results. Raises Problem if the file cannot be read."""
    every = list(_sheets(path))
    sheets = [sheet for sheet in every if any(has_call(row) for _, row in sheet.rows[:200])]
    has_others = len(every) > len(sheets)
    sheets = [sheet for sheet in sheets if not sheet.hidden] or sheets
    shapes = []
    for sheet in sheets:
        shape = Shape(sheet.name if len(sheets) > 1 else path.stem, [Setting("file", copied_as, "")])
        shape.is_guess = bool(best_header(sheet, _headers()).misfit.missing)
        if len(sheets) > 1 or has_others:
            shape.settings.append(Setting("sheet", sheet.name, "The file has several sheets or tables."))
        _ShapeFinder(sheet, shape, year).find()
        shapes.append(shape)
    return shapes or [Shape(path.stem, [Setting("file", copied_as, "")], has_category=True)]


def _headers() -> Headers:
    return Headers("results", [("call",), ("score",)], TableSettings(file="results"), {}, ())


def _sheets(path: Path) -> Iterator[Sheet]:
    files, settings, headers = Files(path.parent, Findings()), TableSettings(file=path.name), _headers()
    for sheet in read_sheets(path, settings, files, headers.count_known):
        if not sheet.header_only:
            yield sheet
        elif headers.count_known(sheet.rows[0][1]) > 1 and _could_be_results(sheet.rows[0][1]):
            yield from read_sheets(path, settings.model_copy(update={"table": sheet.name}), files, headers.count_known)


def _could_be_results(header: list[str]) -> bool:
    """So that a database's table of contacts is not read whole."""
    return any(has_words(name, _SCORE_WORDS) for name in header) and not any(
        has_words(name, "freq\\w*") for name in header
    )


class _ShapeFinder:
    def __init__(self, sheet: Sheet, shape: Shape, year: int | None) -> None:
        self._shape, self._year = shape, year
        header = _header(sheet)
        blocks = Blocks(sheet, _headers(), True, Source(shape.name), Findings()).under(header)
        lines = [line for block in blocks if block.header == header.cells for line in block.lines]
        self._headings = list(dict.fromkeys(line.heading for block in blocks for line in block.lines))
        self._columns = columns_of(header.cells, [line.cells for line in lines])
        self._has_header = header.end > header.start
        self._ours: dict[str, Column] = {}

    def _set(self, key: str, value: object, why: str, is_choice: bool = False) -> None:
        self._shape.settings.append(Setting(key, value, why, is_choice))

    def find(self) -> None:
        if self._has_header:
            self._by_header()
        else:
            self._by_content()
        if call := self._ours.get("call"):
            self._shape.calls = set(map(str.upper, call.filled))
            self._part_repeats(call)
        self._shape.has_score = "score" in self._ours
        if not self._shape.has_score and cells.status_in_heading(self._shape.name) is Status.CHECKLOG:
            self._set("fill.score", "0", "A checklog's score is never shown.")
        self._find_category()

    def _by_content(self) -> None:
        numeric = [column for column in self._columns if column.is_numeric]
        found = {
            "call": next((column for column in self._columns if column.has_calls), None),
            "score": max(numeric, key=lambda column: column.size, default=None),
            "category": next((column for column in self._columns if column.could_be_category), None),
        }
        if len(self._headings) > 1:
            del found["category"]
        self._ours = {name: column for name, column in found.items() if column}
        names = [next((name for name, one in self._ours.items() if one is column), "") for column in self._columns]
        why = 'The file has no header row. These names are guessed from the cells, and "" is not read.'
        self._set("header", names, why)

    def _by_header(self) -> None:
        headed = [column for column in self._columns if column.header]
        layout = _headers().layout([column.header for column in self._columns])
        self._ours = {name: self._columns[at] for name, at in layout.positions.items()}
        if "call" not in self._ours and (call := next((column for column in headed if column.has_calls), None)):
            self._name("call", call, "This column has the calls.")
        scores = [column for column in headed if column_meant("results", column.header) == "score"]
        if len(scores) != 1:
            self._choose_score(scores or [column for column in headed if column.is_numeric])
        for column in headed:
            if all(one is not column for one in self._ours.values()):
                self._count_or_place(column)
        for name, column in list(self._ours.items()):
            rivals = [
                one for one in headed if one.header != column.header and column_meant("results", one.header) == name
            ]
            if rivals and name not in ("score", "countries", "cq_zone") and name not in layout.likely:
                self._name(name, column, f'"{rivals[0].header}" could be this column too.')

    def _name(self, ours: str, column: Column, why: str) -> None:
        self._ours[ours] = column
        self._set(f"columns.{ours}", column.header, why)

    def _choose_score(self, candidates: list[Column]) -> None:
        def likelihood(column: Column) -> tuple[bool, bool, bool, float]:
            named = has_words(column.header, _SCORE_WORDS)
            return named, not has_words(column.header, "claimed"), has_words(column.header, _FINAL_WORDS), column.size

        if not candidates:
            return
        best, *others = sorted(candidates, key=likelihood, reverse=True)
        self._name("score", best, "This column looks most like the final score.")
        for other in others:
            if has_words(other.header, _SCORE_WORDS) and other.size * 2 > best.size:
                self._set("columns.score", other.header, "Or this one:", is_choice=True)

    def _count_or_place(self, column: Column) -> None:
        """For Zone and Cty, which may be either."""
        meant = column_meant("results", column.header)
        if meant == "countries" and not self._ours.keys() & {"country", "countries"}:
            if column.is_numeric:
                self._name("countries", column, "This column has numbers, so it is taken to count countries.")
            else:
                self._name("country", column, "This column names the station's country.")
        elif meant == "cq_zone" and not self._ours.keys() & {"cq_zone", "zones"} and "call" in self._ours:
            rows = list(zip(self._ours["call"].texts, column.texts, strict=True))[:200]
            if sum(str(_zone(call)) == text.lstrip("0") for call, text in rows) > len(rows) / 2:
                self._name("cq_zone", column, "This column has the zones that the calls are in.")
            else:
                self._name("zones", column, "This column is taken to count zones.")

    def _part_repeats(self, call: Column) -> None:
        """A call that comes again points to several years or events in one table."""
        known = [call]
        year = next(
            (one for one in self._columns if has_words(one.header, "year|jahr|jaar") and len(one.values) > 1), None
        )
        if year and year.is_numeric:
            chosen = self._year if self._year in year.numbers else max(year.numbers)
            self._set(f"where.{year.header}", str(chosen), "The table has several years, and a contest is one.")
            known.append(year)
        few = [
            one for one in self._columns if 1 < len(one.values) <= _MOST_EVENTS and has_words(one.header, _EVENT_WORDS)
        ]
        best = min(few, key=lambda one: repeats(*known, one), default=None)
        if best and repeats(*known, best) < repeats(*known) / 2:
            self._shape.events_by = best

    def _find_category(self) -> None:
        shape = self._shape
        filled = {
            name: column for name, column in self._ours.items() if column.filled and column is not shape.events_by
        }
        shape.has_category = True
        if "category" in filled or "category_operator" in filled:
            return
        parts = [filled[name].header for name in _CATEGORY_PARTS if name in filled]
        if len(self._headings) > 1:
            self._set(
                "headings",
                "category",
                f'The headings between the blocks, such as "{self._headings[-1]}", are the categories.',
            )
        elif parts:
            self._set("columns.category", parts, "There is no column of categories, so they are made from these.")
        else:
            shape.has_category = False
            for column in self._columns:
                if (
                    column.header
                    and column.could_be_category
                    and all(column is not one for one in (*filled.values(), shape.events_by))
                ):
                    self._set("columns.category", column.header, "If this column has the categories:", is_choice=True)


def _header(sheet: Sheet) -> Header:
    """The known one, or else the last row of several cells above the first entry. It may be none."""
    best = best_header(sheet, _headers())
    if not best.misfit.missing:
        return best
    first = next((index for index, (_, row) in enumerate(sheet.rows) if any(map(cells.is_one_call, row))), 0)
    if best.end <= first and not best.misfit.unrecognised and filled_count(best.cells) > 1:
        return best
    above = [
        index
        for index in range(first)
        if filled_count(sheet.rows[index][1]) >= max(filled_count(sheet.rows[first][1]) - 1, 2)
    ]
    if above:
        return Header(Misfit(0, False, False), sheet.rows[above[-1]][1], above[-1], above[-1] + 1)
    return Header(Misfit(0, False, False), [""] * len(sheet.rows[first][1]), first, first)


def _zone(text: str) -> int | None:
    return locate(cells.call_with_note(text).call, packaged_countries()).cq_zone if cells.is_one_call(text) else None
