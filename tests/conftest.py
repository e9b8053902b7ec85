import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings
from projects import ROOT, Project, run

pytest_plugins = ["browsers"]
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--update-golden", action="store_true", help="Rewrite tests/golden/site from today's output.")


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "project")


@pytest.fixture(scope="session")
def demo_site(tmp_path_factory, worker_id):
    """The demo, built once for all test processes."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared if worker_id == "master" else shared.parent
    site = shared / "www" / "harbour"
    with FileLock(shared / "demo.lock"):
        if not site.exists():
            result = run("build", ROOT, "-o", site, "--strict")
            assert result.exit_code == 0, result.stderr
    return site
