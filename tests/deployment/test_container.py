"""What can be known of the image and the compose file without a container engine."""

import re
import subprocess
import tomllib
from dataclasses import fields

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from benchmarks.measure import ROOT
from data_cache.settings import Settings
from tests.deployment.processes import tool

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
VARIABLES = {f"HITWATCH_{setting.name.upper()}" for setting in fields(Settings)}


def test_the_compose_file_is_valid_and_passes_every_setting_on(monkeypatch, tmp_path):
    yaml = pytest.importorskip("yaml")
    monkeypatch.setenv("HITWATCH_REFRESH_HOURS", "12")
    (tmp_path / "env").touch()
    command = [tool("docker-compose"), "--env-file", tmp_path / "env", "config"]
    output = subprocess.run(command, cwd=ROOT, check=True, capture_output=True).stdout
    services = yaml.safe_load(output)["services"]
    web, refresher = services["web"], services["refresher"]
    assert refresher["command"] == ["refresh", "--every", "12"]
    assert web["volumes"] == refresher["volumes"] != []
    for service in (web, refresher):
        assert (service["read_only"], service["restart"]) == (True, "unless-stopped")
        assert VARIABLES - set(service["environment"]) == {"HITWATCH_CACHE_DIR"}
        assert {"HTTPS_PROXY", "NO_PROXY", "REQUESTS_CA_BUNDLE"} <= set(service["environment"])


def test_the_pins_are_plain_and_satisfy_the_project():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    assert [line for line in lines if not re.fullmatch(r"[\w.-]+==[\w.]+", line)] == []
    pins = {canonicalize_name(line.split("==")[0]): line.split("==")[1] for line in lines}
    for needed in map(Requirement, PROJECT["project"]["dependencies"]):
        assert pins[canonicalize_name(needed.name)] in needed.specifier


def test_the_build_context_holds_all_that_the_wheel_needs():
    allowed = re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
    packaged = PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"]
    assert set(packaged) <= set(allowed)


def test_every_setting_is_documented():
    manual = "".join(
        (ROOT / "docs" / name).read_text(encoding="utf-8")
        for name in ("deployment.md", "uploads.md")
    )
    assert [name for name in VARIABLES if f"`{name}`" not in manual] == []
