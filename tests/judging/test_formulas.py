"""Points by formula: the arithmetic, mistakes, and how the points are shown."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from projects import pdf_text, run, season

from site_gen.findings import BadValue
from site_gen.inputs.values.formulas import LONGEST, read_formula

FOUR = "jan,DL1QAA,A,900,149\njan,DL1QAB,A,800,150\njan,DL1QAC,A,700,99\njan,DL1QAD,B,600,24"


def points(project, definition, rows=FOUR, columns="qsos"):
    document = season(project, rows, definition, columns).document()
    return {row["name"]: row["points"] for row in document["standings"][0]["rows"]}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("score", 800),
        ("best - score + place * entries", 106),
        ("event_entries * factor * top", 4000),
        ("qsos // 7 * 7", 147),
        ("(0.1 + 0.2 == 0.3) * 5", 5),
        ("1 / 3 * 3 // 1", 1),
        ("10 if 1 < place <= 2 else 20", 10),
        ("10 if 2 < place <= 3 else 20", 20),
        ("10 if place != 2 else 20 if qsos >= 150 else 30", 20),
        ("max(0,10-place) + min(qsos, 100, score)", 108),
        ("-place + 10", 8),
        ("1 / (entries - 1) if entries > 1 else 7", 1),
    ],
)
def test_a_formula_is_exact_arithmetic(project, formula, expected):
    assert points(project, f'formula = "{formula}"')["DL1QAB"] == expected


def test_each_entrys_points_are_rounded_to_decimals_halves_up(project):
    rows = "jan,DL1QAA,A,1005\nfeb,DL1QAA,A,1005\njan,DL1QAB,A,1004"
    assert points(project, 'formula = "score / 1000"\ndecimals = 2', rows, "") == {"DL1QAA": 2.02, "DL1QAB": 1.0}
    assert points(project, 'points = "share"\ntop = 1\ndecimals = 3', rows, "")["DL1QAB"] == 0.999


def test_equal_totals_with_decimals_share_a_place(project):
    rows = "jan,DL1QAA,A,1\nfeb,DL1QAA,A,2\njan,DL1QAB,A,3"
    document = season(project, rows, 'formula = "score / 10"\ndecimals = 1').document()
    assert [(row["points"], row["place"]) for row in document["standings"][0]["rows"]] == [(0.3, 1), (0.3, 1)]


def test_a_clubs_share_is_rounded_down_to_the_decimals(project):
    project.table("clubs.csv", "name,country\nAlpha,DL")
    definition = (
        'of = "club"\nformula = "score / 10"\ndecimals = 1\n[overrides]\nclubs_without_roster = "trust"\nmin_logs = 1'
    )
    rows = "jan,DL0QAA,MO,10,2/3 Alpha,DL1QAA DL1QAB DL1QAC"
    assert points(project, definition, rows, "club,operators") == {"Alpha": 0.6}


def test_factors_go_by_event_and_by_category_and_are_multiplied(project):
    rows = "jan,DL1QAA,2M,10\njan,DL1QAB,70CM,10\nfeb,DL1QAC,2M,10\nfeb,DL1QAD,70CM,10"
    definition = 'formula = "score * factor"\nfactors = { "70cm" = 2, FEB = 1.5 }'
    assert points(project, definition, rows, "") == {"DL1QAA": 10, "DL1QAB": 20, "DL1QAC": 15, "DL1QAD": 30}


def test_a_factor_counts_once_where_an_event_and_a_category_have_its_name(project):
    standings = '[standings.cup]\nformula = "factor"\nfactors = { 432 = 2 }'
    project.table("contest.toml", f'rules = "open"\n[events.432]\nstart = 2025-01-07\nresults = "a.csv"\n{standings}')
    project.table("a.csv", "call,category,score\nDL1QAA,432,5")
    assert project.document()["standings"][0]["rows"][0]["points"] == 2
    project.table("a.csv", "call,category,score\nDL1QAA,432,5\nDL1QAB,144,5")
    assert "both an event and a category" in project.error()["message"]


def test_a_factor_may_name_a_listed_category_without_entries(project):
    season(project, FOUR, 'formula = "factor"\nfactors = { C = 2 }\n[categories]\nA = []\nB = []\nC = []', "qsos")
    assert project.findings("error") + project.findings("warning") == []


def test_event_entries_counts_the_categories_that_are_left_out_but_no_entry_without_a_place(project):
    rows = "jan,DL1QAA,A,9,\njan,DL1QAB,B,5,\njan,DL1QAC,A,5,late\nfeb,DL1QAD,B,5,"
    assert points(project, 'formula = "event_entries"\ncategories = "A"', rows, "status") == {"DL1QAA": 2}


def test_a_figure_of_the_committees_own_keeps_its_name_in_a_formula_and_changes_no_named_one(project):
    figures = '[figures.best]\ncolumn = "odx"\n[figures.km-sum]\ncolumn = "km"'
    rows = "jan,DL1QAA,A,10,7,0.1\njan,DL1QAB,A,5,3,0.2"
    assert points(project, f'formula = "best + km_sum * 10"\n{figures}', rows, "odx,km") == {"DL1QAA": 8, "DL1QAB": 5}
    assert points(project, f'points = "share"\n{figures}', rows, "odx,km") == {"DL1QAA": 1000, "DL1QAB": 500}


def test_an_entry_that_lacks_a_figure_of_the_formula_gets_0_with_a_warning(project):
    assert points(project, 'formula = "qsos + 1"', "jan,DL1QAA,A,9,4\njan,DL1QAB,A,5,") == {"DL1QAA": 5, "DL1QAB": 0}
    (warning,) = project.findings("warning")
    assert warning["row"] == 3 and "DL1QAB has no qsos in jan" in warning["message"]
    assert "it has no qsos, so it gets 0" in run("explain", "DL1QAB", project.root).stdout


def test_a_column_that_is_missing_gets_one_warning(project):
    points(project, 'formula = "qsos"', "\n".join(f"jan,DL1QA{letter},A,9" for letter in "ABCDEFG"), "")
    (warning,) = project.findings("warning")
    assert "7 entries of jan have no qsos" in warning["message"]


def test_a_figure_of_the_formula_that_cannot_be_read_is_an_error(project):
    assert "may depend on it" in season(project, "jan,DL1QAA,A,9,many", 'formula = "qsos"', "qsos").error()["message"]
    season(project, "jan,DL1QAA,A,9,many\nfeb,DL1QAA,A,9,5", 'formula = "qsos"\nevents = "feb"', "qsos")
    assert project.findings("error") == []


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("score / (entries - 1)", "600 / (1 - 1) divides by zero"),
        ("score // (qsos - 24)", "divides by zero"),
        ("score - 600.001", "600 - 600.001 is below zero"),
        ("0 if entries > 1 else score * 99999999999999", "more than 15 digits"),
    ],
)
def test_a_formula_that_fails_for_an_entry_is_an_error_that_names_it(project, formula, words):
    error = season(project, FOUR, f'formula = "{formula}"', "qsos").error()
    assert error["row"] == 5 and "fails for DL1QAD in jan" in error["message"] and words in error["message"]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ('formula = "100 * scor / best"', 'Did you mean "score"?'),
        ('formula = "100 * (T - P)"', "The names are score, best, place"),
        ('formula = "score ** 2"', '"score ** 2", which a formula cannot have'),
        ("formula = \"__import__('os')\"", "the sign"),
        ('formula = "open(score)"', "cannot have"),
        ('formula = "score.real"', "cannot have"),
        ('formula = "score # half"', 'the sign "#"'),
        ('formula = "99 × place"', 'the sign "×"'),
        ('formula = "place > 1 and True"', "cannot have"),
        ('formula = "2qsos"', "write * between"),
        ('formula = "1e999"', "neither a number nor a name"),
        ('formula = "score * 0,5"', "Write a half as 0.5"),
        ('formula = "min(score * 0,5, 100)"', "Write a half as 0.5"),
        ('formula = "min(score)"', "cannot have"),
        ('formula = "1.000 * score / best"', "Write 1000 or 1."),
        ('formula = "100 x score"', 'from "x score" on'),
        ('formula = "(score"', "Check its brackets"),
        ('formula = ""', "cannot be read"),
        ('formula = "99999999999999999999"', "15 digits"),
        (f'formula = "{"1+" * LONGEST}1"', f"longer than {LONGEST}"),
        ("formula = 5", "must be text"),
        ('points = "share"\nformula = "score"', "only one can give the points"),
        ('top = 5\nformula = "score"', "has no effect"),
        ('factors = { A = 2 }\npoints = "share"', "factor * (top * score"),
        ('factors = { jam = 2 }\nformula = "factor"', 'Did you mean "jan"?'),
        ('factors = { A = 2, a = 3 }\nformula = "factor"', "mean the same"),
        ('factors = { A = -1 }\nformula = "factor"', "greater than or equal to 0"),
        ("decimals = 4", "less than or equal to 3"),
    ],
)
def test_a_mistake_is_an_error_that_names_the_key(project, lines, words):
    error = season(project, FOUR, lines, "qsos").error()
    assert f"`standings.year.{lines.split()[0]}" in error["message"] and words in error["message"]
    assert (project.folder / "contest.toml").read_text("utf-8").splitlines()[error["row"] - 1] == lines.splitlines()[0]


@pytest.mark.parametrize("formula", ["1+" * 149 + "1", "(" * 149 + "1" + ")" * 149, "-(" * 99 + "0" + ")" * 99])
def test_the_deepest_formulas_build_or_are_refused(project, formula):
    season(project, "jan,DL1QAA,A,9", f'formula = "{formula}"').site('languages = ["en"]')
    result = run("build", project.root)
    assert result.exit_code == 0 or "`standings.year.formula`" in result.stderr


_PIECES = "1| |0.5|.|,|(|)|+|-|*|/|<|=|!|if|else|not|in|is|min|max|score|lambda|for|None"


@given(st.lists(st.sampled_from(_PIECES.split("|")), max_size=12).map("".join))
def test_any_text_is_a_formula_or_gets_a_sentence(text):
    try:
        assert set(read_formula(text).names) <= {"score"}
    except BadValue as bad:
        assert bad.fault.endswith(".") and bad.remedy


HF_CUP = 'formula = "99 * (entries - place) / (entries - 1) + 1 if entries > 1 else 100"\ndecimals = 2'


def test_explain_shows_the_formula_with_the_entrys_numbers(project):
    season(project, FOUR, HF_CUP, "qsos")
    text = run("explain", "DL1QAB", project.root).stdout
    assert "Formula: 99 * (entries - place)" in text
    assert "place 2 of 3: 99 * (3 - 2) / (3 - 1) + 1 if 3 > 1 else 100 gives 50.50" in text


def test_the_page_gives_the_formula_and_what_its_names_mean(project):
    definition = 'formula = "factor * min(qsos, top) // place"\ntop = 100\nfactors = { jan = 1.5, B = 2 }'
    season(project, FOUR, definition, "qsos").site('languages = ["de"]').build()
    page = project.page("de/demo/standings/year.html")
    for part in (
        "factor * min(qsos, top) // place",
        "1,5 für JAN; 2 für B; sonst 1. Gelten zwei",
        "<dd>QSOs</dd>",
        "<dd>100</dd>",
        "der Platz des Teilnehmers",
        "a geteilt durch b",
        "der kleinere Wert",
    ):
        assert part in page
    assert "der größere Wert" not in page and "Endpunktzahl" not in page


def test_the_committees_explanation_takes_the_place_of_the_formula_and_stays_text(project):
    season(project, FOUR, f'{HF_CUP}\nexplanation = {{ en = "From 100 <b>to 1.", de = "Von 100 bis 1." }}', "qsos")
    project.site('languages = ["en", "de"]').build()
    english, german = (project.page(f"{code}/demo/standings/year.html") for code in ("en", "de"))
    assert "From 100 &lt;b&gt;to 1." in english and "Von 100 bis 1." in german and "entries - place" not in german


def test_a_share_with_decimals_does_not_say_that_it_is_a_whole_number(project):
    season(project, FOUR, 'points = "share"\ndecimals = 1', "qsos").site('languages = ["en"]').build()
    page = project.page("en/demo/standings/year.html")
    assert "rounded to 1 decimal place." in page and "whole number" not in page


def test_decimals_are_written_as_each_language_writes_them(project):
    rows = "jan,DL1QAA,A,12345\nfeb,DL1QAA,A,10\njan,DL1QAB,A,10"
    season(project, rows, 'formula = "score / 10"\ndecimals = 2\n[standings.other]\ndecimals = 1\nformula = "1"')
    project.table("plaques.csv", "title,category,standings\nCup,A,year").site('languages = ["en", "de"]').build()
    for code, total, one in (("de", "1.235,50", "1,00"), ("en", "1,235.50", "1.00")):
        table = project.page(f"{code}/demo/standings/year.html")
        assert f"<td>{total}<" in table and f"<small>{total}</small>" in table and f"<td>{one}<" in table
        assert f"<td>{one[:-1]}<" in project.page(f"{code}/demo/standings/other.html")
        for page in ("demo/index.html", "demo/plaques.html", "calls/dl1qaa.html"):
            assert total in project.page(f"{code}/{page}")
    assert "1,00 Punkte" in pdf_text(project.output / "certificates/demo/standings/year/de/dl1qab_a.pdf")
    exported = csv.DictReader(io.StringIO((project.output / "data/standings/demo/year.csv").read_text("utf-8-sig")))
    assert [row["points"] for row in exported] == ["1235.5", "1.0"]


def test_a_rebuild_and_diff_see_a_change_in_the_last_decimal(project):
    season(project, "jan,DL1QAA,A,0", 'formula = "score / 1000"\ndecimals = 3').site('languages = ["en"]').build()
    season(project, "jan,DL1QAA,A,1", 'formula = "score / 1000"\ndecimals = 3')
    assert "points 0.0 -> 0.001" in run("diff", project.root).stdout
    project.build()
    assert "<td>0.001" in project.page("en/demo/standings/year.html")
