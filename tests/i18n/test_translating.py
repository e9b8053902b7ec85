import csv
import html
import re
import shutil

import pytest
from babel.messages.pofile import read_po
from projects import ROOT, pdf_text, run

from site_gen.i18n import extract
from site_gen.i18n.language import Language
from site_gen.inputs.site.templates import packaged_templates
from site_gen.model.project import Translation
from tools.invent import COMMENTS
from tools.invent_party import COUNTIES

GERMAN = "locales/de/LC_MESSAGES/messages.po"
POINTS = 'msgid "{n} point"\nmsgid_plural "{n} points"\n'


def translate(path, change):
    with path.open("rb") as file:
        catalog = read_po(file)
    for message in catalog:
        if message.id:
            change(message)
    path.write_bytes(extract.as_po(catalog))


def test_the_template_is_current():
    current = extract.as_po(extract.packaged_messages(packaged_templates()))
    assert (ROOT / "locales/messages.pot").read_bytes() == current, "Run `site-gen locales update`."


def test_german_and_dutch_are_complete(tmp_path):
    assert re.fullmatch(
        r"de: (\d+) of \1 messages \(100%\)\nnl: \1 of \1 messages \(100%\)\n",
        run("locales", "status", tmp_path).stdout,
    )


def in_greek(message):
    texts = message.id if message.pluralizable else [message.id]
    forms = [re.sub(r"(\{\w+\})|[A-Za-z]", lambda found: found[1] or "λ", text) for text in texts]
    message.string = tuple(forms) if message.pluralizable else forms[0]


def input_pattern(contests):
    """Matches what may stay in Latin letters: the input's own text, calls, locators, bands and proper names."""
    given = {"Leaflet", "Natural Earth", "GeoNames", "CQ WW DX", "CSV", "JSON", "QRP", "SSB", "CW", "RTTY", "DIGI"}
    given.update(COUNTIES, COMMENTS)
    for path in contests.glob("*/*.toml"):
        given.update(re.findall(r'"([^"]*)"', path.read_text("utf-8")))
    for path in (*contests.glob("*/clubs.csv"), *contests.glob("*/plaques.csv")):
        for row in csv.DictReader(path.read_text("utf-8").splitlines()):
            given.update(row[column] for column in ("name", "title", "sponsor") if row.get(column))
    longest_first = sorted(given, key=len, reverse=True)
    return re.compile("|".join([*map(re.escape, longest_first), r"\d+ (m|MHz)\b", r"[A-Z/]*\d[A-Z\d/]*", r"\{\w+\}"]))


def wording_of(path):
    if path.suffix == ".pdf":
        return pdf_text(path)
    page = re.sub(r"(?s)<(script|style)\b.*?</\1>", "", path.read_text("utf-8"))
    data = r"operated|club|none|similar|count|zoom-\w+|close|loading|failed|compare|provisional|late|unscored|no-award"
    attributes = rf'label|title|description" content|data-(?:{data})'
    spoken = re.findall(rf'(?:{attributes})="([^"]*)"', page)
    return " ".join(html.unescape(" ".join([re.sub("<[^>]*>", " ", page), *spoken])).split())


def test_a_pseudo_language_leaves_no_english(tmp_path):
    """Every message becomes Greek, as do Babel's names and dates, so any Latin word must come from the input."""
    contests = tmp_path / "content/contests"
    shutil.copytree(ROOT / "content/contests", contests)
    for folder, case in enumerate(("club-minimum", "rules-2015", "overlays")):
        shutil.copytree(ROOT / "tests/cases" / case / "content/contests/demo", contests / str(folder))
    (tmp_path / "content/site.toml").write_text('languages = ["el"]\nbase_url = "https://example.org/"')
    run("locales", "add", "el", tmp_path)
    translate(tmp_path / "locales/el/LC_MESSAGES/messages.po", in_greek)
    assert run("build", tmp_path).exit_code == 0

    given = input_pattern(contests)
    files = [*tmp_path.rglob("*.html"), *tmp_path.rglob("*.pdf")]
    assert {
        word: path.name for path in files for word in re.findall("[A-Za-z]+", given.sub(" ", wording_of(path)))
    } == {}


def test_a_new_language_with_three_plural_forms(project):
    def polish(message):
        if message.id == ("{n} point", "{n} points"):
            message.string = ("{n} punkt", "{n} punkty", "{n} punktów")

    assert "locales add pl" in project.site('languages = ["en", "pl"]').error()["message"]
    run("locales", "add", "pl", project.root)
    translate(project.root / "locales/pl/LC_MESSAGES/messages.po", polish)
    assert re.search(r"pl: 1 of \d+ messages", run("locales", "status", project.root).stdout)
    project.results("call,category,score\nSP1QAA,MM,1\nSP1QAB,MM,22\nSP1QAC,MM,25")
    assert "appear in English" in project.build().stderr
    for call, words in (("sp1qaa", "1 punkt<"), ("sp1qab", "22 punkty"), ("sp1qac", "25 punktów")):
        assert words in project.page(f"pl/calls/{call}.html")
    assert "25 punktów" in pdf_text(project.output / "certificates/demo/cw/pl/sp1qac.pdf")
    assert ">3rd<" in project.page("pl/calls/sp1qaa.html")


