import pytest

from analysis.errors import InputError
from analysis.notify.subscriptions import read_subscriptions

TO = '[[subscription]]\nto = ["json://127.0.0.1:9/s3cret"]\n'


def test_a_file_saved_on_windows_with_single_values(tmp_path):
    path = tmp_path / "s.toml"
    text = '[[subscription]]\nto = "json://127.0.0.1:9"\nregions = "Île"\ndata = "cases.csv"\n'
    path.write_text(text + "threshold = 1.1", encoding="utf-8-sig", newline="\r\n")
    [subscription] = read_subscriptions(path)
    assert (subscription.regions, subscription.query) == (("Île",), {"threshold": "1.1"})
    assert subscription.data == str(tmp_path / "cases.csv")
    assert "json" not in repr(subscription)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (TO + 'region = ["A"]', "subscription 1: There is no key “region”. Did you mean “regions”"),
        (TO + TO + "threshold = 9", "subscription 2: Alert threshold (threshold) must be a number"),
        (TO + "regions = [1]", "“regions” must be a list of texts"),
        (TO + 'data = "http://127.0.0.1:9/s3cret"', "“data” must name a source or a file"),
        ('[[subscription]]\ndata = "jhu"', "“to” needs an address"),
        (TO.replace("[[subscription]]", "[subscription]"), "[[subscription]]"),
        (TO.replace('"]', "]"), "line 2"),
    ],
)
def test_a_mistake_names_the_file_and_the_remedy_but_no_address(text, said, tmp_path):
    path = tmp_path / "s.toml"
    path.write_text(text)
    with pytest.raises(InputError) as refusal:
        read_subscriptions(path)
    assert said in str(refusal.value) and str(path) in str(refusal.value)
    assert "s3cret" not in str(refusal.value)
