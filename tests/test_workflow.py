"""The workflow for GitHub Actions."""

from projects import ROOT


def commands_that_test(name):
    return {line.strip() for line in (ROOT / name).read_text("utf-8").splitlines() if line.endswith("pytest")}


def test_the_workflow_runs_the_readmes_commands():
    assert commands_that_test(".github/workflows/tests.yml") == commands_that_test("README.md") != set()
