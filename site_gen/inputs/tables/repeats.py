"""What to tell a committee whose table has a call twice."""

from site_gen.inputs.grid.headers import column_meant
from site_gen.inputs.grid.rows import Row
from site_gen.names import has_words

_PLACES = "county|counties|cnty|parish|district|kreis|location|qth|grid|locator|dok"
_EVENTS = "mode|betriebsart|event|contest|part|leg|session|year|jahr|jaar|band"


def repeated_call(call: str, first: Row, second: Row) -> str:
    """Continues the sentence `call "K1ABC" ...`."""
    where = f"row {first.source.row}" if first.source.file == second.source.file else str(first.source)
    return f"is already in {where}, and a call has one entry in an event. {_remedy(call, first, second)}"


def _remedy(call: str, first: Row, second: Row) -> str:
    one, other = first.by_header(), second.by_header()
    differing = [header for header in one if one[header] and other.get(header) and one[header] != other[header]]
    for header in differing:
        if has_words(header, _EVENTS):
            return (
                f"The rows differ in {header}. If those are two events, give each its own table in contest.toml, "
                f'with where = {{ "{header}" = "{one[header]}" }} and where = {{ "{header}" = "{other[header]}" }} '
                "beside `file`."
            )
    for header in differing:
        if has_words(header, _PLACES):
            return (
                f"The rows differ in {header}. For a mobile, add its rows up into one, or rank each by giving it a "
                f"call of its own, such as {call}/{''.join(filter(str.isalpha, other[header])).upper()[:14]}."
            )
    if first.text("category") != second.text("category"):
        header = next((header for header in differing if column_meant("results", header) == "category"), "category")
        return (
            f'It is in "{first.text("category")}" and "{second.text("category")}". If one is an overlay, put it in the '
            f'other\'s `overlay`. If they are two events, part them with where = {{ "{header}" = ... }} beside `file`.'
        )
    return (
        "If the rows are two entries, correct the call in one. If they are one entry, keep the right row and "
        "delete the other. If a web page repeats its winners in a second table, name the one to read in `tables`."
    )
