import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from data_cache import uploads
from data_cache.errors import DataError
from data_cache.reader import TEMPLATE_CSV, ReadError, ReadOptions, read_cases
from data_cache.settings import Settings
from data_cache.upload_record import Topic

FILE = TEMPLATE_CSV.encode()
AMBIGUOUS = b"date,new_cases\n01/02/2020,3\n02/02/2020,4\n"
FORMAT_1 = Path(__file__).parent / "fixtures" / "uploads-format-1"


@pytest.fixture
def settings(tmp_path):
    return Settings(cache_dir=tmp_path)


def stored(settings):
    return [path for path in (settings.cache_dir / "uploads").iterdir() if path.is_dir()]


def test_an_upload_comes_back_as_it_was_read(settings):
    upload = uploads.save(FILE, "C:\\data\\cases.csv", settings)
    dataset, reading = read_cases(FILE, "cases.csv")
    assert uploads.describe(upload.token, settings).reading == reading
    loaded = uploads.load(upload.token, settings)
    assert (loaded, loaded.totals.tolist()) == (dataset, dataset.totals.tolist())
    assert uploads.load(upload.token, settings) is loaded


def test_neither_token_nor_secret_is_on_disk(settings):
    upload = uploads.save(FILE, "cases.csv", settings)
    for path in stored(settings)[0].iterdir():
        for private in (upload.token, upload.secret):
            assert private.encode() not in bytes(path) + path.read_bytes()


def test_a_refused_file_is_settled_with_an_option(settings):
    upload = uploads.save(AMBIGUOUS, "cases.csv", settings)
    refusal = uploads.describe(upload.token, settings).refusal
    assert (refusal.option, refusal.columns) == ("date_format", ("date", "new_cases"))
    with pytest.raises(ReadError, match="Set “Date format” to"):
        uploads.load(upload.token, settings)
    for order, start in (("day-first", "2020-02-01"), ("month-first", "2020-01-02")):
        uploads.configure(upload.token, upload.secret, ReadOptions(date_format=order), settings)
        assert str(uploads.load(upload.token, settings).start) == start


def test_only_the_owner_changes_or_deletes(settings):
    upload = uploads.save(FILE, "cases.csv", settings)
    uploads.check_owner(upload.token, upload.secret, settings)
    for wrong in (upload.token, "", None):
        with pytest.raises(DataError, match="Only whoever"):
            uploads.configure(upload.token, wrong, ReadOptions(), settings)
        with pytest.raises(DataError, match="Only whoever"):
            uploads.delete(upload.token, wrong, settings)
    uploads.load(upload.token, settings)
    uploads.delete(upload.token, upload.secret, settings)
    assert not stored(settings)
    with pytest.raises(uploads.UnknownUploadError):
        uploads.load(upload.token, settings)


@pytest.mark.parametrize("token", ["", "..", "../jhu", "a" * 32, "a" * 32 + "\n", "\0", None, []])
def test_other_tokens_are_unknown(settings, token):
    with pytest.raises(uploads.UnknownUploadError):
        uploads.load(token, settings)


def test_uploads_expire(settings, monkeypatch):
    old = uploads.save(FILE, "old.csv", replace(settings, upload_days=1))
    new = uploads.save(FILE, "new.csv", settings)
    uploads.load(old.token, settings)
    monkeypatch.setattr(uploads, "_now", lambda: datetime.now(UTC) + timedelta(days=2))
    with pytest.raises(uploads.UnknownUploadError):
        uploads.load(old.token, settings)
    assert uploads.sweep(settings) == 1
    assert uploads.describe(new.token, settings).file_name == "new.csv"


def test_a_half_written_upload_is_swept(settings):
    uploads.save(FILE, "cases.csv", settings)
    (stored(settings)[0] / "record.json").unlink()
    assert (uploads.sweep(settings), stored(settings)) == (1, [])


