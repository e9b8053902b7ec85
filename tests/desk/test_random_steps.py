"""Random steps in the desk: it agrees with `check`, loses no entry unsaid, and can undo them all."""

import random
import re
from collections import Counter

import pytest
from desks import Desk, Forms

from site_gen import private_folders

STEPS = 40
CALLS = [f"DL{number}QA{letter}" for number in (1, 2) for letter in "ABCDEFG"]
CLUBS = ["Alpha", "Beta", "Alpah", ""]


class Committee:
    """Each method that starts with `does_` is one thing that a committee may do, rightly or not."""

    def __init__(self, desk, seed):
        self.desk, self.random = desk, random.Random(seed)

    def results(self):
        pick = self.random.choice
        header = pick(["call,category,score,club"] * 4 + ["call,category,score,club,Checked"])
        rows = [
            [call, pick("AB"), pick(["lots"] + ["100", "200", "300", "400"] * 30), pick(CLUBS), "7"]
            for call in self.random.sample(CALLS, self.random.randint(2, 8))
        ]
        lines = [header, *(",".join(row[: header.count(",") + 1]) for row in rows)]
        return {pick(["list.csv", "list.txt", "Round 1.csv"]): "\n".join(lines)}

    def press_any(self, page, start, values=None, files=None):
        """Returns None if the page has no such button."""
        response = self.desk.client.get(f"/contests/{self.contest}/{page}")
        labels = [button.label for form in Forms(response.text).found for button in form.buttons]
        if response.status_code == 200 and (fitting := [label for label in labels if re.match(start, label)]):
            return self.desk.open(response.request.full_path).press(self.random.choice(fitting), values, files)
        return None

    def does_add_a_year(self):
        return self.desk.start(self.results(), series="", start=f"{self.random.randint(2022, 2024)}-03-01")

    def does_add_a_round(self):
        values = {"event": self.random.choice(["cw", "May", "June"]), "start": "2021-12-01"}
        return self.press_any("", "Read the files", values, self.results())

    def does_replace_results(self):
        return self.press_any("", "Replace: (cw|list|round)", files=self.results())

    def does_replace_by_a_wrong_file(self):
        return self.press_any("", "Replace", files={"a.csv": self.random.choice(["", "%PDF-1.4", "name\nAlpha"])})

    def does_add_a_log(self):
        log = f"START-OF-LOG: 3.0\nCALLSIGN: {self.random.choice(CALLS)}\nNAME: Jo {self.random.random()}\n"
        return self.press_any("", "Add logs", files={"cabrillo.log": log})

    def does_add_a_roster(self):
        club = self.random.choice(CLUBS[:3])
        rows = "".join(f"{club},{call}\n" for call in self.random.sample(CALLS, 9))
        return self.press_any("", "Add rosters", files={"members.csv": f"club,call\n{rows}"})

    def does_remove_something(self):
        return self.press_any("", "Remove(?! the contest)" if len(self.desk.workspace.contests) < 2 else "Remove")

    def does_accept_or_take_back_a_spelling(self):
        return self.press_any("clubs", "Accept|Remove")

    def does_change_a_rule(self):
        values = {
            "overrides.min_logs": self.random.choice("0123"),
            "provisional": self.random.choice(["True", "False"]),
        }
        return self.press_any("details", "Save the details", values)

    def does_add_standings(self):
        values = {"points": self.random.choice(["share", "darc-hf", "formula"]), "formula": "score // (entries - 3)"}
        return self.press_any("standings/form", "Save the standings", values)

    def does_finish_or_remove_standings(self):
        return self.press_any("standings", "Make final|Remove")

    def does_correct_a_status(self):
        values = {"new": self.random.choice(["withdrawn", "disqualified"]), "reason": "By mail"}
        return self.press_any(f"awards?explain={self.random.choice(CALLS)}", "Save the correction.*[AB]$", values)

    def does_join_categories(self):
        page = self.desk.client.get(f"/contests/{self.contest}/categories").text
        return self.press_any(
            "categories", "Confirm", {"decision-B": "join:A"} if "decision-B" in page and "decision-A" in page else {}
        )

    def does_answer_or_fix(self):
        return self.press_any("problems", "Read|Use|Confirm")

    def does_undo(self):
        return self.desk.open("/history").press("Undo") if self.desk.workspace.history.steps() else None

    def act(self):
        actions = [name for name in dir(self) if name.startswith("does_")] + ["does_replace_results"] * 2
        while True:
            self.contest = self.random.choice(list(self.desk.workspace.contests))
            if getattr(self, self.random.choice(actions))():
                return


def everything_in(root):
    paths = (path for path in root.rglob("*") if path.relative_to(root).parts[0] not in private_folders.ALL)
    return {path: path.is_file() and path.read_bytes() for path in paths}


def entries_in(report):
    contests = report["contests"].items()
    return {name: Counter((one["event"], one["call"]) for one in found["entries"]) for name, found in contests}


def assert_agrees(desk, report):
    """The counts on the tabs and the winners under Categories are what a committee goes by."""
    errors = sum(finding["level"] == "error" for finding in report["findings"])
    for name in desk.workspace.contests:
        shown = re.search(r"Problems (\d+) error", desk.open(f"/contests/{name}/problems").text)
        assert (int(shown[1]) if shown else 0) == errors
    for name, document in report["contests"].items():
        winners = [entry for entry in document["entries"] if (entry["places"] or {}).get("world") == 1]
        page = desk.open(f"/contests/{name}/categories").page
        shown = re.findall(r'class="call">(\w+)</span> <small>(\d+)', page)
        expected = Counter((entry["call"], str(entry["score"])) for entry in winners)
        assert Counter(shown) == expected or ("…" in page and not Counter(shown) - expected)


@pytest.mark.parametrize("seed", range(4))
def test_random_steps(project, seed):
    project.contest(rules="open", top='series = "Sprint"', bottom="[overrides]\nmin_logs = 1")
    project.results(f"call,category,score,club\n{CALLS[0]},A,100,Alpha\n{CALLS[1]},B,200,Alpah")
    project.table("clubs.csv", "name,country\nAlpha,DL\nBeta,DL").table("plaques.csv", "title,category\nCup,*")
    original, desk = everything_in(project.site('languages = ["en"]').root), Desk(project.root)
    committee, whole, losses = Committee(desk, seed), entries_in(project.check()), 0
    for _ in range(STEPS):
        committee.act()
        effect, report = desk.effect or "", project.check()
        assert desk.effect or desk.failure
        assert "went wrong" not in desk.text
        # `check` gives no results for a contest with errors, so that is compared when it is whole again.
        now = entries_in(report) | {name: Counter() for name in whole if name not in desk.workspace.contests}
        gone = [call for name, entries in now.items() for _, call in whole.get(name, Counter()) - entries]
        said = " ".join(re.findall(r'<li class="error">(.*?)</li>', desk.page, re.DOTALL))
        assert all(call in said for call in gone), effect
        whole, losses = whole | now, losses + len(gone)
        assert_agrees(desk, report)
        if committee.random.random() < 0.5:
            desk.stay()
    assert losses and len(desk.workspace.history.steps()) > STEPS // 4
    again = Desk(project.root).open("/history")
    while again.workspace.history.steps():
        assert again.press("Undo").failure is None
    assert everything_in(project.root) == original
