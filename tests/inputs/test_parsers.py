"""Each parser gives the right value or a finding, and never an exception."""

from contextlib import suppress
from datetime import UTC, date, datetime
from fractions import Fraction
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from site_gen.changes import as_data
from site_gen.findings import BadValue, Findings, Source
from site_gen.inputs.contest.rulesets import packaged_rules
from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.inputs.tables import cabrillo
from site_gen.inputs.tables.log_headers import row_of
from site_gen.inputs.values import categories, cells, dates
from site_gen.inputs.values.claims import Register
from site_gen.inputs.values.plaque_categories import plaque_words
from site_gen.model.contest import Club
from site_gen.radio.stations import locate

RULES = packaged_rules("cqww-2021")
COUNTRIES = packaged_countries()
NAMES = ("Alpha DX Club", "Beta Contest Group", "Gamma (N/S), 599 Club", "24/7 Contesters", "Radio Club Split")
REGISTER = Register(Club(Source("clubs.csv"), name, COUNTRIES.countries["DL"], "dx") for name in NAMES)


def category(text):
    return categories.entry_category({"category": text}, 0, RULES).category.code


@pytest.mark.parametrize(
    "text", ["1234567", "1,234,567", "1.234.567", "1 234 567", "1'234'567", "1234567.0", "1.234.567,00", "12,34,567"]
)
def test_whole_numbers(text):
    assert cells.whole_number(text) == 1234567


@pytest.mark.parametrize("text", ["12.5", "1,23", "1.234,567", "-5", "1.23457E+06", "1234.000", "0.500", "٣", "1 2"])
def test_what_is_no_whole_number(text):
    with pytest.raises(BadValue):
        cells.whole_number(text)


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (cells.hours, "23:45", 23.75),
        (cells.hours, "23,75", 23.75),
        (cells.hours, "36:00:00", 36),
        (cells.latitude, "48°30'N", 48.5),
        (cells.latitude, "S 33 54 00", -33.9),
        (cells.latitude, "48,5", 48.5),
        (cells.longitude, "72°30'36\"W", -72.51),
        (cells.longitude, "11°15' O", 11.25),
        (cells.longitude, "−72.0", -72),
    ],
)
def test_hours_and_coordinates(parse, text, value):
    assert parse(text) == pytest.approx(value)


@pytest.mark.parametrize("text", ["91", "48°30'E", "48°61'N", "-48 S", "485"])
def test_what_is_no_latitude(text):
    with pytest.raises(BadValue):
        cells.latitude(text)


@pytest.mark.parametrize(
    "text",
    [
        "2021-12-13",
        "13.12.2021",
        "13.12.21",
        "13/12/2021",
        "12/13/2021",
        "44543",
        "13-Dec-21",
        "Dec 13, 2021",
        "13. Dezember 2021",
    ],
)
def test_dates(text):
    assert dates.moment(text) == date(2021, 12, 13)


@pytest.mark.parametrize(
    "text", ["2021-12-13 23:30", "2021-12-14T00:30:00+01:00", "12/13/2021 11:30 PM", "13.12.2021 23:30:00"]
)
def test_times_are_utc(text):
    assert dates.moment(text) == datetime(2021, 12, 13, 23, 30, tzinfo=UTC)


def test_an_ambiguous_date_needs_the_setting():
    with pytest.raises(BadValue, match="day first or month first") as raised:
        dates.moment("03/04/2021")
    assert [as_data(fix.changes) for fix in raised.value.fixes] == [{"date_order": "dmy"}, {"date_order": "mdy"}]
    assert (dates.moment("03/04/2021", "dmy").month, dates.moment("03/04/2021", "mdy").month) == (4, 3)


def test_a_year_alone_does_unless_the_day_decides():
    def in_time(day):
        return day <= date(2021, 11, 27)

    assert dates.day("2015", None, in_time) == date(2015, 1, 1)
    for month in ("2021-03", "3/2021", "03.2021", "März 2021"):
        assert dates.day(month, None, in_time) == date(2021, 3, 1)
    for vague in ("2021", "2021-11"):
        with pytest.raises(BadValue, match="only a year"):
            dates.day(vague, None, in_time)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("SO LOW ALL", "SO-LP-ALL"),
        ("SOAB HP", "SO-HP-ALL"),
        ("SOAB(A) LP", "SA-LP-ALL"),
        ("SO(A) 20M QRP", "SA-QRP-20M"),
        ("SINGLE-OP ALL LOW", "SO-LP-ALL"),
        ("SINGLE-OP-ASSISTED 80M HIGH CW", "SA-HP-80M"),
        ("Single Operator Low Power All Band", "SO-LP-ALL"),
        ("Single-Op Non-Assisted High 21 MHz", "SO-HP-15M"),
        ("SOSB 3,5 MHz LP", "SO-LP-80M"),
        ("sosb40 qrp", "SO-QRP-40M"),
        ("M/S LP", "MS-LP"),
        ("MULTI-ONE HIGH", "MS-HP"),
        ("Multi-Single QRP", "MS-LP"),
        ("M/2", "M2"),
        ("MULTI-MULTI ALL HIGH", "MM"),
        ("EXPLORER-MO", "EXPLORER-MO"),
    ],
)
def test_category_spellings(text, code):
    assert category(text) == code


