"""A first start on an empty cache: how soon its sources are there, and a worker's peak memory.

The floor is the same worker with only the sample. FluNet's file is blown up to its real 30 MB, and
a generated OWID file of real size is then refreshed by the same worker.
"""

import shutil
import tempfile
import threading
import time
from collections.abc import Callable
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

import pandas as pd
import psutil
import pycountry
import requests

from benchmarks import ingest
from benchmarks.measure import SHARED, report
from benchmarks.server import Running, serving
from data_cache import cache
from data_cache.settings import Settings
from data_cache.shelf import Journal, Shelf

FLUNET_WEEKS = 1500


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_: Any) -> None:
        pass


def _enlarge_flunet(path: Path) -> None:
    """Its own rows over again, for 190 countries and 29 years, with RSV."""
    given = pd.read_csv(path, dtype=str, keep_default_na=False)
    countries = [(country.alpha_3, country.name) for country in pycountry.countries][:190]
    weeks = pd.date_range("1997-01-06", periods=FLUNET_WEEKS, freq="7D").strftime("%Y-%m-%d")
    rows = given.sample(len(countries) * len(weeks), replace=True, random_state=1)
    rows[["COUNTRY_CODE", "COUNTRY_AREA_TERRITORY"]] = [c for c in countries for _ in weeks]
    rows["ISO_WEEKSTARTDATE"] = list(weeks) * len(countries)
    rows["RSV"], rows["RSV_PROCESSED"] = rows["INF_B"], rows["SPEC_PROCESSED_NB"]
    rows.to_csv(path, index=False)


def _until(server: Running, condition: Callable[[dict[str, Any]], object]) -> float:
    """The time on the clock at which the server's state first meets `condition`."""
    deadline = time.monotonic() + 120
    while not condition(requests.get(f"{server.url}/healthz", timeout=60).json()):
        if time.monotonic() > deadline:
            raise RuntimeError(f"The sources did not come:\n{server.log.read_text()}")
        time.sleep(0.2)
    return time.monotonic()


def _peak(server: Running) -> float:
    (worker,) = psutil.Process(server.process.pid).children()
    status = Path(f"/proc/{worker.pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def _ready(state: dict[str, Any]) -> int:
    return sum(source["ready"] for source in state["sources"].values())


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = shutil.copytree(
            SHARED / "data/mirror", folder / "files", copy_function=shutil.copyfile
        )
        shutil.copytree(SHARED / "data/jhu", folder / "files/jhu", copy_function=shutil.copyfile)
        _enlarge_flunet(files / "FLUMART/VIW_FNT")
        ingest.generate(files / "compact.csv")
        with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=files)) as mirror:
            threading.Thread(target=mirror.serve_forever, daemon=True).start()
            _measure(folder, f"http://127.0.0.1:{mirror.server_port}")
            mirror.shutdown()


def _measure(folder: Path, mirror: str) -> None:
    addresses = {
        "HITWATCH_MIRROR_URL": mirror,
        "HITWATCH_JHU_URL": f"{mirror}/jhu",
        "HITWATCH_OWID_URL": f"{mirror}/compact.csv",
    }
    with serving(
        folder, "--workers", "1", "--data", "sample", HITWATCH_REFRESH_SOURCES="jhu"
    ) as idle:
        floor = "a worker with the sample", _peak(idle)

    with serving(folder, "--workers", "1", **addresses) as server:  # type: ignore[arg-type]
        began = time.monotonic()
        report("First source", _until(server, _ready) - began, "s")
        report("All 13", _until(server, lambda state: _ready(state) >= 13) - began, "s")
        report("Peak memory of the worker", _peak(server), "MB", target="500 MB", beside=floor)
        requests.get(f"{server.url}/api/v1/status?data=world-flu", timeout=120).raise_for_status()
        report(
            "The same, after FluNet's status", _peak(server), "MB", target="500 MB", beside=floor
        )

    settings = Settings.from_environment(addresses | {"HITWATCH_CACHE_DIR": str(folder / "cache")})
    cache.fetch("owid", settings)
    Shelf(settings.cache_dir, "owid").write_journal(Journal())
    with (folder / "files/compact.csv").open("a") as file:
        file.write(f"Aruba,2026-04-19,99999999{',' * 47}ABW,Europe,100000{',' * 9}\n")
    with serving(folder, "--workers", "1", **addresses) as server:  # type: ignore[arg-type]
        _until(server, lambda state: state["sources"]["owid"]["last_day"] == "2026-04-19")
        report("The same, refreshing OWID", _peak(server), "MB", target="500 MB", beside=floor)


if __name__ == "__main__":
    main()
