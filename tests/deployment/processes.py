"""Running the command, and watching a server from outside."""

import os
import shutil
import subprocess
import time
from contextlib import contextmanager
from datetime import timedelta

import pytest
import requests

from benchmarks.measure import ROOT
from benchmarks.server import HITWATCH
from tests.source_server import START


def tool(name):
    """Debian keeps nginx in a folder that is only on root's PATH."""
    return (
        shutil.which(name) or shutil.which(name, path="/usr/sbin") or pytest.skip(f"needs {name}")
    )


def run(*arguments, command=HITWATCH, **environment):
    with started(*arguments, command=command, **environment) as process:
        output = process.communicate(timeout=120)[0]
    return subprocess.CompletedProcess(arguments, process.returncode, output)


@contextmanager
def started(*arguments, command=HITWATCH, **environment):
    with subprocess.Popen(
        [*command, *map(str, arguments)],
        cwd=ROOT,
        env=os.environ | {name: str(value) for name, value in environment.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


def eventually(condition):
    """The first true value of `condition`, which may meet a server that is not up yet."""
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        try:
            if value := condition():
                return value
        except requests.ConnectionError:
            pass
        time.sleep(0.05)
    raise AssertionError("The condition never came true.")


def last_day(days):
    """Where the loopback source's files of that length end."""
    return str(START + timedelta(days - 1))


def get(site, path):
    return requests.get(f"{site}/{path}", timeout=60)


def health(site):
    return get(site, "healthz").json()


def page_request(path):
    """What the browser posts to have a page drawn."""
    return _callback("page", path)


def page(site, path="region/Belgium"):
    return _post(site, page_request(path))


def notices(site):
    """What every page says about the state of its data."""
    return _post(site, _callback("freshness", "region/Belgium", several=True))


def _callback(name, path, several=False):
    output = {"id": name, "property": "children"}
    return {
        "output": f"..{name}.children.." if several else f"{name}.children",
        "outputs": [output] if several else output,
        "inputs": [{"id": f"{name}-refresh", "property": "data", "value": 1}],
        "state": [{"id": "location", "property": "data", "value": {"path": path, "query": {}}}],
        "changedPropIds": [f"{name}-refresh.data"],
    }


def _post(site, body):
    answer = requests.post(f"{site}/_dash-update-component", json=body, timeout=60)
    answer.raise_for_status()
    return str(answer.json())
