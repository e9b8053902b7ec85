"""Small invented contests, each with its right answers in expected.json. No other finding may appear."""

import json
import shutil
from pathlib import Path

import pytest
from projects import run, trimmed

CASES = sorted(path.parent for path in Path(__file__).parent.glob("cases/*/expected.json"))


def fits(finding, level, file, row, words=""):
    place = (finding["level"], finding["file"].endswith(file), finding["row"] if row != "any" else row)
    return place == (level, True, row) and words.lower() in finding["message"].lower()


def by_name(document):
    entries, standings = document["entries"], {one["id"]: one["rows"] for one in document.get("standings", [])}
    return {
        "entry_count": len(entries),
        "club_count": len(document["clubs"]),
        "entries": {f"{one['event']} {one['call']}": one for one in entries}
        | {f"{one['event']} {one['call']} {one['category']}": one for one in entries},
        "standings": {
            name: {f"{row['category'] or '*'} {row['name']}": row for row in rows} for name, rows in standings.items()
        },
        "standings_rows": {name: len(rows) for name, rows in standings.items()},
        "clubs": {club["name"]: club for club in document["clubs"]},
        "plaques": {
            f"{one.get('standings') or one['event'] or 'club'} {one['title']}": one for one in document["plaques"]
        },
    }


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_case(case, tmp_path):
    expected = json.loads((case / "expected.json").read_text("utf-8"))
    result = run("check", case, "--json")
    report = json.loads(result.stdout)

    assert result.exit_code == expected.get("exit", 0)
    findings, wanted = report["findings"], expected.get("findings", [])
    assert [want for want in wanted if not any(fits(finding, *want) for finding in findings)] == []
    assert [finding for finding in findings if not any(fits(finding, *want) for want in wanted)] == []
    contests = {name: by_name(document) for name, document in report["contests"].items()}
    assert trimmed(contests, expected.get("contests", {})) == expected.get("contests", {})

    shutil.copytree(case / "content", tmp_path / "content")
    if not (tmp_path / "content/site.toml").exists():
        (tmp_path / "content/site.toml").write_text('languages = ["en"]')
    assert run("build", tmp_path).exit_code == result.exit_code
    for name, document in report["contests"].items() if result.exit_code == 0 else ():
        assert json.loads((tmp_path / "output/data" / f"{name}.json").read_bytes()) == document
