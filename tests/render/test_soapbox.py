"""Comments and links to logs: published only on request, and never for everyone."""

import pytest
from projects import tree

PUBLISH = "publish_soapbox = true"


def log(call, *lines):
    return "\n".join(["START-OF-LOG: 3.0", f"CALLSIGN: {call}", *lines, "END-OF-LOG:"])


def everything(project):
    return b"".join(tree(project.output).values()).decode("utf-8", "replace")


def test_comments_stay_private_unless_published(project):
    project.results("call,category,score,soapbox\nDL1QAA,MM,1,Great fun").build()
    assert "Great fun" not in everything(project)
    assert "soapbox.html" not in project.page("en/demo/results/cw/index.html")


def test_comments_come_from_the_table_or_the_log_and_stay_text(project):
    project.contest(top=PUBLISH, bottom='logs = "logs"')
    project.results("call,category,score,soapbox\nDL1QAA,MM,1,<b>Bold</b> {{7*7}}\nDL2QAA,MM,2,")
    project.table("logs/a.log", log("DL1QAA", "SOAPBOX: Overruled"))
    project.table("logs/b.log", log("DL2QAA", "SOAPBOX: First line. max@", "SOAPBOX: example.org Second line.")).build(
        "--strict"
    )
    for call, comment in (("dl1qaa", "&lt;b&gt;Bold&lt;/b&gt; {{7*7}}"), ("dl2qaa", "First line. […] Second line.")):
        assert comment in project.page(f"de/calls/{call}.html")
        assert comment in project.page("de/demo/results/cw/soapbox.html")
    assert "Overruled" not in everything(project)
    assert "cw/soapbox.html" in project.page("en/demo/results/cw/index.html")


def test_some_comments_are_left_out_whole(project):
    project.contest(top=PUBLISH, bottom='logs = "logs"')
    project.results("""
        call,category,score,status,overlay,soapbox
        DL1QAA,SO-LP-ALL,1,,YOUTH,secret of a youth
        DL2QAA,CHECKLOG,,,,secret of a checklog
        DL3QAA,MM,3,disqualified,,secret of a cheat
        DL4QAA,MM,4,withdrawn,,secret of the absent
        DL5QAA,MM,5,,,-
        DL6QAA,SO-LP-ALL,6,,-,
        DL8QAA,MM,8,,,
        DL7QAA,SO-LP-ALL,7,late,,Sorry to be late
    """)
    project.table("logs/a.log", log("DL5QAA", "SOAPBOX: secret that is struck"))
    project.table("logs/b.log", log("DL6QAA", "CATEGORY-OVERLAY: YOUTH", "SOAPBOX: secret of an overruled youth"))
    project.table("logs/c.log", log("DL8QAA", "CATEGORY-OPERATOR: CHECKLOG", "SOAPBOX: secret of an overruled one"))
    project.table("logs/d.log", log("DL7QAA", "NAME: Max (secret@example.org)"))
    project.build()
    assert "Max (" not in everything(project)
    assert "secret" not in everything(project)
    assert project.page("en/demo/results/cw/soapbox.html").count("<dd") == 1


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("age", "12"),
        ("age", "25"),
        ("Jahrgang", "2009"),
        ("overlay", "Jugend"),
        ("overlay", "JUNIOREN"),
        ("category_station", "School"),
        ("Altersklasse", "U18"),
        ("Band", "Jeugd"),
        ("Notes,soapbox", ",Ich bin erst 12"),
        ("Notes,soapbox", ",First contest of a 9-year-old"),
        ("Notes,soapbox", ",Born in 2008"),
    ],
)
def test_no_comment_is_published_of_an_entrant_who_may_be_young(project, header, cell):
    """The sign is in one event, and the comment in the other, under another form of the call."""
    ssb = '[events.ssb]\nstart = 2021-10-30\nresults = "ssb.csv"'
    project.site('languages = ["en"]').contest(rules="open", top=PUBLISH, bottom=ssb)
    project.results(f"call,category,score,{header}\nDL1QAA,A,1,{cell}")
    project.table("ssb.csv", "call,category,score,age,soapbox\nDL1QAA/P,A,1,,secret\nDL2QAA,A,1,26,Kind regards")
    project.build()
    assert "secret" not in everything(project)
    assert "Kind regards" in project.page("en/calls/dl2qaa.html")


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("Mail max.m@example.org for QSL", "Mail […] for QSL"),
        ("Thanks <max@mail.example.org>", "Thanks […]"),
        ("Write to max (at) example (dot) org please", "Write to […] please"),
        ("Write to max[at]example.org", "Write to […]"),
        ("Thanks (max@example.org) all", "Thanks […] all"),
        ("A max@ example.org B max @example.se C max@gmail. com D max＠example.org", "A […] B […] C […] D […]"),
        ("See max at example dot org or pictures at example.org", "See […] or pictures at example.org"),
        ("Ran 100W @ home.Great fun @ night. It was", "Ran 100W @ home.Great fun @ night. It was"),
        ("ありがとうmax@example.jp", "ありがとう[…]"),
        ("Dipole@10.5m and 100W @ 3.5 MHz", "Dipole@10.5m and 100W @ 3.5 MHz"),
    ],
)
def test_e_mail_addresses_are_left_out(project, written, shown):
    project.contest(top=PUBLISH).results(f"call,category,score,soapbox\nDL1QAA,MM,1,{written}").build()
    assert f">{shown}</blockquote>" in project.page("en/calls/dl1qaa.html")


def test_a_published_comment_in_a_guessed_encoding_is_warned_of(project):
    project.table("logs/a.log", log("DL1QAA", "SOAPBOX: Schön").encode("cp1252"))
    assert project.contest(bottom='logs = "logs"').findings("warning") == []
    (warning,) = project.contest(top=PUBLISH, bottom='logs = "logs"').findings("warning")
    assert (warning["row"], "not UTF-8" in warning["message"]) == (3, True)


def test_a_long_list_is_paged_and_a_long_comment_shows_its_cut(project):
    rows = [f"DL{n}QAA,MM,{n},{'word ' * 3000}" for n in range(1, 13)]
    project.contest(top=f"{PUBLISH}\nprovisional = true").results(
        "\n".join(["call,category,score,soapbox", *rows])
    ).build()
    pages = [project.page(f"en/demo/results/cw/{name}.html") for name in ("soapbox", "soapbox.2")]
    assert sum(page.count("word …") for page in pages) == 12
    assert 'rel="next"' in pages[0]


def test_logs_and_reports_are_linked_but_never_for_a_checklog(project):
    project.contest(
        bottom='log_url = "https://example.org/{call}.log"\nreport_url = "https://example.org/r?c={CALL}&x"'
    )
    project.results("call,category,score,status\nEA8/DL1QAA,MM,1,\nDL2QAA,CHECKLOG,,\nDL3QAA,CHECKLOG,,disqualified")
    project.build()
    page = project.page("en/calls/ea8-dl1qaa.html")
    assert 'href="https://example.org/ea8-dl1qaa.log"' in page
    assert 'href="https://example.org/r?c=EA8-DL1QAA&amp;x"' in page
    assert "example.org" not in project.page("en/calls/dl2qaa.html") + project.page("en/calls/dl3qaa.html")


@pytest.mark.parametrize("url", ["javascript:alert({call})", "https://example.org/all.log", "https://x.org/{name}"])
def test_a_logs_address_needs_the_call(project, url):
    assert "{call}" in project.contest(bottom=f'log_url = "{url}"').error()["message"]
