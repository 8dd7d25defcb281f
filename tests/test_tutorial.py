"""The tutorial's commands, as a reader would paste them."""

import os
import re
import subprocess
import sys
from pathlib import Path

from benchmarks.measure import ROOT
from benchmarks.server import serving
from tests.deployment.processes import page, tool
from tests.manual import code_blocks
from tests.receivers import Webhook

SERVE = "hitwatch serve\n"


def test_the_tutorial_leads_to_a_verdict_a_brief_and_a_message(tmp_path, monkeypatch):
    blocks = code_blocks(ROOT / "docs" / "tutorial.md", "sh")
    assert SERVE in blocks
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("HITWATCH_CACHE_DIR", str(tmp_path / "cache"))
    with Webhook() as hook:
        script = "".join(block for block in [*blocks, blocks[-1]] if block != SERVE)
        script = script.replace("127.0.0.1:9000", f"127.0.0.1:{hook.server_port}")
        run = subprocess.run(
            [tool("bash"), "-ec", script], cwd=tmp_path, capture_output=True, text=True
        )
    assert run.returncode == 0, run.stderr
    assert "North,North,2025-04-30,growing" in run.stdout
    assert "South,South,2025-04-30,too few cases" in run.stdout
    assert "North,North,2025-02-15,too few cases" in run.stdout
    median = re.search(r"2025-04-30,2025-04-30,(\d+),0\.5,([\d.]+)", run.stdout)
    assert float(median[2]) > 1.2 * int(median[1])
    [message] = hook.received
    assert "North: alert started" in message["message"] and message["message"] in run.stdout

    for name, value in re.findall(r"(HITWATCH_\w+)=(\S+)", "".join(blocks[: blocks.index(SERVE)])):
        monkeypatch.setenv(name, value)
    with serving(tmp_path, "--workers", "1", cwd=tmp_path) as server:
        assert "North" in page(server.url, "brief/North")
