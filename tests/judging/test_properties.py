"""What must hold for every contest, tried on seeded random ones."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from projects import Project

from site_gen.judging.shares import backed_shares

PEOPLE = [f"{prefix}QA{letter}" for prefix in ("DL1", "PA1", "K1", "K6", "JA1") for letter in "ABCDEF"]
CLUBS = ("Alpha", "Beta", "Gamma")
AREAS = {"world": ",", "EU": "EU,", "NA": "NA,", "DL": ",DL", "K": ",K"}
KINDS = ("SO", "SA", "MM")


def random_rows(rng):
    rows = []
    for call in rng.sample(PEOPLE, 24):
        kind = rng.choice(KINDS)
        team = rng.sample(PEOPLE, rng.randint(1, 5)) if kind == "MM" else []
        named = rng.sample(CLUBS, rng.randint(1, 3) if team else 1)
        claim = ", ".join(f"{rng.choice(['', '1/2 ', '2/3 ', '1/7 '])}{club}" for club in named)
        status = rng.choice(["", "", "", "", "late", "no-award", "disqualified"])
        category = kind if team else f"{kind}-LP-ALL"
        rows.append(f'{call},{category},{rng.randint(0, 12) * 101},{status},{" ".join(team)},"{claim}"')
    return rows


@pytest.fixture(params=range(25))
def contest(request, tmp_path):
    rng = random.Random(request.param)
    project = Project(tmp_path).contest(bottom="[overrides]\nmin_logs = 2")
    project.table("clubs.csv", "name,country,grid\nAlpha,DL,JO31\nBeta,DL,JO41\nGamma,PA,JO22")
    members = [f"{club},{call},JO31" for club in CLUBS for call in rng.sample(PEOPLE, 18)]
    project.table("members.csv", "\n".join(["club,call,grid", *members]))
    plaques = [f"{kind} {name},{kind},{cells}" for kind in KINDS for name, cells in AREAS.items()]
    project.table("plaques.csv", "\n".join(["title,category,continent,country", *rng.sample(plaques, 11)]))

    def adjudicate(rows):
        return project.results("\n".join(["call,category,score,status,operators,club", *rows])).document()

    rows = random_rows(rng)
    return adjudicate(rows), lambda: adjudicate(rng.sample(rows, len(rows)))


def test_no_entry_has_two_plaques(contest):
    won = Counter(call for plaque in contest[0]["plaques"] for call in plaque["winners"])
    assert set(won.values()) == {1}


def test_no_free_eligible_entry_outscores_a_winner(contest):
    document, _ = contest
    scores = {entry["call"]: entry["score"] for entry in document["entries"]}
    holders = {call for plaque in document["plaques"] for call in plaque["winners"]}
    for plaque in document["plaques"]:
        kind, area = plaque["title"].split()
        free = [
            entry["score"]
            for entry in document["entries"]
            if entry["status"] == "ok" and entry["category"].startswith(kind) and entry["call"] not in holders
            if area in ("world", entry["continent"], entry["country"])
        ]
        assert max(free, default=0) < min((scores[call] for call in plaque["winners"]), default=1)


def test_a_log_never_gives_more_than_its_score_and_totals_add_up(contest):
    document, _ = contest
    totals = Counter()
    for entry in document["entries"]:
        assert sum(Fraction(club["share"]) for club in entry["clubs"]) <= 1
        assert sum(club["points"] for club in entry["clubs"]) <= (entry["score"] or 0)
        totals.update({club["name"]: club["points"] for club in entry["clubs"]})
    assert document["clubs"]
    assert all(club["score"] == totals[club["name"]] for club in document["clubs"])


def test_shuffling_the_rows_changes_nothing(contest):
    document, shuffled = contest
    assert shuffled() == document


@given(st.lists(st.tuples(st.fractions(0, 1, max_denominator=12), st.sets(st.sampled_from("ABCDE"))), max_size=4))
def test_each_run_of_first_claims_gets_the_most_that_can_be_backed(claims):
    """A maximum flow equals the smallest cut, which is found here by trying them all."""
    backed = backed_shares([share for share, _ in claims], [sorted(team) for _, team in claims], 5)
    for count in range(1, len(claims) + 1):
        cuts = [
            Fraction(len(set().union(*(claims[i][1] for i in limited))), 5)
            + sum(claims[i][0] for i in range(count) if i not in limited)
            for size in range(count + 1)
            for limited in combinations(range(count), size)
        ]
        assert sum(backed[:count]) == min(cuts)
