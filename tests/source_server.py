"""A source on loopback that can misbehave, and small synthetic files in JHU's and OWID's shape.

with SourceServer(jhu_files() | owid_files()) as server:
    settings = server.settings(tmp_path)    # or server.environment(tmp_path) for a process
    server.faults = [status(500), hang]     # one for each of the next requests
    server.always = html                    # for every request after those
"""

import csv
import gzip
import hashlib
import io
import threading
from contextlib import suppress
from datetime import date, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

from benchmarks.server import NOWHERE
from data_cache import jhu
from data_cache.catalogue import PUBLISHED
from data_cache.settings import Settings

START = date(2020, 3, 1)

# Province, country, latitude, longitude, population, new cases a day.
JHU_ROWS = (
    ("", "Belgium", 50.8, 4.5, 11_000_000, 100),
    ("Ontario", "Canada", 51.3, -85.3, 15_000_000, 30),
    ("Quebec", "Canada", 52.9, -73.5, 9_000_000, 20),
    ("Greenland", "Denmark", 71.7, -42.6, 50_000, 1),
    ("", "Denmark", 56.3, 9.5, 6_000_000, 40),
    ("", "Diamond Princess", 0, 0, "", 2),
    ("", "Korea, South", 35.9, 127.8, 51_000_000, 200),
    ("", "US", 40, -100, 330_000_000, 1000),
)
# Name, code, continent, population, new cases a day.
OWID_ROWS = (
    ("Belgium", "BEL", "Europe", 11_000_000, 100),
    ("European Union (27)", "", "", 450_000_000, 3000),
    ("Kosovo", "OWID_KOS", "Europe", 1_800_000, 10),
    ("Namibia", "NAM", "Africa", 2_500_000, 20),
    ("World", "OWID_WRL", "", 8_000_000_000, 9000),
)
OWID_HEADER = (
    *("country", "date", "total_cases", "new_cases", "new_cases_smoothed", "total_deaths"),
    *("code", "continent", "population"),
)


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def jhu_files(days=60):
    """File contents by name. Deaths are a tenth of cases and recoveries a half, rounded down."""
    dates = [START + timedelta(day) for day in range(days)]
    header = ["Province/State", "Country/Region", "Lat", "Long"]
    header += [f"{when.month}/{when.day}/{when:%y}" for when in dates]

    def series(rows, divisor):
        body = [[*row[:4], *(row[5] * (day + 1) // divisor for day in range(days))] for row in rows]
        return as_csv([header, *body])

    canada = ("", "Canada", 60, -95, 38_000_000, 50)
    lookup = [["Admin2", "Province_State", "Country_Region", "Lat", "Long_", "Population"]]
    lookup += [["", *row[:5]] for row in (*JHU_ROWS, canada)]
    return {
        jhu.CONFIRMED: series(JHU_ROWS, 1),
        jhu.DEATHS: series(JHU_ROWS, 10),
        jhu.RECOVERED: series([canada, *(row for row in JHU_ROWS if row[1] != "Canada")], 2),
        jhu.LOOKUP: as_csv(lookup),
    }


def owid_files(days=60, weekly=False):
    """`compact.csv` by name; `weekly` gives six zeros and then the week's count."""
    rows = [OWID_HEADER]
    for name, code, continent, population, daily in OWID_ROWS:
        total = 0
        for day in range(days):
            new = 7 * daily * (day % 7 == 6) if weekly else daily
            total += new
            when = START + timedelta(day)
            rows.append((name, when, total, new, daily, total // 10, code, continent, population))
    return {"compact.csv": as_csv(rows)}


def mirror_path(source):
    """The name under which a mirror is asked for a published source's counts."""
    return PUBLISHED[source].main_address.split("/", 3)[3]


def mirror_files(shared):
    """The real copies of the published sources' files, by the names that they are asked for."""
    urls = {url for source in PUBLISHED.values() for url in source.urls.values()}
    paths = {url: shared / "data" / "mirror" / urlsplit(url).path[1:] for url in urls}
    return {url.split("/", 3)[3]: path.read_bytes() for url, path in paths.items() if path.exists()}


def keep_to_loopback(patch):
    """Fail any download by this process from another host, before it opens a socket."""
    from data_cache import download

    request = download._request

    def checked(url, *arguments):
        assert urlsplit(url).hostname == "127.0.0.1", "A test must set HITWATCH_MIRROR_URL."
        return request(url, *arguments)

    patch.setattr(download, "_request", checked)


def write_files(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder


class SourceServer(ThreadingHTTPServer):
    """Serves `files` with ETags. `requests` has each one's file name and headers.

    Unless it is the `mirror`, the other published sources point at a closed local port.
    """

    def __init__(self, files, mirror=False):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.files = files
        self.faults = []
        self.always = serve
        self.requests = []
        self.closing = threading.Event()
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.mirror_url = self.url if mirror else NOWHERE

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def environment(self, cache_dir):
        return {
            "HITWATCH_CACHE_DIR": str(cache_dir),
            "HITWATCH_MIRROR_URL": self.mirror_url,
            "HITWATCH_JHU_URL": self.url,
            "HITWATCH_OWID_URL": f"{self.url}/compact.csv",
        }

    def settings(self, cache_dir, timeout=10):
        timeouts = {"HITWATCH_FETCH_TIMEOUT_SECONDS": str(timeout)}
        return Settings.from_environment(self.environment(cache_dir) | timeouts)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.lstrip("/")
        self.server.requests.append((name, self.headers))
        self.content = self.server.files.get(name)
        answer = self.server.faults.pop(0) if self.server.faults else self.server.always
        with suppress(ConnectionError):
            answer(self)

    def reply(self, code, body=b"", headers=None):
        """A header given as None is left out."""
        self.send_response(code)
        for name, value in ({"Content-Length": len(body)} | (headers or {})).items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def serve(request):
    if request.content is None:
        return request.reply(404)
    tag = f'"{hashlib.sha256(request.content).hexdigest()}"'
    if request.headers["If-None-Match"] == tag:
        return request.reply(304)
    return request.reply(200, request.content, {"ETag": tag})


def status(code, headers=None):
    return lambda request: request.reply(code, headers=headers)


def gzipped(request):
    request.reply(200, gzip.compress(request.content), {"Content-Encoding": "gzip"})


def html(request):
    request.reply(200, b"\n<!DOCTYPE html><title>Sign in to this network</title>\n")


def hang(request):
    request.server.closing.wait()


def hang_up(request):
    request.close_connection = True


def cut_off(request):
    request.reply(200, request.content[:-200], {"Content-Length": len(request.content)})


def cut_off_without_length(request):
    request.reply(200, request.content[:-2], {"Content-Length": None})


def stall(request):
    cut_off(request)
    hang(request)


def trickle(request):
    request.reply(200, b"", {"Content-Length": 1_000_000})
    _drip(request)


def trickle_headers(request):
    request.wfile.write(b"HTTP/1.0 200 OK\r\nX-Slow: ")
    _drip(request)


def _drip(request):
    while not request.server.closing.wait(0.02):
        request.wfile.write(b"x")
