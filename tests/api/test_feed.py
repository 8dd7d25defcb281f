import feedparser
import numpy as np
import pandas as pd

from tests.application import HOSTILE_NAMES, client_of, write_hostile_file


def read(client, query="", **request):
    feed = feedparser.parse(client.get(f"/feed.atom?{query}", **request).data)
    assert (feed.bozo, feed.version) == (False, "atom10")
    return feed.entries


def test_entries_keep_their_ids_as_days_pass_and_on_any_host():
    client = client_of(data="sample")
    earlier = read(client, "region=Second Wave&as_of=2020-03-01")
    later = read(client, "region=second wave&region=BE", base_url="http://localhost:9")
    assert earlier and {entry.id for entry in earlier} < {entry.id for entry in later}
    assert len({entry.id for entry in later}) == len(later)
    assert [e.updated for e in later] == sorted((e.updated for e in later), reverse=True)


def test_the_whole_feed_does_not_mix_simulated_and_real_regions():
    assert all("(simulated)" in entry.title for entry in read(client_of(data="sample")))


def test_names_stay_text(tmp_path):
    entries = read(client_of(data=str(write_hostile_file(tmp_path))))
    assert {entry.title for entry in entries} == {f"{n}: alert started" for n in HOSTILE_NAMES}
    assert {entry.title_detail.type for entry in entries} == {"text/plain"}


def test_an_entry_stays_as_it_was_when_a_later_release_changes_the_past(tmp_path):
    days = pd.date_range("2021-01-01", periods=100)
    rise = np.round(500 * 1.06 ** np.maximum(0, np.arange(100) - 60))
    daily = pd.DataFrame({"date": days, "as_of": days, "new_cases": rise})[:85]
    # Later, the whole rise turns out to have been duplicates.
    correction = pd.DataFrame({"date": days, "as_of": days[-1], "new_cases": 500})
    feeds = []
    for name, releases in (("before", daily), ("after", pd.concat([daily, correction]))):
        releases.to_csv(tmp_path / f"{name}.csv", index=False)
        entries = read(client_of(data=str(tmp_path / f"{name}.csv")), "region=All")
        feeds.append({(entry.id, entry.title, entry.summary, entry.updated) for entry in entries})
    assert any("alert started" in title for _, title, *_ in feeds[0])
    assert feeds[0] <= feeds[1]


def test_a_small_outbreak_is_in_the_feed_under_its_own_noun(tmp_path):
    new = np.append(np.arange(400) % 7 == 0, [2, 1, 3, 2, 4, 3, 5])
    days = pd.date_range("2021-01-01", periods=len(new))
    pd.DataFrame({"date": days, "count": new}).to_csv(tmp_path / "few.csv", index=False)
    entries = read(client_of(data=str(tmp_path / "few.csv")), "measure=admissions")
    [entry] = [entry for entry in entries if "unusually many admissions" in entry.title]
    assert "measure=admissions" in entry.link
