"""The keys of contest.toml."""

import re
from collections.abc import Iterator
from datetime import date, datetime
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator

from site_gen.inputs.formats.table_settings import CellText, Columns, Encoding, RosterSettings, TableSettings
from site_gen.inputs.values import dates
from site_gen.model.contest import Status
from site_gen.model.settings import CertificateSettings, LongTextSetting, Settings, Text, TitleSetting, as_list
from site_gen.names import tidy


def _moment(value: Any) -> date | datetime:
    if isinstance(value, datetime):
        return dates.in_utc(value)
    if not isinstance(value, date | str):
        raise ValueError("must be a date, such as 2021-11-27")
    return dates.moment(str(value))


def _url_for_each_call(url: str) -> str:
    if url and not re.fullmatch(r"https?://[^\s{}]+(\{(call|CALL)\}[^\s{}]*)+", url):
        raise ValueError('must be an address with {call} or {CALL} in it, such as "https://example.org/{call}.log"')
    return url


def _points(value: Any) -> Any:
    if value in ("score", "share", "place"):
        return value
    if not (isinstance(value, list) and value and all(type(one) is int and 0 <= one <= 10**9 for one in value)):
        raise ValueError('must be "score", "share", "place", or whole points for each place, such as [10, 6, 4]')
    return tuple(value)


_AtLeastOne = Annotated[int, Field(ge=1, le=10**9, strict=True)]
UrlForEachCall = Annotated[Text, AfterValidator(_url_for_each_call)]
CategoryCode = Annotated[Text, AfterValidator(str.upper)]
CategoryCodes = Annotated[tuple[CategoryCode, ...], BeforeValidator(as_list)]
Name = Annotated[Text, Field(min_length=1)]
Texts = Annotated[tuple[CellText, ...], BeforeValidator(as_list)]
Moment = Annotated[date | datetime, PlainValidator(_moment)]


class EventSettings(Settings):
    start: Moment
    results: Annotated[tuple[TableSettings, ...], BeforeValidator(as_list)] = ()
    logs: str = ""
    deadline: Moment | None = None
    log_url: UrlForEachCall = ""
    report_url: UrlForEachCall = ""
    title: TitleSetting | None = None


class StandingsSettings(Settings):
    title: TitleSetting | None = None
    events: Annotated[tuple[str, ...], Field(min_length=1), BeforeValidator(as_list)] | None = None
    categories: Annotated[tuple[CategoryCode, ...], Field(min_length=1), BeforeValidator(as_list)] | None = None
    of: str = "call"
    by_category: bool = True
    points: Annotated[Literal["score", "share", "place"] | tuple[int, ...], BeforeValidator(_points)] = "score"
    formula: Annotated[str, AfterValidator(tidy)] | None = None
    top: _AtLeastOne = 1000
    factors: dict[Name, Annotated[float, Field(ge=0, le=10**9, strict=True)]] = Field(default_factory=dict)
    decimals: Annotated[int, Field(ge=0, le=3, strict=True)] = 0
    explanation: LongTextSetting = Field(default_factory=dict)
    best_entries: _AtLeastOne | None = None
    best_events: _AtLeastOne | None = None
    min_events: _AtLeastOne = 1
    provisional: bool = False


class ContestSettings(Settings):
    rules: str
    events: Annotated[dict[str, EventSettings], Field(min_length=1)]
    coming_events: Annotated[tuple[str, ...], BeforeValidator(as_list)] = ()
    standings: dict[str, StandingsSettings] = Field(default_factory=dict)
    title: TitleSetting | None = None
    series: Text | None = None
    provisional: bool = False
    publish_soapbox: bool = False
    clubs: TableSettings | None = None
    club_aliases: dict[str, Annotated[tuple[Text, ...], BeforeValidator(as_list)]] = Field(default_factory=dict)
    members: Annotated[tuple[RosterSettings, ...], BeforeValidator(as_list)] = ()
    plaques: TableSettings | None = None
    corrections: TableSettings | None = None
    categories: dict[Name, Texts] | None = None
    categories_confirmed: bool = True
    status_words: dict[Status, Texts] = Field(default_factory=dict)
    previous_rookie_winners: tuple[str, ...] = ()
    former_categories: dict[CategoryCode, CategoryCodes] = Field(default_factory=dict)
    encoding: Encoding | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    ignore_columns: tuple[str, ...] = ()
    areas: Any = None  # These three are checked in definitions.py, since a rule set may have them too.
    figures: Any = None
    category_titles: Any = None
    certificate: CertificateSettings = CertificateSettings()
    overrides: dict[str, Any] = Field(default_factory=dict)
    columns: Columns = Field(default_factory=dict)

    @property
    def has_confirmed_categories(self) -> bool:
        return self.categories is not None and self.categories_confirmed

    @property
    def missing_events(self) -> list[str]:
        """Returns those of `coming_events` that have not been added yet."""
        return [name for name in self.coming_events if name not in self.events]

    @property
    def expected_events(self) -> list[str]:
        """Returns the events' ids in the order of the file, and then those of the events that are still to come."""
        return list(dict.fromkeys((*self.events, *self.coming_events)))

    def tables(self) -> Iterator[tuple[str, TableSettings]]:
        """Yields each table that is named, after its kind, such as "results"."""
        yield from (("results", source) for event in self.events.values() for source in event.results)
        yield from ((kind, table) for kind in ("clubs", "plaques", "corrections") if (table := getattr(self, kind)))
        yield from (("members", roster) for roster in self.members)
