"""The keys that say where a table is and how it is laid out."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from site_gen.model.settings import Settings, Text, as_list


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


def _cell(value: Any) -> Any:
    return str(value) if type(value) is int else value


Cell = Annotated[Text, BeforeValidator(_cell)]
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
    header: tuple[str, ...] = ()  # For a file that has none.
    headings: str = ""  # The column that a heading between blocks fills.
    fill: dict[str, Cell] = Field(default_factory=dict)
    where: dict[str, Annotated[tuple[Cell, ...], BeforeValidator(as_list), Field(min_length=1)]] = Field(
        default_factory=dict
    )

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else value


class RosterSettings(TableSettings):
    club: Text = ""
