"""Each of these lists needs one of the rarer checks of `init`. Most would be misread without a word if it went."""

import sqlite3
from contextlib import closing

import pytest

from site_gen.changes import as_data
from site_gen.proposing.contests import propose_contests


@pytest.fixture
def events(tmp_path):
    def proposed(files):
        """Each event's tables, with their settings and the columns that are asked about. "|" ends a line."""
        for name, text in files.items():
            (tmp_path / name).write_text(text.replace("|", "\n"), "utf-8")
        (contest,) = propose_contests(sorted(tmp_path.iterdir()), None, None, lambda name, question: None)
        return {event: list(map(summary, sources)) for event, sources in contest.events.items()}

    return proposed


def summary(source):
    settings = as_data(source.without(("file",)).changes)
    return settings | ({"asks": [question.column for question in source.questions]} if source.questions else {})


ALL = {"fill": {"category": "All"}}


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("Call,Class,Kod|K1QAA,A,01234|K1QAB,A,20095", {"asks": ["score"]}),
        ("Call,Score,Portable|K1QAA,9,yes|K1QAB,5,no|K1QAC,3,no", ALL),
        ("Call,Class,Score,QSO,Contacts|K1QAA,A,9,3/4,3|K1QAB,A,5,2/2,2", {"columns": {"qsos": "Contacts"}}),
        (
            "Place,Call,X,Y|1,K1QAA,9,1|2,VE3QAA,5,2|1,DL1QAA,8,3|2,PA1QAA,4,4",
            {"columns": {"score": "X"}, **ALL},
        ),
        ("Call,Wo,Score|K1QAA,MO,9|K1QAB,MO,5", ALL),
        ("Call,Section,Score|K1QAA,Open,9|K1QAB,Open,5|K1QAC,Fixed,3", {"asks": ["category"]}),
        (
            "Call,Typ,Moc,Score|K1QAA,SINGLE,LOW,9|K1QAB,MULTI,HIGH,5|K1QAC,CHECKLOG,LOW,0",
            {"columns": {"category": ["Typ", "Moc"]}},
        ),
        ("Trustee,Call,Class,Score|K1QAA,W1QAA,A,9|K1QAB,W1QAB,A,5", {}),
        ("Year,Call,Class,Score|2024,K1QAA,A,9|2025,K1QAB,A,5", {"where": {"Year": "2025"}}),
        ("When,Call,Class,Score|2025-03-01,K1QAA,A,9|2025-03-02,K1QAA,B,5", {}),
        ("Received,Call,Class,Score|2025-03-01,K1QAA,A,9|2025-03-02,K1QAA,A,5", {}),
        ("Call,Category-Operator,Score|North,,|K1QAA,SINGLE-OP,9|,,|South,,|K1QAB,SINGLE-OP,5", {}),
        ("Class G|Call,Score|K1QAA,9||Class F|K1QAB,5", {"headings": "category"}),
        ("Call,Class,Score,Zone|K1QAA,A,9,31|DL1QAA,A,5,22", {"columns": {"zones": "Zone"}}),
        ("Call,Class,Score,Zone|K1QAA,A,9,5|DL1QAA,A,5,14", {"columns": {"cq_zone": "Zone"}}),
        ("Call,Class,Score,Manager,Prize|K1QAA,A,9,W1QAA,50|K1QAB,A,5,W1QAB,20", {}),
        (
            "Place,Call,Class,Claim,Cup,Wiek|1,K1QAA,A,90,1,21|2,K1QAB,A,70,0,60|3,K1QAC,A,50,0,35|4,K1QAD,A,30,0,77",
            {"columns": {"score": "Claim"}},
        ),
    ],
    ids=[
        "a postal code is no score",
        "yes and no are no categories",
        "the cells decide between two headers",
        "places start again in each continent",
        "Missouri is no category",
        "sections that are no states",
        "words of a category in two columns",
        "the header names the calls",
        "several years",
        "a day for each category is no round",
        "the day of receipt is no round",
        "Cabrillo's columns outrank headings",
        "a letter is no country",
        "a count of zones",
        "the station's zone",
        "a second call is no second list",
        "a column of few values fits the places by chance",
    ],
)
def test_one_table_gets_these_settings(events, text, settings):
    assert events({"a.csv": text}) == {"main": [settings]}


ROWS = "Call,Score|K1QAA,9|K1QAB,5"


@pytest.mark.parametrize(
    ("files", "names"),
    [
        ({"a.csv": "Part,Call,Class,Score|Early,K1QAA,A,9|Late,K1QAA,B,5"}, ["early", "late"]),
        ({"a.csv": f"CW|{ROWS}||SSB|{ROWS}"}, ["cw", "ssb"]),
        ({"a.csv": "Date,Call,Score|2025-01-19,K1QAA,9", "b.csv": "Date,Call,Score|2025-02-02,K1QAA,5"}, ["a", "b"]),
        ({"a.csv": "Round,Call,Score|March CW,K1QAA,9|March SSB,K1QAA,5"}, ["march-cw", "march-ssb"]),
        (
            dict.fromkeys(["round 1.csv", "round 2.csv"], "Mode,Call,Score|CW,K1QAA,9|SSB,K1QAA,5"),
            ["round-1-cw", "round-1-ssb", "round-2-cw", "round-2-ssb"],
        ),
    ],
    ids=["a column of parts", "modes as headings", "a day in each file", "two in one month", "modes within rounds"],
)
def test_events_stay_apart(events, files, names):
    assert list(events(files)) == names


def test_of_a_database_only_the_table_of_results_is_read(events, tmp_path):
    with closing(sqlite3.connect(tmp_path / "contest.db")) as database, database:
        for table, columns in {"results": "class, score", "contacts": "freq, points", "members": "town, born"}.items():
            database.execute(f"create table {table} (call, {columns})")
            database.execute(f"insert into {table} values ('K1QAA', 'A', 5)")
    assert events({}) == {"main": [{}]}
