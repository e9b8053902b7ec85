"""Seasons in the desk: standings are tried out, added, changed, made final and removed."""

import tomllib

import pytest
from desks import Desk
from projects import season, tree

ROWS = "jan,DL1QAA,2M,900,149\njan,DL1QAB,2M,800,150\njan,DL1QAC,2M,700,99\njan,DL1QAD,2M,600,24\njan,DL1QAE,70CM,5,25"
ROWS += "\nfeb,DL1QAB,2M,200,100\nfeb,DL1QAA,2M,100,50"
SAVE, SHOW = "Save the standings", "Show the table"


def opened(project, definition=""):
    return Desk(season(project, ROWS, definition, "qsos").root).open("/contests/demo/standings")


def blocks(project):
    return tomllib.loads((project.folder / "contest.toml").read_text("utf-8"))["standings"]


def totals(project, name):
    (standings,) = (one for one in project.document()["standings"] if one["id"] == name)
    return {row["name"]: row["points"] for row in standings["rows"]}


@pytest.mark.parametrize(
    ("values", "block", "points"),
    [
        ({}, {}, 1000),
        ({"points": "share", "top": "100"}, {"points": "share", "top": 100}, 189),
        ({"points": "place", "formula": "left over", "factors.jan": "3"}, {"points": "place"}, 1750),
        ({"points": "list", "list": "10, 6; 4 1", "top": "5"}, {"points": [10, 6, 4, 1]}, 16),
        ({"points": "darc-hf"}, {"decimals": 2}, 167),
        ({"points": "darc-vhf", "factors.feb": "1.5", "decimals": "1"}, {"factors": {"feb": 1.5}, "decimals": 1}, 6.8),
        ({"points": "veron", "best_events": "1"}, {"best_events": 1}, 5),
        ({"points": "formula", "formula": "qsos / 3", "events": ["feb"]}, {"events": ["feb"]}, 33),
    ],
)
def test_each_way_of_counting_writes_only_the_settings_that_it_needs(project, values, block, points):
    desk = opened(project).follow("Add standings").press(SAVE, {"title.en": "Cup 2025", **values})
    assert 'The standings "Cup 2025" were added.' in desk.effect
    written = blocks(project)["cup"]
    assert {key: written[key] for key in written if key != "formula"} == {
        "title": "Cup 2025",
        "provisional": True,
        **block,
    }
    assert totals(project, "cup")["DL1QAB"] == points
    assert desk.open("/contests/demo/standings/form?name=cup").press(SAVE).effect == "Nothing has changed."


def test_the_table_is_shown_as_it_would_be_and_no_file_changes(project):
    desk = opened(project).follow("Change")
    before = tree(project.root / "content")
    assert "1 DL1QAB 167.00 67.00 100.00" in desk.press(SHOW, {"points": "darc-hf", "categories": ["2M"]}).text
    assert "DL1QAE" not in desk.text and tree(project.root / "content") == before
    desk.press(SAVE)
    assert totals(project, "year") == {"DL1QAB": 167, "DL1QAA": 101, "DL1QAC": 34, "DL1QAD": 1}


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (
            {"points": "formula", "formula": "100 * scor"},
            '“Your formula” has the name "scor", which is not known. Did you',
        ),
        ({"points": "formula", "formula": "9 / (entries - 1)"}, "fails for DL1QAE in jan"),
        ({"points": "formula"}, "“Your formula” cannot be read"),
        ({"points": "formula", "formula": "score", "factors.feb": "2"}, 'a formula such as "factor * (score)"'),
        ({"points": "list", "list": "2,5"}, "The list of points cannot be read"),
        ({"of": "club"}, "needs the register of clubs"),
        ({"min_events": "3"}, "nobody would have a place"),
        ({"points": "share", "top": "0"}, "“Points for the winner” should be greater"),
    ],
)
def test_a_mistake_is_shown_when_trying_and_is_not_saved_and_what_was_typed_stays(project, values, words):
    desk = opened(project)
    before = tree(project.root / "content")
    assert words in desk.follow("Change").press(SHOW, values).text
    assert words in desk.open("/contests/demo/standings/form?name=year").press(SAVE, values).failure
    assert tree(project.root / "content") == before
    form, _ = desk.form_with(SAVE)
    assert {name: form.values[name] for name in values} == values


def test_a_change_keeps_the_comments_and_spellings_of_all_other_settings(project):
    definition = (
        'title = { de = "Pokal", nl = "Beker" }  # Ours.\nformula = "factor"\nfactors = { "70cm" = 2 }\nevents = "jan"'
    )
    opened(project, definition).follow("Change").press(SAVE, {"best_events": "1", "explanation.de": "So."})
    assert f"{definition}\n" in (project.folder / "contest.toml").read_text("utf-8")
    assert (blocks(project)["year"]["best_events"], blocks(project)["year"]["explanation"]) == (1, {"de": "So."})


def test_standings_stay_when_their_last_setting_goes(project):
    opened(project, 'points = "share"').follow("Change").press(SAVE, {"points": "score"})
    assert blocks(project) == {"year": {}}


