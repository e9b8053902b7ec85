"""The workflow for GitHub Actions."""

import re
import tomllib

from projects import ROOT

WORKFLOW = ".github/workflows/tests.yml"


def commands_that_test(name):
    return {line.strip() for line in (ROOT / name).read_text("utf-8").splitlines() if line.endswith("pytest")}


def test_the_workflow_runs_the_readmes_commands_with_the_python_that_it_has_set_up():
    without_launcher = {re.sub("^py ", "python ", command) for command in commands_that_test("README.md")}
    assert commands_that_test(WORKFLOW) == without_launcher != set()


def test_the_workflow_tests_the_oldest_and_the_newest_python():
    oldest = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["requires-python"].removeprefix(
        ">="
    )
    workflow = (ROOT / WORKFLOW).read_text("utf-8")
    assert f'python: ["{oldest}", "3.x"]' in workflow
    assert "python-version: ${{ matrix.python }}" in workflow
