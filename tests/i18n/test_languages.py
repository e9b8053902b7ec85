"""Language codes, the choice among variants, and forms that differ by language."""

import pytest
from projects import run

from site_gen.model.languages import language_code, nearest

POINTS = 'msgid "{n} point"\nmsgid_plural "{n} points"\n'


def catalog(project, language, text='msgid "World"\nmsgstr "Svet"'):
    return project.write(f"locales/{language}/LC_MESSAGES/messages.po", text)


@pytest.mark.parametrize(
    ("written", "code"),
    [
        ("pt-br", "pt_BR"),
        ("zh_CN", "zh_CN"),
        ("zh_TW", "zh_TW"),
        ("zh-Hant", "zh_Hant"),
        ("sr@latin", "sr_Latn"),
        ("sr_RS@latin", "sr_Latn_RS"),
        ("sr_RS", "sr_RS"),
        ("sr@Latn", "sr_Latn"),
        ("no_NO", "nb_NO"),
        ("uz@cyrillic", "uz_Cyrl"),
        ("ca@valencia", "ca_ES_VALENCIA"),
        ("de_DE.UTF-8@euro", "de_DE"),
        ("es_419", "es_419"),
    ],
)
def test_gettexts_codes_are_accepted(written, code):
    assert language_code(written) == language_code(code) == code


@pytest.mark.parametrize("written", ["", "xx", "german", "und", "pt_BZ", "de@home", "de@latin@x", "../de"])
def test_other_codes_are_refused(written):
    with pytest.raises(ValueError, match="not a language code"):
        language_code(written)


@pytest.mark.parametrize(
    ("wanted", "offered", "chosen"),
    [
        ("zh_TW", "zh zh_Hant", "zh_Hant"),
        ("zh_HK", "zh_CN zh_TW", "zh_TW"),
        ("zh_SG", "zh_TW zh_CN", "zh_CN"),
        ("pt_PT", "pt_BR pt", "pt"),
        ("pt_AO", "pt pt_PT", "pt_PT"),
        ("pt_BR", "pt_PT pt", "pt"),
        ("es_MX", "es es_419", "es_419"),
        ("sr_ME", "sr sr_Latn", "sr_Latn"),
        ("de_CH", "de_AT de", "de"),
        ("fr", "de nl", None),
    ],
)
def test_the_nearest_variant(wanted, offered, chosen):
    assert nearest(wanted, offered.split()) == chosen


def test_a_catalog_in_a_folder_with_a_modifier_builds_twice(project):
    catalog(project, "sr@latin").site('languages = ["en", "sr@latin"]').build()
    assert "(0 written, 0 removed)" in project.build().stderr
    page = project.page("sr_Latn/demo/results/cw/world.html")
    assert '<html lang="sr-Latn">' in page
    assert "Svet" in page
    assert run("locales", "update", project.root).exit_code == 0
    assert [path.name for path in (project.root / "locales").iterdir() if path.is_dir()] == ["sr@latin"]


def test_an_output_folder_with_a_modifier_in_its_paths_is_taken_over(project):
    project.write("output/sr@latin/index.html", "old")
    project.write("output/.site-gen.json", '{"format": 1, "files": {"sr@latin/index.html": "a:4:b"}}').build()
    assert not (project.output / "sr@latin").exists()


def test_home_certificates_come_in_the_countrys_variant(project):
    for language in ("zh_CN", "zh_TW", "pt_BR", "pt_PT"):
        catalog(project, language)
    project.site('languages = ["en", "zh_CN", "zh_TW", "pt_BR", "pt_PT"]\ncertificate_languages = "home"')
    project.results("call,category,score\nBV2QA,MM,1\nBG2QA,MM,1\nCT1QA,MM,1\nPY2QA,MM,1").build()
    issued = {path.stem: path.parent.name for path in project.output.rglob("*.pdf") if path.parent.name != "en"}
    assert issued == {"bv2qa": "zh_TW", "bg2qa": "zh_CN", "ct1qa": "pt_PT", "py2qa": "pt_BR"}


def test_only_a_form_for_one_number_may_leave_it_out(project):
    project.results("call,category,score\nDL1QAA,MM,1")
    catalog(project, "de", POINTS + 'msgstr[0] "ein Punkt"\nmsgstr[1] "{n} Punkte"').build()
    assert "ein Punkt" in project.page("de/calls/dl1qaa.html")
    catalog(project, "ru", POINTS + 'msgstr[0] "очко"\nmsgstr[1] "{n} очка"\nmsgstr[2] "{n} очков"')
    assert "lacks {n}" in project.site('languages = ["ru"]').error()["message"]  # That form is for 21 too.


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("de/calls/dl1qaa", "von 1 in Deutschland"),
        ("de/calls/dl1qaa", "von 2 in Europa"),
        ("de/calls/hb9qaa", "von 1 (Schweiz)"),
        ("nl/calls/hb9qaa", "van 1 in Zwitserland"),
        ("nl/calls/k1qaa", "van 1 (Verenigde Staten)"),
    ],
)
def test_a_name_follows_in_where_it_takes_no_article(project, page, words):
    project.results("call,category,score\nDL1QAA,MM,1\nHB9QAA,MM,2\nK1QAA,MM,3").build()
    assert words in project.page(f"{page}.html")
