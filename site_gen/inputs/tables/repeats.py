"""What to tell a committee whose results have a call twice."""

from collections.abc import Sequence

from site_gen.changes import Change
from site_gen.findings import fix
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.values.categories import open_code
from site_gen.names import has_words, slug
from site_gen.toml_writer import line_of

_PLACES = "county|counties|cnty|parish|district|kreis|location|qth|grid|locator|dok"
_EVENTS = r"mode|betriebsart|event|contest|part|leg|session|year|jahr|jaar|band|round\w*|runde|ronde"


def report_repeat(call: str, first: Row, second: Row, separated_by: Sequence[str]) -> None:
    where = f"row {first.source.row}" if first.source.file == second.source.file else str(first.source)
    rule = f"for each {' and '.join(separated_by)}" if separated_by else "in an event"
    fault, fixes = f"is already in {where}, and a call has one entry {rule}.", []
    categories = open_code(first.values), open_code(second.values)
    differ_in_category = categories[0] != categories[1] and "category" not in separated_by
    if differ_in_category:
        fault += f' It is in "{categories[0]}" and "{categories[1]}".'
        keys = ("overrides", "separate_entries_by")
        fixes.append(fix("let a call enter several categories", keys, (*separated_by, "category")))
    remedy = _to_keep_both(call, first, second, separated_by)
    second.is_bare_repeat = not (remedy or fixes) and first.source.file == second.source.file
    second.error("call", fault, remedy or _to_keep_one(first, differ_in_category), *fixes)


def _to_keep_both(call: str, first: Row, second: Row, separated_by: Sequence[str]) -> str:
    """Returns advice if the rows differ in a column that looks like an event or a place."""
    one, other = first.by_header(), second.by_header()
    differing = [header for header in one if one[header] and other.get(header) and one[header] != other[header]]
    if header := next((header for header in differing if has_words(header, _EVENTS)), None):
        return (
            f"The rows differ in {header}. If those are two events, give each its own table in contest.toml, with "
            f'where = {{ "{header}" = "{one[header]}" }} and where = {{ "{header}" = "{other[header]}" }} '
            "beside `file`."
        )
    places = (header for header in differing if has_words(header, _PLACES) and slug(header) not in separated_by)
    if header := next(places, None):
        line = line_of(Change(("separate_entries_by",), (*separated_by, slug(header))))
        return (
            f"The rows differ in {header}. To rank a mobile in each, add [areas.{slug(header)}] with "
            f'column = "{header}", and write {line} under [overrides] in contest.toml. '
            f"Or add the rows of {call} up into one."
        )
    return ""


def _to_keep_one(first: Row, differ_in_category: bool) -> str:
    if first.origin is None:
        return "If one log replaces the other, remove the old one. If not, correct its call or category."
    if differ_in_category:
        return "If one is an overlay, put it in the other's `overlay`. If they are two events, add each as an event."
    remedy = "If the rows are two entries, correct the call in one. If they are one entry, keep only the right row."
    if first.origin.line.table != 0:
        remedy += " If a web page repeats its winners in a second table, name the one to read in `tables`."
    return remedy
