"""One test for each ruling in docs/rules.md, named after its first words."""

import re
import shutil

import pytest
from geopy.distance import geodesic
from projects import ROOT, pdf_text

CLUBS = "name,country,lat,lon\nAlpha,DL,51,7\nBeta,DL,48,11\nGamma,PA,52,5\nGranite,K,42.5,-72"
ONE_LOG = "[overrides]\nmin_logs = 1\n"
TRUST = ONE_LOG + 'clubs_without_roster = "trust"\n'
ROOKIES = "call,category,score,overlay\nDL1QAA,SO-LP-ALL,9,ROOKIE\nDL2QAA,SO-LP-ALL,8,ROOKIE"
ROOKIE_PLAQUE = "title,category\nRookie,ROOKIE"


def test_each_ruling_has_a_test():
    rulings = (ROOT / "docs/rules.md").read_text("utf-8").split("**Ruling:**")[1:]
    names = ["test_" + "_".join(re.findall("[a-z0-9]+", text.lower().replace("'", ""))[:20]) for text in rulings]
    assert len(names) > 30
    sources = " ".join(path.read_text("utf-8") for path in (ROOT / "tests").rglob("test_*.py"))
    tests = tuple(re.findall(r"def (test_\w+)", sources))
    assert [name for name in names if not name.startswith(tests)] == []


def column(project, key):
    return {call: entry[key] for call, entry in project.entries().items()}


def reasons(project):
    return {call: [club["reason"] for club in clubs] for call, clubs in column(project, "clubs").items()}


def shares(project, call):
    return {club["name"]: club["share"] for club in project.entries()[call]["clubs"]}


def totals(project):
    return {club["name"]: (club["score"], club["logs"]) for club in project.document()["clubs"]}


def messages(project):
    return " ".join(warning["message"] for warning in project.findings("warning"))


def with_ssb(project, results, **settings):
    bottom = settings.pop("bottom", "") + '\n[events.ssb]\nresults = "ssb.csv"\nstart = 2021-10-30'
    return project.contest(bottom=bottom, **settings).table("ssb.csv", results)


@pytest.fixture
def clubs(project):
    return project.contest(bottom=ONE_LOG).table("clubs.csv", CLUBS)


@pytest.fixture
def archive(project):
    shutil.rmtree(project.folder)
    return project


# Categories and overlays


def test_wpx_plaques_always_cascade(project):
    project.contest(rules="cqwpx-2026").results("call,category,score\nDL1QAA,MM,9\nDL2QAA,MM,1")
    project.table("plaques.csv", "title,category,continent\nEurope,MM,EU\nWorld,MM,")
    assert project.winners() == {"World": ["DL1QAA"], "Europe": ["DL2QAA"]}


def test_a_multi_single_entry_at_qrp_is_ms_lp(project):
    assert column(project.results("call,category,score\nDA0QA,MS QRP,5"), "category") == {"DA0QA": "MS-LP"}


def test_a_single_operator_with_no_band_is_all_band(project):
    assert column(project.results("call,category,score\nDL1QAA,SO LP,5"), "category") == {"DL1QAA": "SO-LP-ALL"}
    assert "names no band" in messages(project)


def test_a_listener_swl_is_never_ranked_among_stations(project):
    project.table("logs/a.log", "CALLSIGN: DE1QAA\nCATEGORY-TRANSMITTER: SWL\nCATEGORY-OVERLAY: ROOKIE")
    project.results("call,category,score\nDE1QAA,SO-LP-ALL,9\nDL1QAA,SO-LP-ALL,5").contest(bottom='logs = "logs"')
    assert column(project, "status") == {"DE1QAA": "checklog", "DL1QAA": "ok"}
    assert "is a listener" in messages(project)
    project.contest(rules="open", bottom='logs = "logs"')
    assert column(project, "category") == {"DE1QAA": "SO-LP-ALL SWL", "DL1QAA": "SO-LP-ALL"}
    assert project.entries()["DE1QAA"]["overlay"] is None


def test_explorer_entries_have_no_overlay(project):
    project.results("call,category,score,overlay\nDL1QAA,EXPLORER-SO,5,ROOKIE")
    assert column(project, "overlay") == {"DL1QAA": None}
    assert "not open to its category" in messages(project)


