"""The rows of an event's results, from each of the sources that contest.toml names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from site_gen.findings import Findings, quoted
from site_gen.inputs.formats.table_settings import Columns, TableSettings
from site_gen.inputs.grid.header_faults import one_category, reading_as
from site_gen.inputs.grid.headers import TableRequest, column_meant
from site_gen.inputs.grid.reader import TableReader
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.grid.table import UnreadColumn
from site_gen.inputs.values.spellings import NO_SPELLINGS, Spellings, names_non_competing
from site_gen.model.contest import Status
from site_gen.names import has_words
from site_gen.resources import data_table

_PRIVATE = ("licensed", "age", "soapbox", "home_postal_code", "home_country")


@dataclass
class ResultRows:
    rows: list[Row] = field(default_factory=list)
    unread: list[UnreadColumn] = field(default_factory=list)
    # A category in parts is joined later than other columns, so that the logs can supply parts.
    category_parts: dict[Row, tuple[str, ...]] = field(default_factory=dict)


def is_private(header: str) -> bool:
    return has_words(header, data_table("privacy")["private_headers"]) or column_meant("results", header) in _PRIVATE


def category_parts(columns: Columns) -> tuple[str, ...]:
    category = columns.get("category")
    return category if isinstance(category, tuple) else ()


def results_request(
    required: Sequence[tuple[str, ...]], named: Mapping[str, str], spellings: Spellings = NO_SPELLINGS
) -> TableRequest:
    return TableRequest("results", tuple(required), tuple(named.items()), (), spellings.heads_bare_calls)


def read_sources(
    sources: Sequence[TableSettings],
    columns: Columns,
    published: Mapping[str, str],
    event: str,
    has_logs: bool,
    tables: TableReader,
    spellings: Spellings,
) -> ResultRows:
    """`published` has the headers that levels and figures name, each with its setting's key."""
    found, findings = ResultRows(), tables.files.findings
    for settings in sources:
        parts = category_parts({**columns, **settings.columns})
        taken = tables.read(*request_for(settings, columns, published, has_logs, spellings), event)
        if _is_undecided(settings, columns, tables) or _would_publish_private(taken.rows, published, findings):
            continue
        take_status_from_headings(taken.rows, settings, spellings, findings)
        found.rows += taken.rows
        found.unread += taken.unread
        found.category_parts |= dict.fromkeys(taken.rows if parts else (), parts)
    return found


def request_for(
    settings: TableSettings, columns: Columns, published: Mapping[str, str], has_logs: bool, spellings: Spellings
) -> tuple[TableRequest, TableSettings]:
    """Returns the columns that one source needs, and its settings with the contest's `columns` added."""
    own_columns = {**columns, **settings.columns}
    required: list[tuple[str, ...]] = [("call",), ("score",)]
    if parts := category_parts(own_columns):
        del own_columns["category"]
    elif not has_logs:
        required.append(("category", "category_operator"))
    required = [group for group in required if group[0] not in open_choices(settings, columns)]
    request = results_request(required, {**published, **dict.fromkeys(parts, "columns.category")}, spellings)
    return request, settings.model_copy(update={"columns": own_columns})


def open_choices(settings: TableSettings, columns: Columns) -> dict[str, tuple[str, ...]]:
    """Returns our columns that are still undecided, each with its candidates."""
    decided = {*columns, *settings.columns, *settings.fill, settings.heading_column}
    return {column: names for column, names in settings.undecided.items() if column not in decided}


def _is_undecided(settings: TableSettings, columns: Columns, tables: TableReader) -> bool:
    still_open = open_choices(settings, columns)
    source = tables.files.source(tables.folder / settings.file)
    for column, headers in still_open.items():
        fixes = [reading_as(column, header, settings) for header in headers]
        fixes += [one_category(settings)] if column == "category" else []
        remedy = "" if headers else f'Beside `file` in contest.toml, write columns.{column} = "its header".'
        fault = f"It is not decided yet which column has the {column}."
        tables.files.findings.error(source, "undecided", fault, remedy, *fixes)
    return bool(still_open)


def _would_publish_private(rows: Sequence[Row], published: Mapping[str, str], findings: Findings) -> bool:
    """Reports levels and figures that read a private column, such as one that `columns` names as the age."""
    blocks = dict.fromkeys(row.origin.block for row in rows if row.origin)
    faults = [(block, name) for block in blocks for name in published if block.roles.named.get(name) in _PRIVATE]
    for block, name in faults:
        fault = f'`{published[name]}` = "{name}" is private, and would be published.'
        findings.error(block.source, "setting", fault, "Name another column.")
    return bool(faults)


def take_status_from_headings(
    rows: Sequence[Row], settings: TableSettings, spellings: Spellings, findings: Findings
) -> None:
    """Gives the rows below a heading such as "Checklogs" that status, or warns if headings are not read."""
    statuses = {heading: spellings.status_in_heading(heading) for heading in {row.heading for row in rows}}
    if settings.heading_column != "category":  # As a category, such a heading gets a warning of its own.
        statuses |= {one: Status.NON_COMPETING for one in statuses if not statuses[one] and names_non_competing(one)}
    warned = set()
    for row in rows:
        status = statuses[row.heading]
        if settings.heading_column == "status" and row.text("status") == row.heading:
            row.values.pop("status", None)
        if status and settings.heading_column:
            row.values.setdefault("status", status.value)
        elif status and row.origin and row.origin.heading_number and row.heading not in warned:
            warned.add(row.heading)
            fault = f"The heading {quoted(row.heading)} is not read, so the entries below it count like all others."
            reading = settings.fix("give the entries that status", ("headings",), "status")
            findings.warn(row.source.at(row.origin.heading_number), "heading", fault, "", reading)
