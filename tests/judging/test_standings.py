"""Standings: their arithmetic, their plaques, and wrong definitions."""

import pytest
from projects import run, season


def rows(project):
    return {row["name"]: row for row in project.document()["standings"][0]["rows"]}


def column(project, key):
    return {name: row[key] for name, row in rows(project).items()}


def test_named_formulas_give_whole_numbers_halves_up(project):
    season(project, "jan,DL1QAA,A,400\njan,DL1QAB,A,100\njan,DL1QAC,A,99\njan,DL1QAD,A,0", 'points = "share"\ntop = 10')
    assert column(project, "points") == {"DL1QAA": 10, "DL1QAB": 3, "DL1QAC": 2, "DL1QAD": 0}
    season(project, "jan,DL1QAA,A,4\njan,DL1QAB,A,3\njan,DL1QAC,A,2\njan,DL1QAD,A,1", 'points = "place"\ntop = 10')
    assert column(project, "points") == {"DL1QAA": 10, "DL1QAB": 8, "DL1QAC": 5, "DL1QAD": 3}


def test_a_best_score_of_zero_gives_no_points_but_the_round_counts(project):
    season(project, "jan,DL1QAA,A,0\nfeb,DL1QAA,A,7", 'points = "share"\nmin_events = 2')
    assert (rows(project)["DL1QAA"]["events"], column(project, "place")) == ({"jan": 0, "feb": 1000}, {"DL1QAA": 1})


def test_a_call_competes_without_its_portable_parts(project):
    season(project, "jan,DL1QAA/P,A,5\nfeb,PA/DL1QAA,A,7")
    assert column(project, "points") == {"DL1QAA": 12}


def test_of_equal_events_the_later_is_dropped(project):
    season(project, "jan,DL1QAA,A,5\nfeb,DL1QAA,A,5\nmar,DL1QAA,A,5", "best_events = 1")
    toml = project.folder / "contest.toml"
    toml.write_text(toml.read_text().replace("2025-01-07", "2025-04-07").replace("2025-03-07", "2025-02-07"))
    assert rows(project)["DL1QAA"]["dropped"] == ["mar", "jan"]


def test_dense_ties_number_the_points_and_the_totals(project):
    results = "jan,DL1QAA,A,9\njan,DL1QAB,A,9\njan,DL1QAC,A,1"
    season(project, results, 'points = [10, 6, 4]\n[overrides]\nties = "dense"')
    assert (column(project, "points")["DL1QAC"], column(project, "place")["DL1QAC"]) == (6, 2)


def test_a_club_gets_its_share_rounded_down_and_only_if_it_is_listed(project):
    results = 'jan,DL0QAA,MO,101,"1/2 Alpha, 1/2 Beta",DL1QAA DL1QAB\nfeb,DL1QAA,A,7,Alpha,'
    overrides = '[overrides]\nclubs_without_roster = "trust"\nmin_logs = 2'
    season(project, results, f'of = "club"\n{overrides}', "club,operators")
    project.table("clubs.csv", "name,country\nAlpha,DL\nBeta,DL")
    assert column(project, "events") == {"Alpha": {"jan": 50, "feb": 7}}


def test_listeners_take_part_only_in_tables_by_category(project):
    results = "jan,DL1QAA,A,5\njan,DL1QAB,SWL,9"
    assert set(rows(season(project, results))) == {"DL1QAA", "DL1QAB"}
    assert set(rows(season(project, results, "by_category = false"))) == {"DL1QAA"}


def test_a_call_gets_no_certificate_and_no_plaque_if_a_barred_entry_counts_in_its_total(project):
    results = "jan,DL1QAA,A,9,no-award\nfeb,DL1QAA,A,1,\njan,DL1QAB,A,5,\nfeb,DL1QAB,A,2,no-award\nfeb,DL1QAC,A,3,"
    season(project, results, more_columns="status").table("plaques.csv", "title,category,standings\nCup,A,year")
    assert column(project, "place") == {"DL1QAA": 1, "DL1QAB": 2, "DL1QAC": 3}
    assert column(project, "certificate") == {"DL1QAA": False, "DL1QAB": False, "DL1QAC": True}
    assert project.winners() == {"Cup": ["DL1QAC"]}
    assert "no, an entry that counts in it cannot win awards" in run("explain", "DL1QAB", project.root).stdout
    season(project, results, "best_events = 1", "status")
    assert project.winners() == {"Cup": ["DL1QAB"]}


