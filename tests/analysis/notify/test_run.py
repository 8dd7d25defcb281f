import json
import subprocess
import sys
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from analysis.notify.run import notify
from benchmarks.measure import ROOT
from data_cache import cache
from data_cache.errors import DataError
from data_cache.settings import Settings
from tests.application import HOSTILE_NAMES, write_hostile_file
from tests.receivers import Webhook, mail_server
from tests.source_server import SourceServer, html, owid_files

START = date(2021, 1, 1)
# North is flat, rises for 30 days, falls for 40 and rises again. South stays flat.
GROWTH = np.repeat([0, 0.06, -0.05, 0.06], [60, 30, 40, 30])
CALM, RISING, STILL_RISING, FALLING, RISING_AGAIN = (
    START + timedelta(days) for days in (55, 80, 85, 120, 159)
)


@pytest.fixture
def hook():
    with Webhook() as server:
        yield server


@pytest.fixture
def subscribe(tmp_path):
    counts = {"North": (500 * np.exp(GROWTH.cumsum())).round(), "South": 500}
    waves = pd.DataFrame({"date": pd.date_range(START, periods=len(GROWTH)), **counts})
    waves.melt("date", None, "region", "new_cases").to_csv(tmp_path / "waves.csv", index=False)

    def settings_with(*subscriptions):
        lines = []
        for keys in subscriptions:
            pairs = ({"data": "waves.csv"} | keys).items()
            lines += ["[[subscription]]", *(f"{key} = {json.dumps(v)}" for key, v in pairs)]
        (tmp_path / "subscriptions.toml").write_text("\n".join(lines))
        own = {"cache_dir": tmp_path / "cache", "subscriptions": tmp_path / "subscriptions.toml"}
        return replace(Settings.from_environment(), public_url="http://127.0.0.1:9/hw", **own)

    return settings_with


def start_command(settings, *arguments, monkeypatch):
    monkeypatch.setenv("HITWATCH_CACHE_DIR", str(settings.cache_dir))
    monkeypatch.setenv("HITWATCH_SUBSCRIPTIONS", str(settings.subscriptions))
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.Popen([sys.executable, "-m", "cli", *map(str, arguments)], cwd=ROOT, **pipes)


def test_each_change_is_told_once(subscribe, hook):
    settings = subscribe({"to": hook.address})

    def told_on(day):
        hook.received.clear()
        assert not any(delivery.failure for delivery in notify(settings, day))
        return "".join(message["message"] for message in hook.received)

    assert told_on(CALM) == ""
    first = told_on(RISING)
    assert "North: alert started" in first and "South" not in first
    assert "growing" in first and "http://127.0.0.1:9/hw/region/North?data=local" in first
    assert told_on(RISING) == ""
    assert "North: alert" not in told_on(STILL_RISING)
    assert told_on(STILL_RISING) == told_on(CALM) == ""
    assert "North: alert ended" in told_on(FALLING)
    assert "North: alert started" in told_on(RISING_AGAIN)


def test_a_first_run_sends_only_what_stands(subscribe, hook):
    notify(subscribe({"to": hook.address}), FALLING)
    assert not any("alert" in message["title"] for message in hook.received)


def test_an_alert_that_ended_and_started_between_two_runs_is_new(subscribe, hook):
    settings = subscribe({"to": hook.address})
    for day in (RISING, RISING_AGAIN):
        notify(settings, day)
    assert ["1 new alert" in message["title"] for message in hook.received] == [True, True]


def test_regions_and_threshold_narrow_the_news(subscribe, hook):
    south, steep = {"regions": ["south"]}, {"threshold": 2}
    notify(subscribe({"to": hook.address} | south, {"to": hook.address} | steep), RISING)
    assert not any("alert" in message["title"] for message in hook.received)


def test_a_failed_send_is_tried_again_and_repeats_nothing_elsewhere(subscribe, hook):
    with Webhook() as broken:
        settings = subscribe({"to": [broken.address, hook.address]})
        broken.status = 500
        failures = [delivery.failure for delivery in notify(settings, RISING)]
        assert "status 500" in failures[0] and failures[1] is None
        broken.status = 200
        notify(settings, RISING)
        assert (len(broken.received), len(hook.received)) == (1, 1)


def test_a_mistaken_subscription_holds_up_no_other(subscribe, hook):
    wrong = {"to": hook.address, "regions": ["Nort"]}
    deliveries = notify(subscribe(wrong, {"to": ["nosuch://s3cret", hook.address]}), RISING)
    assert "Did you mean North" in deliveries[0].failure
    assert "not an address" in deliveries[1].failure
    assert len(hook.received) == 1


