"""The committee says what its categories are, and what other texts mean."""

import pytest
from projects import run, season

from site_gen.inputs.values.category_doubts import likeness_key, probable_status


def contest(project, categories, bottom="", top=""):
    rows = (f"DL{number}QAA,{category},{number + 1}00" for number, category in enumerate(categories))
    return project.contest(rules="open", top=top, bottom=bottom).results("\n".join(["call,category,score", *rows]))


def column(project, key):
    return [entry[key] for entry in project.entries().values()]


def warnings(project):
    return [(finding["row"], finding["message"]) for finding in project.findings("warning")]


def test_a_text_means_the_name_that_it_equals_or_the_only_one_that_is_like_it(project):
    block = '[categories]\n"Café Low" = []\nA = []\n"1.2G" = []\n"SO LP" = []\n"SO-LP" = []'
    contest(project, ["cafe-low.", "A+", "12G", "so-lp", "SOLP"], block)
    assert column(project, "category") == ["CAFÉ LOW", "A+", "12G", "SO-LP", "SOLP"]
    assert [row for row, _ in warnings(project)] == [3, 4, 6]


def test_a_new_category_gets_one_warning_with_its_choices(project):
    ((row, message),) = warnings(contest(project, ["Low", "Lwo", "Lwo"], "[categories]\nLow = []\nUnused = []"))
    assert row == 3 and "LWO = []" in message and 'Low = ["LWO"]' in message


def test_a_list_that_is_not_confirmed_gives_only_spellings(project):
    contest(project, ["A", "B", "C"], '[categories]\nA = ["B"]', top="categories_confirmed = false")
    assert (column(project, "category"), warnings(project)) == (["A", "A", "C"], [])
    assert "categories are not confirmed" in run("check", project.root, "--strict").stderr


@pytest.mark.parametrize(
    "block", ['[categories]\nA = ["X"]\n[status_words]\nlate = ["x"]', "[categories]\nx = []\nX = []"]
)
def test_a_text_with_two_meanings_is_an_error(project, block):
    assert "is given as both" in contest(project, ["A"], block).error()["message"]


def test_status_words_hold_in_cells_and_headings_and_win_over_ours(project):
    words = '[categories]\nA = []\n[status_words]\nnon-competing = ["Checklog", "Guest"]\nchecklog = ["Thanks to"]'
    project.contest(rules="open", results='{ file = "cw.csv", headings = "category" }', bottom=words).results("""
        A
        call,score,status,category
        DL1QAA,5,guest,
        DL2QAA,4,hors concours,
        DL3QAA,3,,Checklog
        DL4QAA,2,,

        Late logs
        DL5QAA,9,,

        Thanks to
        DL6QAA DL7QAA
    """)
    assert column(project, "status") == [*["non-competing"] * 3, "ok", "late", "checklog", "checklog"]
    assert (column(project, "category")[2], warnings(project)) == ("CHECKLOG", [])


@pytest.mark.parametrize(
    ("category", "status"),
    [
        ("CK", "checklog"),
        ("Late and check logs", "checklog"),
        ("Außer Wertung", "non-competing"),
        ("After the deadline", "late"),
        ("Verspätete Logs", "late"),
        ("Logs de contrôle", "checklog"),
        ("Gediskwalificeerd", "disqualified"),
        ("Chocolate Checkpoint", None),
    ],
)
def test_without_the_block_categories_a_warning_names_a_category_that_is_probably_a_status(project, category, status):
    assert probable_status(category) == status
    assert [f"{status} = [" in message for _, message in warnings(contest(project, [category]))] == [True] * bool(
        status
    )
    assert warnings(contest(project, [category], f'[categories]\n"{category}" = []')) == []


@pytest.mark.parametrize(
    ("one", "other", "are_alike"),
    [
        ("SO", "Single-Op.", True),
        ("2M SINGLE", "SO 144 MHz", True),
        ("Einmann", "SINGLE", True),
        ("MO Low Power", "MULTI-OP LP", True),
        ("A", "A+", False),
        ("1.2", "12", False),
        ("SO 2M", "SO 70CM", False),
        ("MULTI-SINGLE", "SINGLE MULTI", False),
        ("MULTI", "MULTI-MULTI", False),
    ],
)
def test_categories_that_are_probably_one(project, one, other, are_alike):
    assert (likeness_key(one) == likeness_key(other)) == are_alike
    assert len(warnings(contest(project, [one, other]))) == are_alike