def test_a_soapbox_never_drops_an_overlay(project):
    project.results("""
        call,category,score,overlay,soapbox,licensed,age
        DL1QAA,SO-LP-ALL,5,ROOKIE,First licensed in 1975,,
        DL1QAB,SO-LP-ALL,5,ROOKIE,First licensed in 1975,2020-01-01,
        DL1QAC,SO-LP-ALL,5,YOUTH,Age 41,,14
    """)
    assert all(column(project, "overlay").values())
    assert [warning["row"] for warning in project.findings("warning")] == [2]


# Status, places and certificates


def test_a_late_log_counts_for_its_club(clubs):
    clubs.contest(bottom=TRUST).results("call,category,score,club,status\nDL1QAA,SO-LP-ALL,5,Alpha,late")
    assert totals(clubs) == {"Alpha": (5, 1)}
    assert reasons(clubs.contest(bottom=TRUST + "late_logs_count_for_clubs = false")) == {"DL1QAA": ["late"]}


def test_a_checklog_gets_a_thank_you(project):
    project.results("call,category,score\nDL1QAA,CHECKLOG,777").build()
    text = pdf_text(project.output / "certificates/demo/cw/en/dl1qaa.pdf")
    assert "Thank you" in text
    assert "777" not in text


def test_received_without_a_time_means_the_start_of_that_day(project):
    project.contest(bottom="deadline = 2021-12-01T00:00:00Z")
    project.results("call,category,score,received\nDL1QAA,MM,5,2021-12-01\nDL1QAB,MM,5,2021-12-02")
    assert column(project, "status") == {"DL1QAA": "ok", "DL1QAB": "late"}


def test_equal_scores_share_a_place(project):
    project.results("call,category,score\nDL1QAA,MM,9\nDL1QAB,MM,5\nDL1QAC,MM,5\nDL1QAD,MM,1")
    assert [places["world"] for places in column(project, "places").values()] == [1, 2, 2, 4]


def test_a_certificate_does_not_pass_down(project):
    project.contest(rules="cqww-2015")
    project.results("call,category,score,hours\nDL1QAA,MM,9,7.9\nDL1QAB,MM,5,48\nPA1QAA,MM,1,8")
    assert column(project, "certificate") == {"DL1QAA": False, "DL1QAB": False, "PA1QAA": True}


def test_a_certificate_prints_each_place_that_is_in_the_top_three_or_the_upper_half(project):
    others = [f"K1QA{letter},MM,{90 + n}" for n, letter in enumerate("ABCD")]
    germans = [f"DL1QA{letter},MM,{9 - n}" for n, letter in enumerate("ABCD")]
    project.site('languages = ["en"]').results("\n".join(["call,category,score", *others, *germans])).build()

    def printed(call):
        return re.findall(r"entries (\w+)", pdf_text(project.output / f"certificates/demo/cw/en/{call}.pdf"))

    assert printed("k1qaa")[0] == "World"
    assert printed("dl1qac") == ["Europe", "Germany"]
    assert printed("dl1qad") == ["Germany"]


# Where a station is


def test_am_is_like_mm(project):
    project.results("call,category,score\nDL1QAA/AM,MM,5\nDL1QAA/LH,MM,5\nK1QAA/AE,MM,5\nLU1QAA/F,MM,5")
    assert list(column(project, "country").values()) == [None, "DL", "K", "LU"]


def test_russias_call_areas_cover_european_russia_asiatic_russia_and_kaliningrad(project):
    project.results("call,category,score\nUA2FQA,MM,5\nUA3QAA,MM,5\nUA9CQA,MM,5")
    assert list(column(project, "country").values()) == ["UA2", "UA", "UA9"]
    assert list(column(project, "call_area").values()) == ["UA2", "UA3", "UA9"]


def test_a_plaques_countries_and_no_award_countries_are_countries_of_the_results(project):
    project.results("call,category,score\nIT9QAA,MM,9\nI2QAA,MM,5").table(
        "plaques.csv", "title,category,country\nItaly,MM,I"
    )
    assert project.winners() == {"Italy": ["I2QAA"]}
    project.contest(bottom='[overrides]\nno_award_countries = ["I"]')
    assert column(project, "status") == {"I2QAA": "no-award", "IT9QAA": "ok"}


# Clubs


