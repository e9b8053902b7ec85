"""Changes are written in the file's own style, and nothing else in it moves."""

import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from site_gen.changes import Added, Change, as_data, under
from site_gen.toml_writer import evidence_in, line_of, written

SOURCE = ("events", "cw", "results", 0)
NEW = [
    Change(("rules",), "open"),
    Change(("events", "cw", "logs"), "logs"),
    *under(SOURCE, [Change(("file",), "a.csv"), Change(("columns", "score"), "Pts", "Its header says so.")]),
    Change(("overrides", "tie_break"), ("-place",)),
]
WRITTEN = """\
rules = "open"

[events.cw]
logs = "logs"

[[events.cw.results]]
file = "a.csv"
# Its header says so.
columns.score = "Pts"

[overrides]
tie_break = ["-place"]
"""


def test_new_settings_become_blocks_with_their_evidence():
    assert written("", NEW) == WRITTEN
    assert tomllib.loads(WRITTEN) == as_data(NEW)
    assert list(evidence_in(WRITTEN, SOURCE)) == [('columns.score = "Pts"', "Its header says so.")]


@pytest.mark.parametrize(
    ("before", "changes", "after"),
    [
        ("a = 1\n# Next.\n[b]\n", [Change(("c",), 2)], "a = 1\nc = 2\n# Next.\n[b]\n"),
        ("a = 1  # Ours.", [Change(("a",), 2)], "a = 2  # Ours."),
        ("a = {b = 1}\n", [Change(("a", "c", "d"), 2)], "a = {b = 1,c = {d = 2}}\n"),
        ("a.b = 1\n", [Change(("a", "c"), 2)], "a.b = 1\na.c = 2\n"),
        ('a = "x"\n', [Change(("a",), Added(("y",)))], 'a = ["x", "y"]\n'),
        ("[[a]]\nb = 1\n[c]\n", [Change(("a",), Added(({"b": 2},)))], "[[a]]\nb = 1\n\n[[a]]\nb = 2\n[c]\n"),
        ("", [Change(("a", "b"), Added((1,))), Change(("a", "b"), Added((2,)))], "[a]\nb = [1, 2]\n"),
        ("", [Change(("a",), {"b": 1}), Change(("a", "c"), 2)], "a = {b = 1, c = 2}\n"),
        ("a = 1\n", [Change(("b", "c")), Change(("d",), 1), Change(("d",))], "a = 1\n"),
        ("[events.a]\n[z]\n", [Change(("events", "b", "c"), 1)], "[events.a]\n\n[events.b]\nc = 1\n[z]\n"),
        ("a = [\n  [1],\n]\n", [Change(("b",), 1)], "a = [\n  [1],\n]\nb = 1\n"),
    ],
)
def test_a_change_takes_the_style_of_the_file(before, changes, after):
    assert written(before, changes) == after


def test_a_block_goes_with_its_own_comments_and_leaves_those_of_the_next():
    january = "# Stormy.\n[events.jan]\na = 1\n\n[[events.jan.results]]\nb = 1\n\n"
    rest = "# Checked twice.\n[events.feb]\na = 2\n"
    after = written(f"z = 1\n\n{january}{rest}", [Change(("events", "jan"))])
    kept, _, moved = after.partition("\n# These comments")
    assert (kept, moved.split("\n")[1:]) == (f"z = 1\n\n{rest}", ["# Stormy.", ""])


TEXT = st.text(st.characters(exclude_categories=["Cs", "Cc"], include_characters="\n\t"))


@given(TEXT, TEXT)
def test_any_text_stays_text(key, value):
    change = Change(("categories", key), [value], value)
    assert tomllib.loads(written("", [change])) == tomllib.loads(line_of(change)) == {"categories": {key: [value]}}