@pytest.mark.parametrize(("barred_score", "certificate"), [(4, True), (5, True), (6, False)])
def test_a_barred_entry_that_is_not_among_the_best_of_its_round_bars_nothing(project, barred_score, certificate):
    season(project, f"jan,DL1QAA,A,{barred_score},no-award\njan,DL1QAA/P,A,5,", "best_entries = 1", "status")
    assert column(project, "certificate") == {"DL1QAA": certificate}


def test_an_area_is_barred_only_if_all_its_entries_that_count_are(project):
    results = "jan,DL1QAA,A,9,no-award\njan,DL1QAB,A,5,"
    assert column(season(project, results, 'of = "country"', "status"), "certificate") == {"DL": True}
    assert column(season(project, results, 'of = "country"\nbest_entries = 1', "status"), "certificate") == {
        "DL": False
    }


def test_under_first_places_only_the_first_row_gets_a_certificate(project):
    season(project, "jan,DL1QAA,A,9\njan,PA1QAB,A,5", '[overrides]\ncertificates = "first-places"')
    assert column(project, "certificate") == {"DL1QAA": True, "PA1QAB": False}


def test_provisional_standings_award_nothing(project):
    season(project, "jan,DL1QAA,A,9", "provisional = true\nmin_events = 6")
    project.table("plaques.csv", "title,category,standings,winner\nCup,A,year,\nNamed,,year,DL1QAA")
    assert project.winners() == {"Cup": [], "Named": []}
    assert project.entries()["DL1QAA"]["certificate"] and project.document()["standings"][0]["provisional"]


def test_plaques_from_standings_cascade_only_among_those_of_the_same_standings(project):
    season(project, "jan,DL1QAA,A,9\njan,DL1QAB,A,5\njan,DL1QAC,A,1", "[standings.other]")
    plaques = "First,A,year,,\nSecond,A,year,,\nOther,A,other,,\nRound,A,,,\nWine,*,year,wine,\nNamed,,other,,DL1QAA"
    project.table("plaques.csv", f"title,category,standings,cascade,winner\n{plaques}")
    first, second = ["DL1QAA"], ["DL1QAB"]
    expected = {"First": first, "Second": second, "Other": second, "Round": first, "Wine": first, "Named": first}
    assert project.winners() == expected


def test_a_plaques_area_is_that_of_the_calls_latest_entry(project):
    season(project, "jan,DL1QAA,A,90\nfeb,PA/DL1QAA,A,9\nfeb,DL1QAB,A,5")
    project.table("plaques.csv", "title,category,standings,country\nGermany,A,year,DL\nNetherlands,A,year,PA")
    assert project.winners() == {"Germany": ["DL1QAB"], "Netherlands": ["DL1QAA"]}


def test_a_country_can_be_named_as_the_winner(project):
    season(project, "jan,DL1QAA,A,90\njan,PA1QAA,A,9", 'of = "country"')
    project.table("plaques.csv", "title,standings,winner\nFair play,year,Netherlands")
    assert project.winners() == {"Fair play": ["PA"]}


@pytest.mark.parametrize(
    ("definition", "cells", "words"),
    [
        ("", "category,standings\nCup,A,yaer", "Write year"),
        ("", "category,standings,event\nCup,A,year,jan", "event"),
        ("", "category,standings,by\nCup,A,year,qsos", "by"),
        ("", "category,standings,min_qsos\nCup,A,year,5", "min_qsos"),
        ("", "category,standings,expedition\nCup,A,year,yes", "expedition"),
        ("", "standings,winner\nCup,year,DL9QZZ", "has no place in the standings"),
        ('of = "country"', "category,standings,continent\nCup,*,year,Europe", "continent"),
        ("by_category = false", "category,standings\nCup,A,year", "Write *"),
    ],
)
def test_a_plaque_that_cannot_go_by_its_standings_is_an_error(project, definition, cells, words):
    error = season(project, "jan,DL1QAA,A,9", definition).table("plaques.csv", f"title,{cells}").error()
    assert error["row"] == 2 and words in error["message"]