def test_one_competition_covers_all_events(clubs):
    results = "call,category,score,club\nDL1QAA,SO-LP-ALL,5,Alpha"
    assert totals(with_ssb(clubs.results(results), results, bottom=TRUST)) == {"Alpha": (10, 2)}


def test_distances_are_geodesics_on_wgs_84_and_the_edge_is_inside(clubs):
    edge, beyond = (geodesic(kilometers=km).destination((42.5, -72), 0).latitude for km in (402.336, 402.337))
    clubs.table("members.csv", f"club,call,lat,lon,country\nGranite,K1QAA,{edge},-72,VE\nGranite,K1QAB,{beyond},-72,VE")
    clubs.results("call,category,score,club\nK1QAA,SO-LP-ALL,5,Granite\nK1QAB,SO-LP-ALL,5,Granite")
    assert reasons(clubs) == {"K1QAA": ["counted"], "K1QAB": ["outside-area"]}


def test_a_locator_stands_for_the_middle_of_its_square(clubs):
    clubs.table("members.csv", "club,call,grid\nGranite,K2QAA,FN12\nGranite,K2QAB,FN12xm")
    clubs.results("call,category,score,club\nK2QAA,SO-LP-ALL,5,Granite\nK2QAB,SO-LP-ALL,5,Granite")
    assert reasons(clubs) == {"K2QAA": ["outside-area"], "K2QAB": ["counted"]}
    assert "K2QAA's square lies on both sides" in messages(clubs)


def test_a_club_without_a_centre_has_no_circle(clubs):
    clubs.table("clubs.csv", "name,country\nAlpha,DL").table(
        "members.csv", "club,call,grid\nAlpha,PA1QAA,JO22\nAlpha,DL1QAA,"
    )
    clubs.results("call,category,score,club\nPA1QAA,SO-LP-ALL,5,Alpha\nDL1QAA,SO-LP-ALL,5,Alpha")
    assert reasons(clubs) == {"DL1QAA": ["counted"], "PA1QAA": ["no-home"]}


def test_a_member_without_a_country_lives_in_the_entity_of_their_call(clubs):
    clubs.table("members.csv", "club,call,country\nAlpha,DL1QAA,\nAlpha,DL1QAB,Spain\nAlpha,EA1QAA,Germany")
    clubs.results(
        "call,category,score,club\n" + "\n".join(f"{c},SO-LP-ALL,5,Alpha" for c in ("DL1QAA", "DL1QAB", "EA1QAA"))
    )
    assert reasons(clubs) == {"DL1QAA": ["counted"], "DL1QAB": ["no-home"], "EA1QAA": ["counted"]}


def test_if_the_home_is_in_another_country_than_the_call_only_the_circle_counts(clubs):
    clubs.table("members.csv", "club,call,grid,ZIP\nGamma,PA1QAA,JN58td,\nGamma,PA1QAB,JO30lw,\nGamma,PA1QAC,,D-80331")
    clubs.results("call,category,score,club\n" + "\n".join(f"PA1QA{x},SO-LP-ALL,5,Gamma" for x in "ABC"))
    assert list(reasons(clubs).values()) == [["outside-area"], ["counted"], ["outside-area"]]
    assert messages(clubs).count("Fill in `country`") == 3
    assert "Germany" not in messages(clubs)


def test_if_a_member_has_several_positions_the_most_exact_one_is_used(clubs):
    clubs.table(
        "members.csv",
        """
        club,call,lat,lon,grid,postal_code
        Granite,K1QAA,42,-72,CM87ss,94103
        Granite,K1QAB,,,FN42aa,94103
        Granite,K1QAC,,,CM87,02134
        Granite,K1QAD,,,FN42,
    """,
    )
    clubs.results("call,category,score,club\n" + "\n".join(f"K1QA{x},SO-LP-ALL,5,Granite" for x in "ABCD"))
    assert totals(clubs) == {"Granite": (20, 4)}


def test_a_clubs_own_answer_wins_over_other_rows(clubs):
    clubs.table("members.csv", "club,call\nAlpha,DL1QAA").table("members/a.csv", "club,call,is_member\nAlpha,DL1QAA,no")
    assert reasons(clubs.results("call,category,score,club\nDL1QAA,SO-LP-ALL,5,Alpha")) == {"DL1QAA": ["not-member"]}