def test_add_overwrites_nothing_and_update_keeps_the_work(project):
    project.write(GERMAN, '# Mine\nmsgid "World"\nmsgstr "Erde"\n\nmsgid "Xyzzy"\nmsgstr "Alt"')
    project.write("templates/extra.html", '{{ _("Our own words") }}')
    assert run("locales", "add", "de", project.root).exit_code == 1
    assert run("locales", "update", project.root).exit_code == 0
    merged = (project.root / GERMAN).read_text("utf-8")
    assert all(
        words in merged
        for words in ("# Mine", 'msgstr "Erde"', 'msgstr "Alt"', 'msgid "Our own words"', 'msgid "Plaques"')
    )


def test_a_project_overrides_single_messages_as_notepad_saves_them(project):
    catalog = 'msgid "World"\r\nmsgstr "100 % <script>Erde"\r\n\r\n#, fuzzy\r\nmsgid "Map"\r\nmsgstr "Unsure"\r\n'
    catalog += '\r\nmsgid "{place} of {total} in the world"\r\nmsgstr "<img src=x>{place} \\"{total}\\""\r\n'
    project.write(GERMAN, catalog.encode("utf-8-sig")).build("--strict")
    table, call = project.page("de/demo/results/cw/world.html"), project.page("de/calls/dl1qaa.html")
    assert "100 % &lt;script&gt;Erde" in table
    assert ">Karte<" in table
    assert "&lt;img src=x&gt;<b>1.</b> &#34;1&#34;" in call
    assert "<img" not in call


@pytest.mark.parametrize(
    ("catalog", "line", "words"),
    [
        ('msgid "Sponsor: {name}"\nmsgstr "Stifter: {Name}"', 2, "lacks {name} and has the unknown {Name}"),
        ('msgid "Map"\nmsgstr "Karte"\n\nmsgid "Sponsor: {name}"\nmsgstr "Stifter"', 5, "lacks {name}"),
        ('msgid "World"\nmsgstr ""\n\nmsgid "World"\nmsgstr "Erde"', 4, "already in line 1"),
        ('msgid "{n} log"\nmsgid_plural "{x} logs"\nmsgstr[0] "{n}"\nmsgstr[1] "{x}"', 4, "unknown {x}"),
        ('msgid "World"\nmsgstr "Hallo', 2, "unclosed"),
        ('msgid "World"\nmsgid "Map"\nmsgstr "Karte"', 2, "is missing before"),
        (POINTS + 'msgstr[0] "{n} Punkt"\nmsgstr[1] ""', 3, "2 plural forms"),
        (POINTS + 'msgstr[0] "{n} Punkt"', 3, "2 plural forms"),
        (POINTS + 'msgstr[0] "{n} a"\nmsgstr[1] "{n} b"\nmsgstr[2] "{n} c"', 1, "more plural forms"),
        (POINTS + 'msgstr[0] "{n} Punkt"\nmsgstr[1] "Punkte"', 4, "lacks {n}"),
        ('msgid ""\nmsgstr ""\n"Plural-Forms: nplurals=2; plural=n +* 1;\\n"', 3, "Plural-Forms"),
        ('msgid ""\nmsgstr ""\n"Plural-Forms: nplurals=2; plural=n;\\n"', 3, "Plural-Forms"),
    ],
    ids=range(12),
)
def test_a_broken_translation_is_an_error_at_its_line(project, catalog, line, words):
    error = project.write(GERMAN, catalog).error()
    assert (error["file"], error["row"]) == (GERMAN, line)
    assert words in error["message"]


def test_a_translation_of_no_message_is_a_warning(project):
    (warning,) = project.write(GERMAN, 'msgid "score"\nmsgstr "Punkte"').findings("warning")
    assert 'Did you mean "Score"' in warning["message"]


def test_a_new_catalog_says_which_numbers_each_form_is_for(project):
    run("locales", "add", "pl", project.root)
    catalog = (project.root / "locales/pl/LC_MESSAGES/messages.po").read_text("utf-8")
    assert "Form [1] is for 2, 3, 4. Form [2] is for 5, 6, 7." in catalog


def test_a_catalog_of_no_language_is_an_error(project):
    project.write("locales/xx/LC_MESSAGES/messages.po", 'msgid "Map"\nmsgstr "x"')
    assert "not a language code" in run("locales", "update", project.root).stderr


def test_a_regional_language_falls_back_to_its_parents_page(project):
    project.site('languages = ["de_AT"]').write("locales/de_AT/LC_MESSAGES/messages.po", 'msgid "Map"\nmsgstr "Karte"')
    project.write("content/pages/a.en.md", "# About").write("content/pages/a.de.md", "# Servus").build()
    assert "<h1>Servus</h1>" in project.page("de_AT/pages/a.html")


def test_titles_by_language(project):
    project.contest(top='title = { en = "Harbour", nl = "Haven" }')
    project.table("plaques.csv", "title,title_de,category\nBest,Bester,SO").build()
    german, dutch = project.page("de/demo/plaques.html"), project.page("nl/demo/plaques.html")
    assert ">Bester<" in german
    assert ">Harbour<" in german
    assert ">Best<" in dutch
    assert ">Haven<" in dutch


def test_ordinals_and_a_languages_own_alphabet():
    assert [Language("en", {}).ordinal(n) for n in (1, 2, 3, 11, 22, 1001)] == [
        "1st",
        "2nd",
        "3rd",
        "11th",
        "22nd",
        "1,001st",
    ]
    plain = "abcdefghijklmnopqrstuvwxyz"
    swedish = Language("sv", {plain: Translation((plain + "åäö",))})
    assert sorted(["Österrike", "Åland", "Zambia"], key=swedish.sort_key) == ["Zambia", "Åland", "Österrike"]
