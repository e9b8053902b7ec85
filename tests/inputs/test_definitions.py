"""A contest's own levels, figures, category titles, plaques and club rules."""

import csv
import re
import shutil

import pytest
from projects import pdf_text, run

COUNTY = '[areas.county]\ntitle = { en = "County", de = "Bezirk" }\ncolumn = "County"\n'
MULTS = '[figures.mults]\ntitle = "Multipliers"\ncolumn = "Mult"\n'
RESULTS = """
    call,category,score,qsos,County,Mult,E-mail,Alter,Born
    W8QAA,A,900,90,Van Wert,10,a@example.org,50,
    W8QAB,A,800,40,VAN WERT,12.5,,,
    W8QAC,A,700,70,van  wert,11,,,
    W8QAD,A,600,20,Stark,,,,
    K1QAA,A,500,20,,3,,,
"""


@pytest.fixture
def party(project):
    return project.contest(rules="open", bottom=COUNTY + MULTS).results(RESULTS)


def warnings(project):
    return [warning["message"] for warning in project.findings("warning")]


def test_an_own_level_gets_all_that_a_country_gets(party):
    party.build("--strict")
    table = party.page("de/demo/results/cw/county-van-wert.html")
    assert re.findall(r'<tr id="(\w+)"', table) == ["w8qaa", "w8qab", "w8qac"]
    assert "Bezirk: Van Wert" in table
    assert ">12,5" in table
    assert "county-stark.html" in party.page("en/demo/results/cw/index.html")
    assert "<b>2nd</b> of 3 (County: Van Wert)" in party.page("en/calls/w8qab.html")
    assert "of 1 entry County: Stark" in pdf_text(party.output / "certificates/demo/cw/en/w8qad.pdf")
    assert "1st of 1 (County: Stark)" in run("explain", "W8QAD", party.root).stdout
    rows = list(csv.reader(party.page("data/demo-cw.csv").splitlines()))
    assert rows[0][-4:] == ["clubs", "county", "mults", "place_county"]
    assert rows[3][-3:] == ["Van Wert", "12.5", "2"]
    party.results(RESULTS.replace("Stark", "Van Wert"))
    assert "cw W8QAD: county place 1 -> 4; county Stark -> Van Wert" in run("diff", party.root).stdout


def test_an_own_level_has_records_from_its_second_year_however_it_is_spelt(project):
    shutil.rmtree(project.folder)
    project.year(2019, "call,category,score\nW8QAZ,MM,9999")
    project.year(2020, "call,category,score,County\nW8QAA,MM,500,STARK\nW8QAC,MM,500,ERIE", bottom=COUNTY)
    project.year(2021, "call,category,score,County\nW8QAB,MM,600,Stark\nW8QAC,MM,400,Erie", bottom=COUNTY).build()
    assert [entry["records"] for entry in project.entries("y2020").values()] == [[], []]
    assert [entry["records"] for entry in project.entries("y2021").values()] == [["county"], []]
    assert ">500<" in project.page("en/history/cq-ww-dx/cw/county-erie.html")
    assert "county-stark.html" in project.page("en/history/cq-ww-dx/cw/world.html")


def test_a_certificate_prints_the_best_four_places(project):
    levels = "".join(f'[areas.l{n}]\ncolumn = "c{n}"\n' for n in range(3))
    project.contest(bottom=levels).results("call,category,score,c0,c1,c2\nW8QAA,MM,9,x,y,z\nW8QAB,MM,5,a,b,c").build()
    text = pdf_text(project.output / "certificates/demo/cw/en/w8qab.pdf")
    assert re.findall("1st|2nd", text) == ["2nd", "1st", "1st", "1st"]
    assert "World" in text


def test_first_in_an_own_level_earns_a_certificate_where_only_first_places_do(party):
    party.contest(rules="open", bottom=COUNTY + '[overrides]\ncertificates = "first-places"')
    assert [call for call, entry in party.entries().items() if entry["certificate"]] == ["K1QAA", "W8QAA", "W8QAD"]


