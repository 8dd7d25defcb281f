import feedparser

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
