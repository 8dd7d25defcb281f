from types import SimpleNamespace

import pytest

from data_cache import upload_rate
from data_cache.settings import Settings
from data_cache.upload_errors import TooOftenError


@pytest.fixture
def count(tmp_path, monkeypatch):
    monkeypatch.setattr(upload_rate, "READINGS_A_MINUTE", 1)

    def count_at(address, second=0):
        monkeypatch.setattr(upload_rate, "time", SimpleNamespace(time=lambda: 1e9 + second))
        upload_rate.count_reading(address, Settings(cache_dir=tmp_path))

    return count_at


def test_the_limit_lifts_after_a_minute_however_often_it_refused(count):
    count("192.0.2.1")
    with pytest.raises(TooOftenError, match="in 15 s"):
        count("192.0.2.1", 45)
    count("192.0.2.1", 60)


@pytest.mark.parametrize(
    ("first", "same", "other"),
    [
        ("2001:db8::1", "2001:db8::2", "2001:db8:1::1"),
        ("::ffff:192.0.2.1", "192.0.2.1", "::ffff:192.0.2.2"),
    ],
)
def test_one_subscriber_is_one_visitor(count, first, same, other):
    count(first)
    count(other)
    with pytest.raises(TooOftenError):
        count(same)


def test_a_damaged_tally_starts_anew(count, tmp_path):
    count("192.0.2.1")
    (tmp_path / "uploads" / "readings.json").write_text('[["cut')
    count("192.0.2.1")
    with pytest.raises(TooOftenError):
        count("192.0.2.1")