@pytest.mark.parametrize(
    ("rules", "category", "left_out"),
    [
        ("cqww-2021", "SO HP", "SO HP"),
        ("cqww-2021", "SO LP 20M", "SO LP 20M"),
        ("cqww-2021", "SO SA LP", ""),
        ("cqww-2021", "*", ""),
        ("open", "SO-LP-ALL|SO-HP-ALL", "SO-HP-ALL"),
        ("open", "SO-LP-ALL", ""),
    ],
)
def test_a_plaque_for_a_category_that_its_standings_leave_out_gets_a_warning(project, rules, category, left_out):
    project.contest(rules=rules, bottom='[standings.low]\ncategories = "SO-LP-ALL"')
    project.results("call,category,score\nDL1QAA,SO-LP-ALL,5\nDL1QAB,SO-HP-ALL,9")
    warnings = project.table("plaques.csv", f"title,category,standings\nCup,{category},low").findings("warning")
    assert [f'names "{left_out}", which the standings low leave out' in one["message"] for one in warnings] == (
        [True] if left_out else []
    )


def test_a_column_of_standings_without_any_stays_a_warning(project):
    project.table("plaques.csv", "title,category,standings\nCup,SO,see the web")
    assert (project.winners(), len(project.findings("warning"))) == ({"Cup": ["DL1QAA"]}, 1)


@pytest.mark.parametrize(
    "line",
    [
        'events = ["jna"]',
        "events = []",
        'categories = ["B"]',
        'of = "team"',
        'of = "club"',
        'points = "rank"',
        "points = [10, 2.5]",
        "top = 100",
        "best_events = 0",
        'best_entries = "two"',
        "min_events = 2",
        "best_rounds = 2",
        'by_category = true\nof = "country"',
    ],
)
def test_a_wrong_definition_is_an_error_that_names_the_key(project, line):
    error = season(project, "jan,DL1QAA,A,9", line).error()
    assert f"`standings.year.{line.split()[0]}`" in error["message"]
    assert (project.folder / "contest.toml").read_text().splitlines()[error["row"] - 1] == line.splitlines()[0]


@pytest.mark.parametrize("name", ['"a/b"', '"year.2"', "YEAR"])
def test_the_id_of_standings_must_make_an_address_of_its_own(project, name):
    assert "part of an address" in season(project, "jan,DL1QAA,A,9", f"[standings.{name}]").error()["message"]


def test_categories_can_be_written_as_in_the_results(project):
    project.contest(bottom='[standings.low]\ncategories = "single-op all low"')
    assert column(project, "category") == {"DL1QAA": "SO-LP-ALL"}


def test_explain_shows_the_arithmetic(project):
    season(project, "jan,DL1QAA,A,9\njan,DL1QAB,A,6\nfeb,DL1QAB/P,A,1", 'points = "share"\nbest_events = 1')
    text = run("explain", "DL1QAB", project.root).stdout
    assert "jan: 667, dropped\n    DL1QAB in A: place 2 of 2: 1000 * 6 / max(9, 1) gives 667" in text
    assert "1. DL1QAB: 1,000" in run("explain", "year", project.root).stdout


def test_two_spellings_of_a_category_do_not_split_a_season(project):
    assert '"SO LP" and "SO-LP"' in season(project, "jan,DL1QAA,SO-LP,9\nfeb,DL1QAA,SO LP,5").error()["message"]
    assert len(season(project, "jan,DL1QAA,A,9\nfeb,DL1QAA,A+,5").document()["standings"][0]["rows"]) == 2


def test_a_listeners_number_can_be_named_as_a_winner(project):
    season(project, "jan,NL-999,SWL,9").table("plaques.csv", "title,standings,winner\nYear,year,NL-999\nRound,,NL-999")
    assert project.winners() == {"Year": ["NL-999"], "Round": ["NL-999"]}


