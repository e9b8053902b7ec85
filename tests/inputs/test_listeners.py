"""Listeners have numbers, not calls."""

import pytest
from reading import read


def listed(project, *rows, header="call,category,score,country", **settings):
    return read(project.contest(rules="open", **settings).results("\n".join([header, *rows])))


@pytest.mark.parametrize(
    ("number", "cell", "country"),
    [
        ("DE1QAA", "", "DL"),
        ("EA8/DE1QAA", "", "EA8"),
        ("NL99901", "", "PA"),
        ("NL-999", "", "PA"),
        ("ONL9999", "", "ON"),
        ("DE99901", "", "DL"),
        ("OK2-99901", "", "OK"),
        ("F-99901", "", "F"),
        ("I1-9901/TO", "", "I"),
        ("OK2-99901", "Austria", "OE"),
        ("BRS99901", "England", "G"),
        ("BRS-99901", "", None),
        ("SWL/99901", "", None),
    ],
)
def test_a_listener_with_a_call_sign_is_placed_like_any_station(project, number, cell, country):
    (entry,), messages = listed(project, f"{number},SWL,5,{cell}")
    assert (entry.call, entry.listener, messages) == (number, True, [])
    assert (entry.station.country and entry.station.country.prefix) == country


@pytest.mark.parametrize("cell", ["nl-999", "NL – 999", "NL-999 (Jan)", "3. NL-999"])
def test_a_number_is_tidied(project, cell):
    assert listed(project, f"{cell},SWL,5,")[0][0].call == "NL-999"


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("NL-999,LOW", "write SWL in its category"),
        ("DL1QAA-P,CHECKLOG", "is not a call sign"),
        *((f"{cell},SWL", "neither a call sign nor") for cell in ("COM1", "NL 999", "../1", "NL--9", "Jan", "9" * 25)),
    ],
)
def test_what_is_no_listeners_number_is_an_error(project, row, words):
    (message,) = listed(project, f"{row},5,")[1]
    assert message.startswith("error") and words in message


def test_a_log_or_a_part_of_the_category_may_say_that_it_is_a_listener(project):
    project.table("logs/a.log", "CALLSIGN: NL-999\nCATEGORY-TRANSMITTER: SWL")
    rows = "NL-999,CW,,5", "F-999,CW,SWL,4"
    more = 'logs = "logs"\n[columns]\ncategory = ["Mode", "Kind"]'
    entries, messages = listed(project, *rows, header="call,Mode,Kind,score", bottom=more)
    assert ([entry.call for entry in entries if entry.listener], messages) == (["NL-999", "F-999"], [])


@pytest.mark.parametrize("cells", ["CHECKLOG,,", ",,DQ"])
def test_a_call_only_row_needs_no_swl(project, cells):
    (entry,), messages = listed(project, f"NL-999,{cells}", header="call,category,score,status")
    assert (entry.call, messages) == ("NL-999", [])


def test_a_young_listeners_comment_is_not_published(project):
    rows = "NL-999,SWL,5,14,Fun", "NL-998,SWL,4,60,Fine"
    entries, _ = listed(project, *rows, header="call,category,score,age,soapbox", top="publish_soapbox = true")
    assert [entry.soapbox for entry in entries] == ["", "Fine"]
