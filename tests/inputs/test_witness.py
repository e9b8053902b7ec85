"""A file's own places, held against its scores."""

from projects import run

TEN_IN_ORDER = [(place, 1000 - place) for place in range(1, 11)]


def with_places(project, places_and_scores):
    rows = (f"{place},DL1QA{chr(65 + n)},A,{score}" for n, (place, score) in enumerate(places_and_scores))
    return project.contest(rules="open").results("\n".join(["place,call,category,score", *rows]))


def gets_only_a_note(project):
    return not project.findings("warning") and "places differ from the scores" in run("check", project.root).stderr


def test_places_that_start_again_are_a_warning_however_few_disagree(project):
    (warning,) = with_places(project, [*TEN_IN_ORDER, (1, 5000)]).findings("warning")
    assert "start again within a category" in warning["message"]


def test_one_old_place_is_only_a_note(project):
    assert gets_only_a_note(with_places(project, [*TEN_IN_ORDER, (11, 5000)]))


def test_a_corrected_tie_for_first_place_does_not_start_again(project):
    assert gets_only_a_note(with_places(project, [(1, 5000), (1, 4000), *TEN_IN_ORDER[2:]]))