def test_a_missing_space_does_not_split_a_season_but_a_decimal_point_parts_two_bands(project):
    assert "two tables" in season(project, "jan,DL1QAA,144 MHz,9\nfeb,DL1QAA,144MHz,5").error()["message"]
    assert season(project, "jan,DL1QAA,2.4 GHz,9\nfeb,DL1QAA,24 GHz,5").findings("error") == []


def test_a_call_that_is_in_a_round_twice_gets_a_warning_until_that_is_settled(project):
    results = "jan,DL1QAA,A,100\njan,DL1QAA/P,A,90\njan,DL1QAB,A,150"
    (warning,) = season(project, results, 'points = "share"').findings("warning")
    assert "best_entries = 1" in warning["message"]
    assert season(project, results, 'points = "share"\nbest_entries = 1').findings("warning") == []


def test_the_report_has_ties_in_standings_and_printing_knows_portable_calls(project, tmp_path):
    season(project, "jan,DL1QAA/P,A,9\nfeb,DL1QAB,A,9")
    run("check", project.root, "--report", tmp_path / "report.html")
    assert "DL1QAA, DL1QAB" in (tmp_path / "report.html").read_text("utf-8")
    assert (
        "2 certificates" in run("certificates", project.root, "--call", "DL1QAA/P", "--to", tmp_path / "a.pdf").stderr
    )


def test_running_standings_may_name_a_round_that_is_yet_to_come(project):
    season(project, "jan,DL1QAA,A,9", 'provisional = true\nevents = ["jun"]').site('languages = ["en"]')
    assert "later round" in project.build().stderr and "No entries yet" in project.page("en/demo/standings/year.html")


def test_a_provisional_contest_makes_its_standings_provisional(project):
    project.contest(top="provisional = true", bottom="[standings.year]")
    project.table("plaques.csv", "title,category,standings\nCup,*,year")
    assert project.document()["standings"][0]["provisional"]
    assert (column(project, "certificate"), project.winners()) == ({"DL1QAA": False}, {"Cup": []})


def test_a_row_with_too_few_events_comes_last_and_is_not_counted_in_the_field(project):
    season(project, "jan,DL1QAA,A,99\njan,DL1QAB,A,1\nfeb,DL1QAB,A,1\njan,DL1QAC,A,2\nfeb,DL1QAC,A,2", "min_events = 2")
    assert list(column(project, "place").items()) == [("DL1QAC", 1), ("DL1QAB", 2), ("DL1QAA", None)]
    assert "Place 2 of 2." in run("explain", "DL1QAB", project.root).stdout


def test_points_come_from_the_place_in_the_world(project):
    results = "jan,DL1QAA,A,100\njan,K1QAA,A,50\njan,JA1QAA,A,0"
    for points, expected in [('"score"', [100, 50, 0]), ("[10, 6]", [10, 6, 0]), ('"share"', [1000, 500, 0])]:
        assert list(column(season(project, results, f"points = {points}"), "points").values()) == expected
    assert "1000 * 50 / max(100, 1) gives 500\n" in run("explain", "K1QAA", project.root).stdout
    season(project, results, "points = [10, 6]")
    assert "place 2 of 3 gives 6" in run("explain", "K1QAA", project.root).stdout


def test_tables_come_in_the_order_of_their_categories(project):
    season(project, "jan,DL1QAA,10A,1\njan,DL1QAB,2A,1")
    assert list(column(project, "category").values()) == ["2A", "10A"]


def test_a_country_is_explained_under_its_name(project):
    season(project, "jan,PA1QAA,A,9", 'of = "country"')
    assert "Place 1 of 1." in run("explain", "Netherlands", project.root).stdout


def test_the_front_page_marks_a_leader_who_cannot_win_awards(project):
    season(project, "jan,DL1QAA,A,9,no-award\njan,DL1QAB,A,5,", more_columns="status").site(
        'languages = ["en"]'
    ).build()
    leaders = project.page("en/demo/index.html").partition("Full standings")[2].partition("</table>")[0]
    assert ["no awards" in row for row in leaders.split("<tr>") if "DL1QA" in row] == [True, False]
