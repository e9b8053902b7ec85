"""What to tell a committee whose results have a call twice."""

from collections.abc import Sequence

from site_gen.inputs.grid.headers import column_meant
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.values.categories import open_code
from site_gen.names import has_words, slug

_PLACES = "county|counties|cnty|parish|district|kreis|location|qth|grid|locator|dok"
_EVENTS = r"mode|betriebsart|event|contest|part|leg|session|year|jahr|jaar|band|round\w*|runde|ronde"


def repeated_call(call: str, first: Row, second: Row, separated_by: Sequence[str]) -> str:
    """Continues the sentence `call "K1ABC" ...`."""
    where = f"row {first.source.row}" if first.source.file == second.source.file else str(first.source)
    rule = f"for each {' and '.join(separated_by)}" if separated_by else "in an event"
    return f"is already in {where}, and a call has one entry {rule}. {_remedy(call, first, second, separated_by)}"


def _remedy(call: str, first: Row, second: Row, separated_by: Sequence[str]) -> str:
    one, other = first.by_header(), second.by_header()
    differing = [header for header in one if one[header] and other.get(header) and one[header] != other[header]]
    categories = open_code(first.values), open_code(second.values)
    by_category = ""
    if categories[0] != categories[1] and "category" not in separated_by:
        by_category = f"If a call may enter several categories, {_setting(separated_by, 'category')}."
    for header in differing:
        if has_words(header, _EVENTS):
            return (
                f"The rows differ in {header}. If those are two events, give each its own table in contest.toml, "
                f'with where = {{ "{header}" = "{one[header]}" }} and where = {{ "{header}" = "{other[header]}" }} '
                f"beside `file`. {by_category}"
            ).strip()
    for header in differing:
        if has_words(header, _PLACES) and slug(header) not in separated_by:
            return (
                f'The rows differ in {header}. To rank a mobile in each, add [areas.{slug(header)}] with column = "'
                f'{header}", and {_setting(separated_by, slug(header))}. Or add the rows of {call} up into one. '
                f"{by_category}"
            ).strip()
    if by_category:
        found = f'It is in "{categories[0]}" and "{categories[1]}". {by_category}'
        if first.origin is None:
            return f"{found} If one log replaces the other, take the old one out of the folder."
        header = next((header for header in differing if column_meant("results", header) == "category"), "category")
        return (
            f"{found} If one is an overlay, put it in the other's `overlay`. "
            f'If they are two events, separate them with where = {{ "{header}" = ... }} beside `file`.'
        )
    if first.origin is None:
        return (
            "If one log replaces the other, take the old one out of the folder. If not, correct its call or category."
        )
    return (
        "If the rows are two entries, correct the call in one. If they are one entry, keep the right row and "
        "delete the other. If a web page repeats its winners in a second table, name the one to read in `tables`."
    )


def _setting(separated_by: Sequence[str], further: str) -> str:
    names = ", ".join(f'"{name}"' for name in (*separated_by, further))
    return f"write separate_entries_by = [{names}] under [overrides] in contest.toml"