@pytest.mark.parametrize("line", ["top = 5", "best_events = 0", "best_rounds = 2", "factors = { jan = 2 }"])
def test_saving_mends_a_setting_that_the_form_cannot_show(project, line):
    assert "1 error has gone" in opened(project, line).follow("Change").press(SAVE).effect


def test_two_standings_with_one_title_get_two_ids(project):
    desk = opened(project)
    for _ in range(2):
        desk.follow("Add standings").press(SAVE, {"title.en": "YEAR", "of": "country"})
    assert list(blocks(project)) == ["year", "year-2", "year-3"]


def test_a_season_is_made_final_together_with_its_contest(project):
    season(project, ROWS, "provisional = true", "qsos").table("plaques.csv", "title,category,standings\nCup,2M,year")
    toml = project.folder / "contest.toml"
    toml.write_text(f'provisional = true\ncoming_events = ["feb", "mar"]\n{toml.read_text()}')
    effect = Desk(project.root).open("/contests/demo/awards").follow("make them final").press("Make final").effect
    assert "are now final" in effect and "not in it: mar." in effect and 'win the plaque year "Cup"' in effect
    assert all(row["certificate"] for row in project.document()["standings"][0]["rows"])


def test_standings_that_decide_a_plaque_are_not_removed(project):
    project.table("plaques.csv", "title,category,standings\nCup,2M,year")
    assert 'decide the plaque "Cup"' in opened(project).press("Remove").failure


def test_a_second_tab_cannot_change_standings_that_are_gone(project):
    first, second = opened(project), opened(project).follow("Change")
    first.press("Remove")
    response = second.client.get(second.address_now)
    assert response.status_code == 409 and "no longer in the contest" in response.text


def test_removing_a_round_takes_its_factor_along(project):
    desk = opened(project, 'formula = "factor"\nfactors = { jan = 2, FEB = 3 }')
    desk.follow("Files").press("Remove FEB")
    assert blocks(project)["year"]["factors"] == {"jan": 2}


@pytest.mark.parametrize(
    ("definition", "remark"),
    [
        ('formula = "factor"\nfactors = { feb = 2 }', "march has the factor 1"),
        ('events = ["jan", "feb"]', "do not count march"),
        ("", "were final already, and now count march too"),
    ],
)
def test_a_new_round_that_the_standings_do_not_name_is_remarked_on(project, definition, remark):
    files = {"m.csv": "call,category,score\nDL1QAA,2M,5"}
    desk = opened(project, definition).follow("Files")
    assert remark in desk.press("Read the files", {"event": "March", "start": "2025-03-07"}, files).effect


def test_awards_names_a_plaques_standings_and_events_by_their_titles(project):
    project.table("plaques.csv", "title,category,event,standings\nBest,2M,,year\nWinter,2M,jan+feb,")
    text = opened(project, 'title = "Cup 2025"').follow("Awards").text
    assert "Best Cup 2025" in text and "Winter JAN + FEB" in text


def test_the_effect_of_making_standings_final_is_one_sentence(project):
    effect = opened(project, "provisional = true").press("Make final").effect
    assert "final, and give 5 certificates." in effect and "DL1QAA" not in effect


@pytest.mark.parametrize(
    ("definition", "values"),
    [
        ('points = "score"', {"points": "darc-hf"}),
        ('points = "share"\ntop = 1000', {"points": "score"}),
        ("by_category = true", {"of": "country"}),
        ('formula = "factor"\nfactors = { jan = 1 }', {"points": "place"}),
    ],
)
def test_a_default_that_the_file_spells_out_does_not_stand_in_the_way(project, definition, values):
    assert opened(project, definition).follow("Change").press(SAVE, values).failure is None
    assert project.findings("error") == []


def test_a_cups_decimals_stay_when_its_formula_is_adapted(project):
    desk = opened(project).follow("Change").press(SAVE, {"points": "darc-hf"})
    desk.follow("Change").press(SAVE, {"points": "formula", "formula": "score / 7"})
    assert blocks(project)["year"]["decimals"] == 2


def test_an_empty_table_is_not_made_final(project):
    project.table("clubs.csv", "name,country\nAlpha,DL")
    assert "its table is empty" in opened(project, 'provisional = true\nof = "club"').press("Make final").failure


def test_a_season_is_not_called_final_while_it_cannot_be(project):
    assert "a place needs 3 rounds" in opened(project, "provisional = true\nmin_events = 3").press("Make final").failure
    toml = project.folder / "contest.toml"
    toml.write_text(f"provisional = true\n{toml.read_text()}")
    desk = Desk(project.root).open("/contests/demo/standings").follow("Change")
    assert "They are still running" in desk.press(SAVE, {"provisional": "False"}).effect


def test_the_overview_gives_the_factors_and_the_clubs_that_are_left_out(project):
    project.table("clubs.csv", "name,country\nAlpha,DL")
    text = opened(project, 'of = "club"\nformula = "factor"\nfactors = { feb = 2 }').text
    assert "The factor is 2 for FEB; otherwise 1." in text and "These clubs have fewer: Alpha." in text
