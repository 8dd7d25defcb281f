"""A program that was written against a release keeps working."""

from pathlib import Path

import pytest

from tests.release import surface

RELEASES = sorted(Path(__file__).parent.glob("*.txt"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)


def recorded(release, kind):
    lines = [line.split() for line in release.read_text().splitlines()]
    found = [words[1:] for words in lines if words[0] == kind]
    assert found
    return found


def takes_every_call(old, new):
    def by_place(arguments):
        names = [argument.rstrip("=") for argument in arguments]
        return names[: names.index("*")] if "*" in names else names

    def required(arguments):
        return {argument for argument in arguments if argument[-1] not in "=*"}

    named = [{argument.rstrip("=") for argument in each} - {"*"} for each in (old, new)]
    in_place = by_place(new)[: len(by_place(old))] == by_place(old)
    return in_place and named[0] <= named[1] and required(new) <= required(old)


@pytest.mark.parametrize(
    ("new", "fits"),
    [
        ("a b= * c=", True),
        ("a= b= d= * c= e=", True),
        ("a b= c=", True),
        ("a b * c=", False),
        ("a d= b= * c=", False),
        ("a * b= c=", False),
        ("a b=", False),
        ("a b= * c= e", False),
    ],
)
def test_what_counts_as_a_changed_signature(new, fits):
    assert takes_every_call(["a", "b=", "*", "c="], new.split()) is fits


@each_release
def test_names_import_from_their_old_place_and_take_their_old_arguments(release):
    broken = []
    for name, *old in recorded(release, "name"):
        try:
            if not takes_every_call(old, new := surface.signature_of(name)):
                broken.append(f"{name} took {old} and takes {new}")
        except (ImportError, AttributeError):
            broken.append(f"{name} is gone")
    assert not broken, "\n".join(broken)


@each_release
@pytest.mark.parametrize(("kind", "today"), [("flag", surface.flags), ("route", surface.routes)])
def test_flags_and_routes_stay(release, kind, today):
    assert {" ".join(words) for words in recorded(release, kind)} - set(today()) == set()


@each_release
def test_new_columns_come_after_the_old(release):
    for table, *columns in recorded(release, "table"):
        assert surface.columns_of(table)[: len(columns)] == columns