def test_a_rule_set_may_define_levels_on_what_was_resolved(project):
    project.table(
        "own.toml",
        """
        extends = "cqww-2021"
        [areas.region]
        column = "country"
        groups = { Benelux = ["Netherlands", "ON"], DACH = ["DL", "Österreich"] }
        [areas.waz]
        column = "cq_zone"
    """,
    )
    project.contest(rules="own.toml").results("call,category,score\nPA1QAA,MM,9\nON4QAA,MM,5\nOE1QAA,MM,1\nK1QAA,MM,1")
    assert [tuple(entry["areas"].values()) for entry in project.entries().values()] == [
        (None, "5"),
        ("DACH", "15"),
        ("Benelux", "14"),
        ("Benelux", "14"),
    ]


def test_logs_supply_a_level(project):
    project.table("logs/a.log", "CALLSIGN: K1QAA\nLOCATION: EMA").results("call,category,score,Section\nK1QAA,MM,5,")
    project.contest(bottom='logs = "logs"\n[areas.section]\ncolumn = "Section"')
    assert project.entries()["K1QAA"]["areas"] == {"section": "EMA"}


@pytest.mark.parametrize(
    ("definition", "words"),
    [
        ('[areas.county]\ncolumn = "Cnty"', 'no column "Cnty", which the setting `areas.county.column` names'),
        ('[areas.country]\ncolumn = "County"', "`areas.country` has a name that is in use"),
        ('[areas.sponsor]\ncolumn = "County"', "`areas.sponsor` is named like the plaques' column"),
        ('[areas.zone]\ncolumn = "County"', "column `cq_zone`"),
        ('[areas."a/b"]\ncolumn = "County"', "`areas.a/b` becomes part of addresses"),
        ('[figures.qsos]\ncolumn = "Mult"', "`figures.qsos` has a name that is in use"),
        ('[areas.a]\ncolumn = "County"\ngroups = { X = ["Stark"], Y = ["STARK"] }', "in `areas.a.groups` is in both"),
        ('[areas.a]\ncolumn = "country"\ngroups = { X = ["Atlantis"] }', "in `areas.a.groups` is not a country"),
        ('[figures.a]\ncolumn = "age"', '`figures.a.column` = "age" is private'),
        ('[figures.a]\ncolumn = "Alter"', "is private"),
        ('[figures.a]\ncolumn = "E-mail"\nkind = "text"', "is private"),
        ('[columns]\nlicensed = "Born"\n[areas.a]\ncolumn = "Born"', '`areas.a.column` = "Born" is private'),
        ('[areas.a]\ncolumn = "County"\ntitel = "A"', "`areas.a.titel` is not a known key"),
    ],
    ids=range(13),
)
def test_a_wrong_definition_is_an_error_that_names_its_key(party, definition, words):
    assert words in party.contest(rules="open", bottom=definition).error()["message"]


def test_what_matches_nothing_is_a_warning(party):
    party.contest(rules="open", bottom=COUNTY + '[areas.part]\ncolumn = "County"\ngroups = { West = ["Vanwert"] }')
    party.table("plaques.csv", "title,category,county\nA,A,Starck\nB,A|Z,")
    assert [message.partition(". ")[0] for message in warnings(party)] == [
        'The group "West" of `areas.part` has no entries',
        'county "Starck" has "Starck", which has no entries',
        'category "A|Z" names "Z", which has no entries',
    ]
    assert party.winners() == {"A": [], "B": ["W8QAA"]}


@pytest.mark.parametrize(("cell", "words"), [("NA", "write its name in full"), ("Vanwert", "are two areas")])
def test_a_doubtful_area_is_a_warning(party, cell, words):
    (warning,) = warnings(party.results(RESULTS.replace("Stark", cell)))
    assert words in warning