def test_a_station_without_a_grid_is_at_home(clubs):
    clubs.contest(rules="cqww-2015", bottom=ONE_LOG).table(
        "members.csv", "club,call,grid\nGranite,K1QAA,FN42aa"
    ).results("""
        call,category,score,club,operators,grid,expedition
        K1QAA,SO-LP-ALL,5,Granite,,,
        K1QAB,SO-LP-ALL,5,Granite,K1QAA,FN42ab,
        K6QAA,SO-LP-ALL,5,Granite,K1QAA,DM04aa,
        VP9QAA,SO-LP-ALL,5,Granite,K1QAA,,
        VP9QAB,SO-LP-ALL,5,Granite,K1QAA,,yes
    """)
    assert [call for call, why in reasons(clubs).items() if why == ["station-outside-area"]] == ["K6QAA", "VP9QAA"]
    assert totals(clubs) == {"Granite": (15, 3)}


def test_only_logs_that_count_make_up_the_four(clubs):
    clubs.contest().table("members.csv", "club,call\nAlpha,DL1QAA\nAlpha,DL1QAB\nAlpha,DL1QAC\nBeta,DL2QAA")
    singles = "call,category,score,club,operators\n" + "".join(f"DL1QA{x},SO-LP-ALL,10,Alpha,\n" for x in "ABCD")
    assert totals(clubs.results(singles)) == {}
    assert totals(clubs.results(singles + 'DA0QA,MM,10,"Alpha, Beta",DL1QAA DL2QAA')) == {"Alpha": (35, 4)}


def test_naming_two_competing_clubs_counts_for_neither(clubs):
    clubs.contest(bottom=TRUST)
    clubs.results('call,category,score,club\nDL1QAA,SO-LP-ALL,5,"Alpha, Beta"\nDL1QAB,SO-LP-ALL,5,"Alpha, DARC"')
    assert reasons(clubs) == {"DL1QAA": ["several-clubs"] * 2, "DL1QAB": ["counted", "national"]}


def test_national_societies_take_no_part_of_it(clubs):
    clubs.contest(bottom=TRUST).results('call,category,score,club\nDA0QA,MM,6,"Alpha, DARC, Beta"')
    assert shares(clubs, "DA0QA") == {"Alpha": "1/2", "DARC": "0", "Beta": "1/2"}


def test_each_operators_part_of_the_score_is_used_only_once(clubs):
    clubs.table(
        "members.csv",
        """
        club,call,country
        Alpha,DL1QAA,
        Beta,DL1QAA,
        Alpha,DL1QAB,
        Gamma,DL1QAB,PA
        Alpha,DL1QAC,
        Gamma,DL1QAC,PA
    """,
    ).results("""
        call,category,score,club,operators
        DA0QA,MM,9,"1/3 Alpha, 1/3 Beta, 1/3 Gamma",DL1QAA DL1QAB DL1QAC
        DA0QB,MM,9,"1/2 Alpha, 1/2 Beta",DL1QAA DL9QAA
    """)
    assert shares(clubs, "DA0QA") == {"Alpha": "1/3", "Beta": "1/3", "Gamma": "1/3"}
    assert reasons(clubs)["DA0QB"] == ["counted", "operators-used"]


def test_each_logs_points_are_rounded_down(clubs):
    clubs.contest(bottom=TRUST).results("call,category,score,club\nDA0QA,MM,10,2/3 Alpha\nDA0QB,MM,10,2/3 Alpha")
    assert totals(clubs) == {"Alpha": (12, 2)}


# Plaques


def test_within_a_step_your_lists_order_decides(project):
    project.results("call,category,score\nDL1QAA,MM,9\nDL1QAB,MM,5").table("plaques.csv", "title,category\nZ,MM\nA,MM")
    assert project.winners() == {"Z": ["DL1QAA"], "A": ["DL1QAB"]}


def test_an_overlay_word_rookie_lp_ranks_the_overlays_listings(project):
    project.results("""
        call,category,score,overlay
        DL1QAA,SO-LP-ALL,9,ROOKIE
        DL1QAB,SO-QRP-40M,8,ROOKIE
        DL1QAC,SO-LP-ALL,7,
        DL1QAD,SO-HP-ALL,99,ROOKIE
        DL1QAE,SO-LP-40M,99,YOUTH
    """).table("plaques.csv", "title,category\nRookie,ROOKIE LP\nLow,SO LP\nSecond Rookie,ROOKIE LP")
    assert project.winners() == {"Rookie": ["DL1QAA"], "Low": ["DL1QAC"], "Second Rookie": ["DL1QAB"]}