def test_nothing_is_sent_that_could_not_be_recorded(subscribe, hook):
    settings = subscribe({"to": hook.address})
    settings.cache_dir.write_text("a file in the folder's place")
    with pytest.raises(DataError, match="must be writable"):
        notify(settings, RISING)
    assert hook.received == []


def test_a_source_that_fails_then_goes_stale_and_recovers(subscribe, hook):
    with SourceServer(owid_files(60)) as server:
        settings = subscribe({"to": hook.address, "data": "owid"})
        settings = replace(settings, owid_url=f"{server.url}/compact.csv")
        last_day = cache.fetch("owid", settings).dataset.end
        server.always = html
        with pytest.raises(DataError):
            cache.fetch("owid", settings)
    for days in (0, 1, 40, 41):
        notify(settings, last_day + timedelta(days))
    with SourceServer(owid_files(110)) as server:
        cache.fetch("owid", replace(settings, owid_url=f"{server.url}/compact.csv"))
    notify(settings, last_day + timedelta(50))
    gists = [message["title"].partition(": ")[2] for message in hook.received]
    assert gists == ["source failed", "source stale", "source up to date again"]
    assert "last good copy" in hook.received[0]["message"]


def test_a_source_that_is_back_is_told_once(subscribe, hook, tmp_path):
    settings = subscribe({"to": hook.address})
    waves = (tmp_path / "waves.csv").rename(tmp_path / "elsewhere.csv")
    notify(settings, CALM)
    waves.rename(tmp_path / "waves.csv")
    for _ in range(2):
        notify(settings, CALM)
    gists = [message["title"].partition(": ")[2] for message in hook.received]
    assert gists == ["source failed", "source up to date again"]


def test_a_small_outbreak_is_told_whatever_its_status(subscribe, hook, tmp_path):
    new = np.append(np.arange(400) % 7 == 0, [2, 1, 3, 2, 4, 3, 5])
    days = pd.date_range(START, periods=len(new))
    pd.DataFrame({"date": days, "new_cases": new}).to_csv(tmp_path / "few.csv", index=False)
    notify(subscribe({"to": hook.address, "data": "few.csv"}), days[-1].date())
    assert "unusually high" in hook.received[0]["title"]


def test_names_stay_text_in_a_real_mail(subscribe, tmp_path):
    data = write_hostile_file(tmp_path).name
    with mail_server() as (address, mails):
        notify(subscribe({"to": address, "data": data}), date(2021, 3, 1))
    [mail] = mails
    assert mail["To"] == "duty@example.org" and "4 new alerts" in mail["Subject"]
    assert {part.get_content_type() for part in mail.walk()} == {"text/plain"}
    assert all(f"{name}: alert started" in mail.get_content() for name in HOSTILE_NAMES)


def test_two_senders_at_once_send_one_digest(subscribe, hook, monkeypatch):
    settings = subscribe({"to": hook.address})
    arguments = (settings, "notify", "--as-of", RISING)
    runs = [start_command(*arguments, monkeypatch=monkeypatch) for _ in range(2)]
    assert [run.communicate() and run.returncode for run in runs] == [0, 0]
    assert len(hook.received) == 1


def test_a_dry_run_prints_the_digest_and_uses_nothing_up(subscribe, hook, monkeypatch):
    settings = subscribe({"to": hook.address})
    run = start_command(settings, "notify", "--dry-run", "--as-of", RISING, monkeypatch=monkeypatch)
    printed = run.communicate()[0]
    assert hook.received == []
    notify(replace(settings, public_url=None), RISING)
    assert hook.received[0]["message"].splitlines()[:4] == printed.splitlines()[3:7]


@pytest.mark.parametrize("command", [("notify", "--as-of", RISING), ("refresh", "owid")])
def test_a_failed_send_exits_non_zero_and_shows_no_address(command, subscribe, hook, monkeypatch):
    closed = "json://bot:hunter2@127.0.0.1:9/s3cret-token"
    settings = subscribe({"to": [hook.address, closed, "nosuch://hunter2/s3cret"]})
    hook.status = 403
    run = start_command(settings, *command, monkeypatch=monkeypatch)
    said = run.communicate()[0]
    assert run.returncode == 1 and "address 1: The JSON service answered with status 403" in said
    stored = [str(f) + f.read_text() for f in settings.cache_dir.rglob("*") if f.is_file()]
    for secret in ("hunter2", "s3cret", f":{hook.server_port}"):
        assert not any(secret in text for text in (said, *stored))
