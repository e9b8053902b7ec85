"""The keys that say where a table is and how it is laid out."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from site_gen.changes import Change, Keys
from site_gen.findings import BadValue, Fix, TablePlace
from site_gen.inputs.formats.encodings import codec_named
from site_gen.model.settings import Settings, Text, as_list


def _encoding(name: str) -> str:
    if codec_named(name) is None:
        raise BadValue("is not a known encoding.", 'Write one such as "cp1252" or "cp1251".')
    return name


def _header(value: Any) -> str | tuple[str, ...] | None:
    headers = value if isinstance(value, list) else [value]
    if value is not False and not (headers and all(isinstance(one, str) and one.strip() for one in headers)):
        raise ValueError("must be a header in quotes, a list of them, or false")
    return tuple(value) if isinstance(value, list) else value or None


def _cell(value: Any) -> Any:
    return str(value) if type(value) is int else value


CellText = Annotated[Text, BeforeValidator(_cell)]
MarkedLines = Annotated[tuple[Annotated[str, BeforeValidator(_cell)], ...], BeforeValidator(as_list)]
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
    header: tuple[str, ...] = ()  # The columns' names, in place of the file's own header.
    headings: str = ""  # The column that a heading between blocks fills.
    header_starts_with: str = ""  # The column that the first cell of each block's header fills.
    heading_lines: MarkedLines = ()
    skip_lines: MarkedLines = ()
    columns_per_list: Annotated[int, Field(ge=1)] | None = None  # The width of side-by-side lists.
    tables: Annotated[tuple[Annotated[int, Field(ge=1)], ...], BeforeValidator(as_list)] = ()  # In a web page.
    undecided: dict[str, tuple[str, ...]] = Field(default_factory=dict)  # Our columns, each with its candidates.
    fill: dict[str, CellText] = Field(default_factory=dict)
    where: dict[str, Annotated[tuple[CellText, ...], BeforeValidator(as_list), Field(min_length=1)]] = Field(
        default_factory=dict
    )

    _place: TablePlace | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else value

    @property
    def place(self) -> TablePlace:
        return self._place or TablePlace((), self.file, is_bare=False)

    def placed(self, place: TablePlace) -> Self:
        """Returns a copy that knows where contest.toml has it, so that a finding can say what to change there."""
        copy = self.model_copy()
        copy._place = place
        return copy

    def fix(self, purpose: str, keys: Keys, value: object, *further: Change) -> Fix:
        """Returns a fix that sets a key beside this table's `file`."""
        return Fix(purpose, (Change(keys, value), *further), self.place)

    def as_written(self) -> dict[str, Any]:
        """Returns the keys that were given, as contest.toml has them."""
        given = self.model_dump(exclude_unset=True)
        columns = {ours: header or False for ours, header in self.columns.items()}
        return given | {"columns": columns} if columns else given

    @property
    def heading_column(self) -> str:
        return self.headings or self.header_starts_with

    def takes_table(self, number: int) -> bool:
        """Text between a page's tables, which has the number 0, is always taken."""
        return not (self.tables and number) or number in self.tables


class RosterSettings(TableSettings):
    club: Text = ""