def test_a_plaque_by_a_figure_says_so_and_warns_of_entries_without_it(party):
    party.table(
        "plaques.csv", "title,category,by,min_qsos,exclusive\nBest,*,,,\nMost,*,Multipliers,50,no\nNext,*,mults,,"
    )
    assert party.winners() == {"Best": ["W8QAA"], "Most": ["W8QAC"], "Next": ["W8QAB"]}
    (warning,) = warnings(party)
    assert 'W8QAD cannot compete for "Next"' in warning
    party.build()
    page = party.page("en/demo/plaques.html")
    for words in (
        "Multipliers: 11 ",
        "Ranked by: Multipliers · At least 50 QSOs · Can be won beside",
        "Ranked by: Score",
    ):
        assert words in page


def test_a_star_is_any_entry_but_a_listener(project):
    project.results("call,category,score\nDL1QAA,SO-LP-40M,9\nDL1QAB,MM,5").table("plaques.csv", "title,category\nA,*")
    assert project.winners() == {"A": ["DL1QAA"]}
    assert project.contest(rules="open").results("call,category,score\nDE1QAA,SWL,9\nDL1QAB,A,5").winners() == {
        "A": ["DL1QAB"]
    }


def test_open_categories_have_titles_and_an_order(project):
    codes = [
        "MULTI-OP HIGH ALL MIXED",
        "SINGLE-OP LOW 40M CW",
        "SINGLE-OP LOW ALL CW",
        "SINGLE-OP HIGH ALL SSB",
        "2A",
        "Z",
    ]
    project.results("call,category,score\n" + "\n".join(f"K{n}QAA,{code},5" for n, code in enumerate(codes)))
    project.contest(rules="open", bottom='[category_titles]\nz = { en = "Zealots", de = "Eiferer" }').build()
    assert re.findall("<h2>(.*)", project.page("de/demo/results/cw/world.html")) == [
        "Eiferer",
        "Single Operator · High Power · SSB",
        "Single Operator · Low Power · CW",
        "Single Operator · Low Power · 40\xa0m · CW",
        "Multi Operator · High Power · Mixed Mode",
        "2A",
    ]
    assert [entry["category"] for entry in project.entries().values()] == codes


def test_one_class_of_clubs_without_countries_or_an_area(project):
    project.contest(bottom='[overrides]\nmin_logs = 1\nclub_classes = "one"\nclub_area_binds = "nothing"')
    project.table("clubs.csv", "name\nAlpha\nBeta").table("members.csv", "club,call\nAlpha,K1QAA\nBeta,JA1QAA")
    project.results(
        "call,category,score,club\nK1QAA,SO-LP-ALL,5,Alpha\nJA1QAA,SO-LP-ALL,9,Beta\nK1QAB,SO-LP-ALL,7,Alpha"
    )
    project.table("plaques.csv", "title,category\nA,CLUB").build("--strict")
    assert [(club["name"], club["class"], club["score"]) for club in project.document()["clubs"]] == [
        ("Beta", "all", 9),
        ("Alpha", "all", 5),
    ]
    assert project.winners() == {"A": ["Beta"]}
    page = project.page("en/demo/clubs/alpha.html")
    assert "2nd of 2 among all clubs" in page
    assert "area" not in page


def test_a_plaque_can_except_an_own_area(project):
    project.contest(bottom='[areas.state]\ncolumn = "State"').table("plaques.csv", "title,category,except\nA,MM,OH")
    assert project.results("call,category,score,State\nK8QAA,MM,9,OH\nOH2QAA,MM,5,").winners() == {"A": ["OH2QAA"]}


@pytest.mark.parametrize(
    "header", ["Telefonnummer", "Telefoonnummer", "Emailadresse", "Anschrift", "Jahrgang", "Handy", "Mobile number"]
)
def test_a_private_header_in_any_language_cannot_be_a_figure(project, header):
    project.contest(bottom=f'[figures.extra]\ncolumn = "{header}"').results(
        f"call,category,score,{header}\nK1QAA,MM,5,7"
    )
    assert "is private" in project.error()["message"]