def test_plaques_and_standings_follow_a_new_name(project):
    season(project, "jan,DL1QAA,Old,5\nfeb,DL1QAA,New,7", 'categories = ["Old"]\n[categories]\nNew = ["Old"]')
    document = project.table("plaques.csv", "title,category,event\nCup,Old,jan").document()
    assert (document["standings"][0]["rows"][0]["points"], project.winners()) == (12, {"Cup": ["DL1QAA"]})


def test_joined_categories_may_each_have_their_own_places_in_the_file(project):
    project.contest(rules="open", bottom='[categories]\nA = ["B"]')
    project.results("place,call,category,score\n1,DL1QAA,A,9\n2,DL2QAA,A,5\n1,DL3QAA,B,7\n2,DL4QAA,B,1")
    assert ([places["world"] for places in column(project, "places")], warnings(project)) == ([1, 3, 2, 4], [])


def test_init_writes_what_is_evident_unconfirmed_and_says_how_to_confirm(tmp_path):
    (tmp_path / "a.csv").write_text("call,category,score\nK1QAA,SO,9\nK1QAB,SO,8\nK1QAC,Single,7\nK1QAD,CK,6")
    said = run("init", tmp_path / "new", "--results", tmp_path / "a.csv", "--start", "2025-06-14").stderr
    assert "SO (3 entries): " in said and "categories_confirmed = true" in said
    text = next(tmp_path.rglob("contest.toml")).read_text("utf-8")
    assert "\ncategories_confirmed = false\n" in text and 'one category.\nSO = ["SINGLE"]' in text
    assert run("build", tmp_path / "new", "--strict").exit_code == 0


def test_logs_that_leave_out_their_power_show_as_a_category_of_their_own(tmp_path):
    for call, power in (("K1QAA", "CATEGORY-POWER: LOW\n"), ("K1QAB", "")):
        log = f"START-OF-LOG: 3.0\nCALLSIGN: {call}\nCATEGORY-OPERATOR: SINGLE-OP\n{power}CLAIMED-SCORE: 5\n"
        (tmp_path / f"{call}.log").write_text(log)
    said = run("init", tmp_path / "new", "--results", *tmp_path.glob("*.log"), "--rules", "open").stderr
    assert "  SINGLE-OP (1 entry): " in said and "  SINGLE-OP LOW (1 entry): " in said


@pytest.mark.parametrize(
    "pair",
    [
        ("SingleOpHigh", "SingleOpLow"),
        ("Einmann", "EinmannQRP"),
        ("MULTI-OP1", "MULTI-OP2"),
        ("SINGLE OP", "SINGLE OPEN"),
    ],
)
def test_a_word_that_goes_on_is_another_category(pair):
    assert likeness_key(pair[0]) != likeness_key(pair[1])


def test_a_listener_stays_one_under_another_name(project):
    contest(project, ["SO", "SWL"], '[categories]\nSO = []\n"Hörer" = ["SWL"]')
    project.table("plaques.csv", "title,category\nBest,*")
    assert sorted(column(project, "category")) == ["HÖRER", "SO"]
    assert [plaque["winners"] for plaque in project.document()["plaques"]] == [["DL0QAA"]]


def test_a_spelling_can_make_a_listener_of_a_number(project):
    project.contest(rules="open", bottom='[categories]\nSWL = ["E"]').results("call,category,score\nNL-999,E,5")
    assert (column(project, "category"), warnings(project)) == (["SWL"], [])


def test_a_log_adds_no_more_to_a_spelling_than_to_its_name(project):
    project.contest(bottom='logs = "logs"\n[categories]\nSO-LP-ALL = ["SL ALL"]')
    project.results("call,category,score\nDL1QAA,SL ALL,5")
    project.table("logs/a.log", "START-OF-LOG: 3.0\nCALLSIGN: DL1QAA\nCATEGORY-ASSISTED: ASSISTED")
    assert column(project, "category") == ["SO-LP-ALL"]


def test_under_a_rule_set_a_status_word_does_not_replace_the_category(project):
    project.contest(bottom='[status_words]\nnon-competing = ["Guests"]').results("call,category,score\nK1QAA,Guests,5")
    assert "write non-competing as its status" in project.error()["message"]


def test_an_unknown_status_is_named_with_its_block(project):
    message = contest(project, ["A"], '[status_words]\nbanned = ["B"]').error()["message"]
    assert message.startswith('The name "banned" under [status_words] should be')
