"""Several entries of one call in an event, and the logs that belong to them."""

import pytest
from reading import read

from site_gen.inputs.values.bands import band_in

COUNTY = '[areas.county]\ncolumn = "county"\n'


def separated(project, rows, by='"category"', header="call,category,score,status", more=""):
    project.contest(
        rules="open", top="publish_soapbox = true", bottom=f"{more}\n[overrides]\nseparate_entries_by = [{by}]"
    )
    return project.results("\n".join([header, *rows]))


def with_logs(project, rows, *logs):
    for number, lines in enumerate(logs):
        project.table(f"logs/{number}.log", f"START-OF-LOG: 3.0\nCALLSIGN: OK1QAA\n{lines}")
    return separated(project, rows, more='logs = "logs"')


def variants(project):
    entries, messages = read(project)
    assert messages == []
    return [entry.variant for entry in entries]


def test_a_variant_depends_on_its_entry_alone(project):
    rows = ["OK1QAA,2M,9,", "OK1QAA,70CM,5,", "OK1QAB,2M,4,"]
    assert variants(separated(project, rows)) == ["2m", "70cm", "2m"]
    assert variants(separated(project, rows[1:], by="")) == ["", ""]


@pytest.mark.parametrize(
    ("by", "expected"),
    [('"county"', ["st-clair", "alder", ""]), ('"county", "category"', ["st-clair_m", "alder_m", "_m"])],
)
def test_levels_part_entries_in_the_order_of_the_setting(project, by, expected):
    rows = ["K8QAA,M,9,St. Clair", "K8QAA,M,5,Alder", "K8QAA,M,4,"]
    assert variants(separated(project, rows, by, "call,category,score,county", COUNTY)) == expected


@pytest.mark.parametrize("second", ["ok1qaa,2m,5,", "OK1QAA,2M,5,DQ", "OK1QAA,2M,5,checklog"])
def test_a_true_repeat_stays_an_error(project, second):
    (message,) = read(separated(project, ["OK1QAA,2M,9,", second]))[1]
    assert message.startswith("error") and "already in row 2, and a call has one entry for each category" in message


def test_call_only_rows_stand_alone_and_show_only_their_status(project):
    rows = ["2M,9,", "70CM,5,DQ", "23CM,4,withdrawn", "13CM,3,checklog", "CHECKLOG,,", "CHECKLOG,,"]
    separated(project, [f"OK1QAA,{row}" for row in rows])
    assert variants(project) == ["2m", "disqualified", "withdrawn", "checklog"]


def test_a_disqualification_that_names_no_entry_gets_a_warning(project):
    entries, (message,) = read(separated(project, ["OK1QAA,,,DQ", "OK1QAA,2M,9,"]))
    assert [entry.status for entry in entries] == ["disqualified", "ok"]
    assert message.startswith("warning") and "still counts" in message


@pytest.mark.parametrize(
    ("by", "second", "offer"),
    [
        ("", "K8QAA,B,5,Heron", '["category"]'),
        ("", "K8QAA,A,5,Alder", '["county"]'),
        ('"category"', "K8QAA,A,5,Alder", '["category", "county"]'),
    ],
)
def test_the_error_offers_the_setting_that_mends_it(project, by, second, offer):
    table = ["K8QAA,A,9,Heron", second], "call,category,score,county", COUNTY
    (message,) = read(separated(project, table[0], by, *table[1:]))[1]
    assert f"separate_entries_by = {offer}" in message
    assert len(variants(separated(project, table[0], offer[1:-1], *table[1:]))) == 2


@pytest.mark.parametrize(
    ("categories", "tags"),
    [
        (["144 MHz SO", "1.3 GHz SO"], ["CATEGORY-BAND: 2M", "CATEGORY-BAND: 1.2G"]),
        (["Fixed", "Rover"], ["CATEGORY: FIXED", "CATEGORY: ROVER"]),
        (["144 MHz A", "144 MHz B"], ["CATEGORY: 2M A", "CATEGORY: 2M B"]),
    ],
)
def test_a_log_belongs_to_the_entry_with_its_band_else_its_category(project, categories, tags):
    rows = [f"OK1QAA,{category},9," for category in categories]
    entries, messages = read(with_logs(project, rows, f"{tags[1]}\nNAME: Second", f"{tags[0]}\nNAME: First"))
    assert ([entry.name for entry in entries], messages) == (["First", "Second"], [])


@pytest.mark.parametrize(
    ("categories", "tags", "words"),
    [
        (["A", "B"], ["CATEGORY: C"], "several entries"),
        (["2M"], ["CATEGORY-BAND: 432"], "no row for that band"),
        (["A"], ["CATEGORY-BAND: 432", "CATEGORY-BAND: 2M"], "several logs"),
    ],
)
def test_a_log_without_one_clear_entry_is_not_used(project, categories, tags, words):
    rows = [f"OK1QAA,{category},9," for category in categories]
    entries, messages = read(with_logs(project, rows, *(f"{tag}\nNAME: Al" for tag in tags)))
    assert {entry.name for entry in entries} == {""}
    assert [message.startswith("warning") and words in message for message in messages] == [True] * len(tags)


def test_a_checklog_hides_only_its_own_comment(project):
    logs = "CATEGORY-BAND: 2M\nSOAPBOX: Fine", "CATEGORY-BAND: 432\nCATEGORY-OPERATOR: CHECKLOG\nSOAPBOX: Secret"
    entries, _ = read(with_logs(project, ["OK1QAA,2M,9,", "OK1QAA,70CM,5,ok"], *logs))
    assert [entry.soapbox for entry in entries] == ["Fine", ""]


@pytest.mark.parametrize(
    ("band", "spellings"),
    [
        ("2M", ["144 MHz", "145MHz SO", "2 m", "144", "SO-LP-2M"]),
        ("70CM", ["432 Mhz", "435 MHz", "70 cm"]),
        ("23CM", ["1,3 GHz", "1.2G", "1296 MHz"]),
        ("3CM", ["10 GHz", "10368 MHz"]),
        ("122GHZ", ["122 GHz"]),
        ("", ["ALL", "M2", "Section 7", "100W", "144 and 432 MHz", ""]),
    ],
)
def test_a_band_has_one_name(band, spellings):
    assert set(map(band_in, spellings)) == {band}