@pytest.mark.parametrize(
    ("band", "code"),
    [
        ("50", "6M"),
        ("70", "4M"),
        ("144", "2M"),
        ("222", "125CM"),
        ("432", "70CM"),
        ("70 cm", "70CM"),
        ("1.2G", "23CM"),
        ("10G", "3CM"),
        ("10", "10M"),
    ],
)
def test_cabrillos_names_of_bands(band, code):
    cabrillo = {"category_operator": "SINGLE-OP", "category_power": "LOW", "category_band": band}
    assert categories.entry_category(cabrillo, 0, RULES.model_copy(update={"bands": (code,)})).category.band == code
    with pytest.raises(BadValue, match=f"is on {code}, which these rules do not have"):
        categories.entry_category(cabrillo, 0, RULES.model_copy(update={"bands": ("20M",)}))


@pytest.mark.parametrize(
    "text", ["SO-ALL", "SO HP LP ALL", "M2 20M", "MD", "SO-LP-6M", "SOSB LP", "MULTI-OP", "SO MS HP"]
)
def test_what_is_no_category(text):
    with pytest.raises(BadValue):
        category(text)


@pytest.mark.parametrize(
    ("text", "claims"),
    [
        ("SPLIT 3/6 ALPHA DX CLUB, 2/6 beta contest group", [(0, "1/2"), (1, "1/3")]),
        ("1/2 Alpha DX Club 1/2 Beta Contest Group", [(0, "1/2"), (1, "1/2")]),
        ("Alpha DX Club 4/12, Gamma (N/S), 599 Club 8/12", [(0, "1/3"), (2, "2/3")]),
        ("Alpha DX Club (12,5%) / Beta Contest Group (20%)", [(0, "1/8"), (1, "1/5")]),
        ("Alpha DX Club, 1/4, Beta Contest Group, 3/4", [(0, "1/4"), (1, "3/4")]),
        ("1/3 24/7 Contesters, 1/3 Radio Club Split", [(3, "1/3"), (4, "1/3")]),
        ("1/4 Alpha DX Club, 1/4 Alpha DX Club", [(0, "1/2")]),
        ("Alpha DX Club & Beta Contest Group", [(0, None), (1, None)]),
        ("Alpha DX Club and Friends", [("Alpha DX Club and Friends", None)]),
        ("Hill (TN/VA) ARC", [("Hill (TN/VA) ARC", None)]),
        ("None", []),
    ],
)
def test_claims(text, claims):
    expected = [(NAMES[n] if isinstance(n, int) else n, share and Fraction(share)) for n, share in claims]
    assert [(claim.name, claim.share) for claim in REGISTER.claims(text)] == expected


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("CR2B (OP: EA1QA)", ("CR2B", "EA1QA", ())),
        ("K1QAA (W1QZZ op)", ("K1QAA", "W1QZZ", ())),
        ("K1QAA (W1QZZ, Opr.)", ("K1QAA", "W1QZZ", ())),
        ("K1QAA (@N6QA, OP1QA op)", ("K1QAA", "OP1QA", ())),
        ("12. K1QAA", ("K1QAA", "", ())),
        ("n6q @ N6QA", ("N6Q", "", ())),
        ("WØQAA (+K4QAA)", ("W0QAA", "", ("K4QAA",))),
        ("EA8 / DL1QAA", ("EA8/DL1QAA", "", ())),
    ],
)
def test_calls_with_notes(text, cell):
    assert cells.call_with_note(text) == cell


def jumble(*words):
    pieces = st.sampled_from([*words, *" ,./-():%@+°'\n0Ø²٣", "1", "31", "999999999999"])
    return st.one_of(st.text(max_size=30), st.lists(pieces, max_size=9).map("".join))


PARSERS = {
    "call": (
        lambda text: locate(cells.call_with_note(text).call, COUNTRIES, "CA"),
        ("K1A", "EA8", "KG4", "/MM", "/4A", "OP"),
    ),
    "operators": (partial(cells.call_list, countries=COUNTRIES), ("K1A", "VP2E", "NICK")),
    "locator": (cells.locator, ("JO", "aa", "ZZ", "ß")),
    "number": (cells.whole_number, ("234", "E+")),
    "hours": (cells.hours, ("59", "h")),
    "zone": (cells.cq_zone, ("4", ".0")),
    "latitude": (cells.latitude, ("N", "48", '"')),
    "date": (dates.moment, ("2021", "12", "Dec", "T", "23:59", "PM", "+99")),
    "category": (category, ("SO", "MULTI", "HP", "MHZ", "M", "EXPLORER", "ALL", "(A)")),
    "plaque": (partial(plaque_words, rules=RULES, club_classes=["dx"]), ("SO", "M2", "ROOKIE", "LP", "20M", "CLUB")),
    "claim": (REGISTER.claims, (*NAMES, "SPLIT", "1/2", "1/0", " and ", "DARC")),
}


@pytest.mark.parametrize("name", PARSERS)
@settings(max_examples=400)
@given(data=st.data())
def test_a_parser_gives_a_value_or_a_finding(name, data):
    parse, words = PARSERS[name]
    with suppress(BadValue):
        assert parse(data.draw(jumble(*words))) is not None


@given(jumble("CALLSIGN:", "CLUB:", "\nOPERATORS:", "\nEMAIL: secret", "\nQSO: secret", "K1A"))
def test_any_cabrillo_header_gives_a_row(text):
    row, lines = row_of(cabrillo.headers_in(text), Source("log"), Findings())
    assert len(lines) >= len(row.values)
    assert not any("secret" in value for value in row.values.values())