def test_a_full_quota_refuses_and_evicts_nothing(settings):
    settings = replace(settings, upload_quota_mb=0.04)

    def attempt(_):
        try:
            return uploads.save(FILE, "cases.csv", settings)
        except DataError as error:
            assert "0.04 MB" in str(error)

    with ThreadPoolExecutor(4) as pool:
        kept = list(filter(None, pool.map(attempt, range(8))))
    assert len(kept) == len(stored(settings)) == 3
    assert all(uploads.load(upload.token, settings).days == 3 for upload in kept)


def test_a_large_file_is_refused(settings):
    with pytest.raises(DataError, match="50 MB"):
        uploads.save(bytes(uploads.MAX_UPLOAD_BYTES + 1), "cases.csv", settings)


def test_uploads_can_be_turned_off(settings):
    upload, off = uploads.save(FILE, "cases.csv", settings), replace(settings, uploads=False)
    with pytest.raises(DataError, match="turned off"):
        uploads.save(FILE, "cases.csv", off)
    with pytest.raises(DataError, match="turned off"):
        uploads.load(upload.token, off)


def test_a_later_format_is_neither_read_nor_swept(settings):
    upload = uploads.save(FILE, "cases.csv", settings)
    (stored(settings)[0] / "record.json").write_text('{"format": 3}')
    with pytest.raises(DataError, match="Upgrade"):
        uploads.describe(upload.token, settings)
    assert uploads.sweep(settings) == 0


def test_format_1_still_opens(settings, monkeypatch):
    """The fixture is the template, as release 0.1 stored it. It must never be written anew."""
    shutil.copytree(FORMAT_1, settings.cache_dir / "uploads")
    monkeypatch.setattr(uploads, "_now", lambda: datetime(2024, 3, 5, tzinfo=UTC))
    token = "0" * 32
    assert uploads.load(token, settings).totals.tolist() == [[12, 27, 38], [4, 4, 11]]
    assert uploads.describe(token, settings).reading.left_out[0].lines == (8,)
    changed = uploads.configure(token, "example", ReadOptions(counts="cumulative"), settings)
    assert changed.reading.counts == "cumulative"


def test_a_weekly_upload_of_format_1_is_weekly(settings, monkeypatch):
    """The fixture is twelve weeks to Saturday, as release 0.1 stored them."""
    shutil.copytree(FORMAT_1, settings.cache_dir / "uploads")
    monkeypatch.setattr(uploads, "_now", lambda: datetime(2024, 3, 26, tzinfo=UTC))
    dataset = uploads.load("1" * 32, settings)
    assert (dataset.subject.cadence, dataset.subject.week_ends_on) == ("weekly", 5)
    assert dataset.totals[0, -1] == sum(700 + 70 * week for week in range(12))
    assert uploads.describe("1" * 32, settings).kept == "file"


def test_the_released_cache_folders_upload_opens_whole(settings, shared):
    released = shared / "releases" / "86fcbe8-cache" / "uploads"
    shutil.copytree(released, settings.cache_dir / "uploads")
    token, (original,) = "c5485c59f3ea3a4f4f0fa2ae981ae56f", released.glob("*/original")
    dataset, fresh = uploads.load(token, settings), read_cases(original.read_bytes(), "a.csv")[0]
    for table in ("totals", "deaths"):
        assert getattr(dataset, table).tolist() == getattr(fresh, table).tolist()
    assert [r.population for r in dataset.regions] == [r.population for r in fresh.regions]
    assert uploads.describe(token, settings).reading.rows == 120


def test_the_disease_and_measure_stay_with_the_upload(settings):
    topic = Topic("influenza", "admissions")
    upload = uploads.save(FILE, "cases.csv", settings, topic=topic)
    subject = uploads.load(upload.token, settings).subject
    assert (subject.disease, subject.measure) == ("influenza", "admissions")
    assert uploads.describe(upload.token, settings).topic == topic
    uploads.configure(upload.token, upload.secret, ReadOptions(), settings)
    assert uploads.load(upload.token, settings).subject.disease is None
