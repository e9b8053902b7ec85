"""What to tell a committee whose table lacks a column, or has a header that could mean two things."""

from collections.abc import Iterator

from site_gen.changes import Change
from site_gen.findings import Finding, Fix, nearest_word
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.fates import Block
from site_gen.inputs.grid.headers import HeaderMatcher, TwoHeaders, TwoMeanings
from site_gen.inputs.values.cells import has_call
from site_gen.names import name_key, tidy


def reading_as(column: str, header: str, settings: TableSettings) -> Fix:
    return settings.fix(f'read "{header}" as {column}', ("columns", column), header)


def header_faults(block: Block, matcher: HeaderMatcher, heading: str) -> Iterator[Finding]:
    """`heading` is a line that stands near the header, if there is one."""
    if has_call(block.header) and matcher.missing(block.roles):
        yield _no_header(block)
        return
    for conflict in block.roles.conflicts:
        yield _two_meanings(block, conflict) if isinstance(conflict, TwoMeanings) else _two_headers(block, conflict)
    yield from _absent_headers(block, matcher)
    for column, *_ in matcher.missing(block.roles):
        if not matcher.chosen.get(column):
            yield _no_column(block, column, matcher, heading)


def _error(block: Block, fault: str, remedy: str, *fixes: Fix, kind: str = "header") -> Finding:
    return Finding("error", block.source, kind, fault, remedy, fixes)


def _no_header(block: Block) -> Finding:
    names = ", ".join('"call"' if has_call([cell]) else '""' for cell in block.header[:20])
    remedy = (
        'Add one, or name the columns in contest.toml, beside `file`, with "" for those that are not needed: '
        f"header = [{names}]."
    )
    return _error(block, "The table has no row of headers.", remedy)


def _two_meanings(block: Block, conflict: TwoMeanings) -> Finding:
    fault = f'The column "{conflict.header}" could be a count of multipliers or the station\'s place.'
    fixes = (reading_as(column, conflict.header, block.settings) for column in conflict.columns)
    return _error(block, fault, "Say which.", *fixes)


def _two_headers(block: Block, conflict: TwoHeaders) -> Finding:
    column, first, second, distance = conflict
    if name_key(first) != name_key(second):
        fixes = (reading_as(column, header, block.settings) for header in (first, second))
        return _error(block, f'Both "{first}" and "{second}" could be the {column} column.', "Say which.", *fixes)
    remedy = f"Give the column that is not the {column} another header, unless two lists stand side by side."
    return _error(block, f'Two columns have the header "{first}".', remedy, side_by_side(distance, block.settings))


def side_by_side(width: int, settings: TableSettings) -> Fix:
    return settings.fix(f"read lists of {width} columns that stand side by side", ("columns_per_list",), width)


def _absent_headers(block: Block, matcher: HeaderMatcher) -> Iterator[Finding]:
    """Reports the headers that the settings name and the file lacks."""
    headers, found = list(filter(None, map(tidy, block.header))), block.roles.recognised | matcher.supplied
    for column, header in matcher.chosen.items():
        if header and column not in found:
            fixes = [reading_as(column, near, block.settings) for near in [nearest_word(header, headers)] if near]
            fault = f'There is no column "{header}", which was chosen as the {column}.'
            yield _error(block, fault, "Choose one that the file has.", *fixes)
    for name, key in matcher.named.items():
        if name not in block.roles.named:
            hint = f' Did you mean "{near}"?' if (near := nearest_word(name, headers)) else ""
            fault = f'There is no column "{name}", which the setting `{key}` names.'
            is_joined = key.startswith("columns.")  # The desk's menus can mend `columns`, but no other setting.
            yield _error(block, fault, f"Correct it in contest.toml.{hint}", kind="header" if is_joined else "setting")


def _no_column(block: Block, column: str, matcher: HeaderMatcher, heading: str) -> Finding:
    unread = [header[:40] for header in block.roles.unread.values()]
    fault = f"There is no {column} column."
    if unread:
        fault += f" Headers that were not recognised: {', '.join(unread[:15])}."
    table = matcher.request.table
    where = "under [columns]" if table == "results" else f"in the `columns` of `{table}`"
    remedy = (
        f'Write "{column}" as the header of one column, or name it {where} in contest.toml: {column} = "its header".'
    )
    if (table, column) == ("members", "club"):
        remedy += " For one club's roster, name the file after the club instead."
        return _error(block, fault, remedy, kind="club-header")
    fixes = _other_ways_to_a_category(block, heading) if (table, column) == ("results", "category") else ()
    return _error(block, fault, remedy, *fixes)


def _other_ways_to_a_category(block: Block, heading: str) -> Iterator[Fix]:
    settings = block.settings
    if heading:
        yield categories_from_headings(heading, settings)
    if parts := tuple(column for column in block.roles.positions if column.startswith("category_")):
        yield settings.fix("make the category from its parts", ("columns", "category"), parts)
    yield one_category(settings)


def categories_from_headings(example: str, settings: TableSettings) -> Fix:
    purpose = f'take headings such as "{example[:40]}" as the categories'
    return settings.fix(purpose, ("headings",), "category", Change(("fill", "category")))


def one_category(settings: TableSettings) -> Fix:
    return settings.fix("put all entries in one category", ("fill", "category"), "All")
