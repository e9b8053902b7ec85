"""What `init` writes for a series of rounds, and for calls with several entries."""

import tomllib

import pytest
from projects import ROOT, run

SCORES = "Call,Score\nK1QAA,9\nK1QAB,5"


@pytest.fixture
def init(tmp_path):
    def settings(files, *flags):
        for name, text in files.items():
            (tmp_path / name).write_text(text, "utf-8")
        said = run("init", tmp_path / "new", "--results", *(tmp_path / name for name in files), *flags).stderr
        (path,) = tmp_path.rglob("contest.toml")
        text = path.read_text("utf-8")
        return {**tomllib.loads(text), "text": text, "builds": "Next: site-gen build" in said}

    return settings


def starts(settings):
    assert settings["builds"]
    return {name: str(event["start"]) for name, event in settings["events"].items()}


def table(header, *rounds):
    rows = [f"{cells},{call},{score}" for cells in rounds for call, score in (("K1QAA", 9), ("K1QAB", 5))]
    return "\n".join([f"{header},Call,Score", *rows])


BY_DATE = {"january": "2025-01-19", "february": "2025-02-02"}
BY_NUMBER = {"round-1": "2025-01-19", "round-2": "2025-02-02"}


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"a.csv": table("Round,Date", "1,2025-01-19", "2,2025-02-02")}, BY_NUMBER),
        ({"a.csv": table("Datum", "19.1.2025", "2.2.2025")}, BY_DATE),
        ({"a.csv": table("When", "01/19/2025", "02/02/2025")}, BY_DATE),
        ({"a.csv": f"Round 1: 19 January 2025\n{SCORES}\n\nRound 2: 2 February 2025\n{SCORES}"}, BY_NUMBER),
        ({"pa_2025-01-19.csv": SCORES, "pa_20250202.csv": SCORES}, BY_DATE),
        ({"round-1.csv": table("Date", "2025-01-19"), "round-2.csv": table("Date", "2025-02-02")}, BY_NUMBER),
    ],
    ids=["two columns", "a column of dates", "month first", "headings", "files' names", "a column in each file"],
)
def test_each_round_is_a_plain_block_with_its_own_day(init, files, expected):
    settings = init(files)
    assert starts(settings) == expected
    assert not settings["provisional"] and "[[" not in settings["text"]
    assert "overrides" not in settings and "standings" not in settings["text"]


@pytest.mark.parametrize(
    "files",
    [
        {"a.csv": table("Date", "03/04/2025", "03/05/2025")},
        {"round 3 march 2025.csv": SCORES, "round 4 april 2025.csv": SCORES},
        {"a.csv": table("Round,Received", "1,2025-01-19", "2,2025-02-02")},
    ],
    ids=["day or month first", "a round's number", "another date"],
)
def test_a_day_is_not_guessed(init, files):
    settings = init(files)
    assert settings["provisional"] and settings["text"].count("Put the round's day here") == 2


@pytest.mark.parametrize(
    ("cells", "events"),
    [
        (["{}-01-15", "{}-02-19"], ["january", "february"]),
        (["{}-02-19", "{}-01-22", "{}-01-15"], ["round-3", "round-2", "round-1"]),
        (["March {}", "April {}"], ["march", "april"]),
        (["03/04/{}", "03/05/{}"], ["round-1", "round-2"]),
        (["{}-01-15 CW", "{}-01-15 SSB", "{}-02-19 CW"], ["january-cw", "january-ssb", "february-cw"]),
    ],
    ids=["monthly", "weekly", "months", "unclear days", "with modes"],
)
def test_dated_rounds_have_ids_that_come_again_each_year(tmp_path, cells, events):
    for year in (2023, 2024):
        (tmp_path / f"{year}.csv").write_text(table("Date", *(cell.format(year) for cell in cells)))
    run("init", tmp_path / "new", "--results", *tmp_path.glob("*.csv"))
    years = [tomllib.loads(path.read_text("utf-8")) for path in tmp_path.rglob("contest.toml")]
    assert [list(year["events"]) for year in years] == [events, events]


def test_start_is_the_day_of_the_first_round_only(init):
    settings = init({"january.csv": SCORES, "march.csv": SCORES, "may.csv": SCORES}, "--start", "2025-01-19")
    assert starts(settings) == {"january": "2025-01-19", "march": "2025-03-01", "may": "2025-05-01"}
    assert settings["provisional"]
    assert "standings" not in settings and "# [standings.season]" in settings["text"]


def test_bands_within_rounds_are_categories_and_columns_are_named_once(init):
    rounds = [f"{number},{band},SO" for number in (1, 2) for band in ("144 MHz", "432 MHz")]
    settings = init({"a.csv": table("Round,Band,Category", *rounds)})
    assert settings["builds"] and settings["columns"] == {"category": ["Band", "Category"]}
    assert settings["events"]["round-2"]["results"] == {"file": "results.csv", "where": {"Round": "2"}}
    assert settings["overrides"] == {"separate_entries_by": ["category"]}


@pytest.mark.parametrize(
    ("names", "rounds"),
    [(BY_DATE.values(), list(BY_DATE)), (BY_NUMBER, list(BY_NUMBER)), (["march", "april"], ["march", "april"])],
)
def test_a_round_may_have_a_file_for_each_band(init, names, rounds):
    settings = init({f"{name} {band}.csv": SCORES for name in names for band in ("2m", "70cm")})
    assert list(starts(settings)) == rounds
    assert [one["fill"]["category"] for one in settings["events"][rounds[1]]["results"]] == ["2m", "70cm"]


@pytest.mark.parametrize(
    ("names", "events"),
    [
        (["low march", "high march"], ["main"]),
        (["low 2025-03-01", "high 2025-03-02"], ["main"]),
        (["cw 2025-03-01", "ssb 2025-04-05"], ["cw", "ssb"]),
    ],
)
def test_a_date_in_a_name_does_not_make_a_round(init, names, events):
    settings = init({f"{names[0]}.csv": SCORES, f"{names[1]}.csv": SCORES.replace("K1", "K2")})
    assert list(starts(settings)) == events


@pytest.mark.parametrize(
    ("rows", "is_separate"),
    [
        ("K1QAA,SO 2m,9\nK1QAA,SO 70cm,9", True),
        ("K1QAA,A,9\nK1QAA,B,5\nK1QAB,A,4\nK1QAB,B,3", True),
        ("K1QAA,A,9\nK1QAA,B,5\nK1QAB,A,4", False),
        ("K1QAA,A,9\nK1QAA,B,9\nK1QAB,A,4\nK1QAB,B,4", False),
        ("K1QAA,A,9\nK1QAA,Classic,5\nK1QAB,A,4\nK1QAB,Classic,3", False),
    ],
    ids=["bands", "several calls", "a slip", "listed again", "an overlay"],
)
def test_entries_are_separate_only_by_the_evidence(init, rows, is_separate):
    settings = init({"a.csv": f"Call,Category,Score\n{rows}"})
    assert ("overrides" in settings, settings["builds"]) == (is_separate, is_separate)


def test_a_folder_of_edi_logs_starts_a_project(tmp_path):
    said = run("init", tmp_path, "--results", ROOT / "tests/cases/edi-logs/content/contests/demo/logs").stderr
    assert "DL1QAA is in 2M SINGLE and in 70CM SINGLE" in said and "Next: site-gen build" in said
