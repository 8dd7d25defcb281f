"""An installed copy runs the library's examples and serves the dashboard, in any folder."""

import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import psutil
import pytest

from benchmarks.measure import ROOT
from benchmarks.server import serving
from tests.deployment.processes import get, page, tool
from tests.manual import code_blocks

OFFLINE = ("--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir")


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The work tree as it would be committed."""
    pytest.importorskip("hatchling")
    copy = tmp_path_factory.mktemp("repository") / "hitwatch"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "node_modules", "build"))
    shutil.copy(ROOT / ".gitignore", copy)
    author = ("-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false")
    for step in (("init",), ("add", "."), ("commit", "--no-verify", "--message", "Snapshot")):
        subprocess.run([tool("git"), *author, *step], cwd=copy, check=True, capture_output=True)
    return copy


def wheel(repository, folder):
    command = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, repository]
    subprocess.run(command, check=True)
    return next(folder.glob("*.whl"))


def git_url(repository, _):
    return f"git+{repository.as_uri()}"


def install(requirement, home):
    """A new environment that borrows the dependencies of this one, but not its checkout.

    Python reads no .pth file in a folder that was itself added by one, and an editable install is
    such a file.
    """
    venv.create(home, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": home}))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = [home / "bin" / "python", "-I"]
    assert subprocess.run([*python, "-c", "import app"], capture_output=True).returncode == 1
    pip = [*python, "-m", "pip", "install", "--ignore-installed", *OFFLINE]
    subprocess.run([*pip, requirement], check=True)


@pytest.mark.parametrize("origin", [wheel, git_url])
def test_an_install_serves_the_dashboard_from_another_project(origin, repository, tmp_path):
    home, project = tmp_path / "venv", tmp_path / "project"
    install(origin(repository, tmp_path), home)
    (project / "models").mkdir(parents=True)
    for decoy in ("app.py", "models/__init__.py", "gunicorn.conf.py"):
        (project / decoy).write_text("raise SystemExit('the wrong module')")

    notebook = tmp_path / "notebook"
    notebook.mkdir()
    examples = "\n".join(code_blocks(repository / "docs" / "library.md", "python"))
    subprocess.run([home / "bin" / "python", "-I", "-c", examples], cwd=notebook, check=True)
    assert list(home.glob("lib/*/site-packages/hitwatch/py.typed"))

    command = (home / "bin" / "hitwatch",)
    with serving(tmp_path, "--workers", "1", command=command, cwd=project) as server:
        assert str(command[0]) in psutil.Process(server.process.pid).cmdline()
        assert "Belgium · hitwatch" in page(server.url)
        linked = re.findall(r'(?:src|href)="/?([^"]+\.(?:js|css))', get(server.url, "").text)
        assert len(linked) > 10
        assert [path for path in linked if not get(server.url, path).ok] == []
        for asset in filter(Path.is_file, (repository / "assets").rglob("*")):
            served = get(server.url, asset.relative_to(repository).as_posix())
            assert served.content == asset.read_bytes(), asset.name