def test_tied_entries_all_win(project):
    project.results("call,category,score\nDL1QAA,MM,9\nDL1QAB,MM,9\nDL1QAC,MM,8").table(
        "plaques.csv", "title,category\nA,MM"
    )
    assert project.winners() == {"A": ["DL1QAA", "DL1QAB"]}
    assert "tie for" in messages(project)


def test_combined_plaques_cascade_only_among_themselves(project):
    results = "call,category,score\nDL1QAA,MM,9\nDL1QAB,MM,5"
    with_ssb(project.results(results + "\nDL1QAC,MM,1"), results).table(
        "plaques.csv",
        """
        title,category,event
        CW first,MM,cw
        Both first,MM,cw+ssb
        Both second,MM,ssb+cw
        Both third,MM,ssb+cw
        SSB first,MM,ssb
    """,
    )
    assert project.winners() == {
        "CW first": ["DL1QAA"],
        "Both first": ["DL1QAA"],
        "Both second": ["DL1QAB"],
        "Both third": [],
        "SSB first": ["DL1QAA"],
    }


@pytest.fixture
def three_clubs(clubs):
    clubs.table("clubs.csv", CLUBS + "\nFuji,JA,35,138").contest(bottom=TRUST)
    return clubs.results("call,category,score,club\nJA1QAA,MM,9,Fuji\nDA0QA,MM,5,Alpha\nPA1QAA,MM,1,Gamma")


def test_a_club_plaques_area_narrows_the_field(three_clubs):
    three_clubs.table(
        "plaques.csv", "title,category,continent,country\nEurope,CLUB DX,EU,\nDutch,CLUB DX,,PA\nUSA,CLUB USA,,"
    )
    assert three_clubs.winners() == {"Europe": ["Alpha"], "Dutch": ["Gamma"], "USA": []}


def test_club_plaques_do_not_cascade(three_clubs):
    three_clubs.table("plaques.csv", "title,category,continent\nWorld,CLUB DX,\nAsia,CLUB DX,AS")
    assert three_clubs.winners() == {"World": ["Fuji"], "Asia": ["Fuji"]}


# History


def test_in_later_years_the_first_score_in_a_category_and_area_is_a_record(archive):
    archive.year(2020, "call,category,score\nDL1QAA,MM,9")
    archive.year(2021, "call,category,score\nDL1QAB,MM,9\nK1QAA,MM,1\nDL1QAC,M2,1\nDL1QAD,MS-HP,0")
    assert {call: entry["records"] for call, entry in archive.entries("y2021").items()} == {
        "DL1QAB": [],
        "DL1QAC": ["world", "continent", "country"],
        "DL1QAD": [],
        "K1QAA": ["continent", "country"],
    }


def test_a_provisional_year_bars_nobody(archive):
    archive.year(2020, ROOKIES, ROOKIE_PLAQUE, top="provisional = true").year(2021, ROOKIES, ROOKIE_PLAQUE)
    assert archive.winners("y2021") == {"Rookie": ["DL1QAA"]}
    assert archive.year(2020, ROOKIES, ROOKIE_PLAQUE).winners("y2021") == {"Rookie": ["DL2QAA"]}


@pytest.mark.parametrize(("last_home", "is_shown"), [("JO31cd", False), ("JO42cd", True)])
def test_a_clubs_map_shows_no_square_that_holds_all_of_the_clubs_counted_members(project, last_home, is_shown):
    homes = dict(zip("ABCD", ["JO31ab", "JO31bb", "JO31bc", last_home], strict=True))
    project.site('languages = ["en"]').table("clubs.csv", "name,country,grid\nAlpha,DL,JO40")
    project.table("members.csv", "club,call,grid\n" + "".join(f"Alpha,DL1QA{x},{homes[x]}\n" for x in homes))
    project.results("call,category,score,club\n" + "".join(f"DL1QA{x},SO-LP-ALL,5,Alpha\n" for x in homes)).build()
    assert ("JO31" in project.page("en/demo/clubs/alpha.html")) == is_shown
