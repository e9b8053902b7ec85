from functools import cache
from importlib import import_module
from importlib.util import find_spec

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings
from projects import ROOT, Project, needed, run

from site_gen.render.downloads import assets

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


@pytest.fixture(scope="session", autouse=True)
def library_assets_made_once():
    """They are the same in every site, and would be half of each small build."""
    with pytest.MonkeyPatch.context() as patch:
        for job in (assets.Land, assets.WebFont):
            made = cache(lambda self, render=job.render: list(render(self, None)))
            patch.setattr(job, "render", lambda self, renderer, made=made: iter(made(self)))
        yield


@pytest.fixture
def no_own_keys(tmp_path, monkeypatch):
    """Keeps the SSH keys and settings of whoever runs the tests out of them. Returns the folder for the test's own."""
    (folder := tmp_path / "user/.ssh").mkdir(parents=True)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(folder.parent))
    monkeypatch.delenv("SSH_AUTH_SOCK", raising=False)
    return folder


@pytest.fixture(params=["sftp", "ftps"])
def web_server(request, tmp_path, no_own_keys):
    if request.param == "ftps":
        needed(find_spec("pyftpdlib"), "the extra `ftps-server`")
    kind = (
        import_module("ftps_server").FtpsServer if request.param == "ftps" else import_module("web_servers").SftpServer
    )
    with kind(tmp_path / "server/home").running() as server:
        yield server
