"""The keys of contest.toml."""

import re
from datetime import date, datetime
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator

from site_gen.inputs.formats.table_settings import Columns, Encoding, RosterSettings, TableSettings
from site_gen.inputs.values import dates
from site_gen.model.settings import CertificateSettings, Settings, Text, TitleSetting, as_list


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


UrlForEachCall = Annotated[Text, AfterValidator(_url_for_each_call)]
CategoryCode = Annotated[Text, AfterValidator(str.upper)]
CategoryCodes = Annotated[tuple[CategoryCode, ...], BeforeValidator(as_list)]
Moment = Annotated[date | datetime, PlainValidator(_moment)]


class EventSettings(Settings):
    start: Moment
    results: Annotated[tuple[TableSettings, ...], BeforeValidator(as_list)] = ()
    logs: str = ""
    deadline: Moment | None = None
    log_url: UrlForEachCall = ""
    report_url: UrlForEachCall = ""
    title: TitleSetting | None = None


class ContestSettings(Settings):
    rules: str
    events: Annotated[dict[str, EventSettings], Field(min_length=1)]
    title: TitleSetting | None = None
    series: Text | None = None
    provisional: bool = False
    publish_soapbox: bool = False
    clubs: TableSettings | None = None
    members: Annotated[tuple[RosterSettings, ...], BeforeValidator(as_list)] = ()
    plaques: TableSettings | None = None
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
