"""The keys of contest.toml."""

from datetime import date, datetime
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from site_gen.inputs import dates
from site_gen.model.settings import Settings, Text, TitleSetting


def _moment(value: Any) -> date | datetime:
    if isinstance(value, datetime):
        return dates.in_utc(value)
    if not isinstance(value, date | str):
        raise ValueError("must be a date, such as 2021-11-27")
    return dates.moment(str(value))


def _encoding(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except LookupError:
        raise ValueError('is not a known encoding. Write one such as "cp1252" or "cp1251"') from None
    return name


def _header(value: Any) -> str | tuple[str, ...] | None:
    headers = value if isinstance(value, list) else [value]
    if value is not False and not (headers and all(isinstance(one, str) and one.strip() for one in headers)):
        raise ValueError("must be a header in quotes, a list of them, or false")
    return tuple(value) if isinstance(value, list) else value or None


Moment = Annotated[date | datetime, PlainValidator(_moment)]
Encoding = Annotated[str, AfterValidator(_encoding)]
Columns = dict[str, Annotated[str | tuple[str, ...] | None, PlainValidator(_header)]]


class TableSettings(Settings):
    """Where a table is. A plain file name is short for { file = "..." }."""

    file: Annotated[str, Field(min_length=1)]
    sheet: str = ""
    table: str = ""
    query: str = ""
    encoding: Encoding | None = None
    columns: Columns = Field(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else value


class RosterSettings(TableSettings):
    club: Text = ""


class EventSettings(Settings):
    start: Moment
    results: TableSettings | None = None
    logs: str = ""
    deadline: Moment | None = None
    title: TitleSetting | None = None


class ContestSettings(Settings):
    rules: str
    events: Annotated[dict[str, EventSettings], Field(min_length=1)]
    title: TitleSetting | None = None
    series: Text | None = None
    provisional: bool = False
    clubs: TableSettings | None = None
    members: Annotated[tuple[RosterSettings, ...], BeforeValidator(lambda v: v if isinstance(v, list) else [v])] = ()
    plaques: TableSettings | None = None
    previous_rookie_winners: tuple[str, ...] = ()
    encoding: Encoding | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    ignore_columns: tuple[str, ...] = ()
    overrides: dict[str, Any] = Field(default_factory=dict)
    columns: Columns = Field(default_factory=dict)
