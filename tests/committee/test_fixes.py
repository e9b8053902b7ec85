"""Each fix of a finding, written into contest.toml, has the effect that it promises."""

import pytest
from projects import season

from site_gen.cache import Cache
from site_gen.pipeline import examine
from site_gen.toml_writer import written

TRUST = '[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"'


def examined(project):
    return examine(project.root, Cache(project.root, may_create=False))


def fixes(project):
    (finding,) = examined(project).findings
    return finding.fixes


def mend(project, fix):
    path = project.root / "content" / "contests" / fix.contest / "contest.toml"
    path.write_text(written(path.read_text("utf-8"), fix.changes), "utf-8")
    assert project.check()["findings"] == []


def claiming(project, club, settings):
    project.contest(bottom=settings).results(f"call,category,score,club\nDL1QAA,SO-LP-ALL,100,{club}")
    return project.table("clubs.csv", "name,country\nAlpha Contest Club,DL\nAlpine Contest Club,DL")


def club_scores(project):
    return {club["name"]: club["score"] for club in project.document()["clubs"] if club["score"]}


@pytest.mark.parametrize(("choice", "club"), [(0, "Alpha Contest Club"), (1, "Alpine Contest Club")])
def test_an_unknown_name_can_become_an_alias_of_each_near_club(project, choice, club):
    offered = fixes(claiming(project, "ACC", TRUST))
    assert len(offered) == 2
    mend(project, offered[choice])
    assert club_scores(project) == {club: 100}


def test_a_new_alias_keeps_the_earlier_ones(project):
    claiming(project, "ACC", f'{TRUST}\n[club_aliases]\n"Alpha Contest Club" = "First"')
    mend(project, fixes(project)[0])
    assert examined(project).archive[0].contest.clubs[0].aliases == ("First", "ACC")


def test_a_name_that_is_near_no_club_has_no_fix(project):
    assert fixes(claiming(project, "Zulu Wireless", TRUST)) == ()


def test_a_club_without_a_roster_can_be_trusted(project):
    (trust,) = fixes(claiming(project, "Alpha Contest Club", "[overrides]\nmin_logs = 1"))
    mend(project, trust)
    assert club_scores(project) == {"Alpha Contest Club": 100}


@pytest.mark.parametrize(("choice", "former"), [(0, ("MULTI",)), (1, ())])
def test_a_category_can_be_called_renamed_or_new(project, choice, former):
    settings = {"rules": "open", "top": 'series = "Sprint"'}
    project.year(2023, "call,category,score\nES1QAA,MULTI,9\nES1QAB,MULTI,8\nES1QAC,MULTI,7", **settings)
    project.year(2024, "call,category,score\nES1QAA,MO,5\nES1QAB,MO,4", **settings)
    mend(project, fixes(project)[choice])
    assert examined(project).archive[-1].contest.former_categories == {"MO": former}


@pytest.mark.parametrize(("choice", "points"), [(0, 1000), (1, 1900)])
def test_a_call_that_is_in_a_round_twice_can_count_once_or_twice(project, choice, points):
    season(project, "jan,DL1QAA,A,100\njan,DL1QAA/P,A,90", 'points = "share"')
    mend(project, fixes(project)[choice])
    assert project.document()["standings"][0]["rows"][0]["points"] == points


@pytest.mark.parametrize(("choice", "points"), [(0, [10, 1]), (1, [10, 5])])
def test_top_can_be_given_an_effect(project, choice, points):
    season(project, "jan,DL1QAA,A,100\njan,DL1QAB,A,10", "top = 10")
    mend(project, fixes(project)[choice])
    assert [row["points"] for row in project.document()["standings"][0]["rows"]] == points


def test_standings_that_need_more_events_can_become_provisional(project):
    (running,) = fixes(season(project, "jan,DL1QAA,A,9", "min_events = 2"))
    mend(project, running)
    assert examined(project).archive[0].contest.standings["year"].provisional
