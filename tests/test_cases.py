"""Small invented contests, each with its right answers in expected.json."""

import json
from pathlib import Path

import pytest
from projects import run, trimmed

CASES = sorted(path.parent for path in Path(__file__).parent.glob("cases/*/expected.json"))


def by_name(document):
    return {
        "entry_count": len(document["entries"]),
        "club_count": len(document["clubs"]),
        "entries": {f"{entry['event']} {entry['call']}": entry for entry in document["entries"]},
        "clubs": {club["name"]: club for club in document["clubs"]},
        "plaques": {f"{plaque['event'] or 'club'} {plaque['title']}": plaque for plaque in document["plaques"]},
    }


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_case(case, tmp_path):
    expected = json.loads((case / "expected.json").read_text("utf-8"))
    result = run("check", case, "--json")
    report = json.loads(result.stdout)

    assert result.exit_code == expected.get("exit", 0)
    found = [[finding["level"], Path(finding["file"]).name, finding["row"]] for finding in report["findings"]]
    assert [finding for finding in expected.get("findings", []) if finding not in found] == []
    contests = {name: by_name(document) for name, document in report["contests"].items()}
    assert trimmed(contests, expected.get("contests", {})) == expected.get("contests", {})

    assert run("build", case, "-o", tmp_path).exit_code == result.exit_code
    for name, document in report["contests"].items():
        assert json.loads((tmp_path / "data" / f"{name}.json").read_bytes()) == document
