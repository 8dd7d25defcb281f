"""A part is redrawn only for the names in its `reads`, so those must be all that it reads."""

from dataclasses import replace

import pytest

from analysis.parameter_kinds import Choice, Parameter, Switch
from analysis.parameters import DELTA, RAW
from analysis.sources import Sources
from callbacks.pages import PAGES
from callbacks.parts import attempt, whole
from callbacks.visit import Visit
from data_cache.settings import Settings

# A change of the date redraws every part, and a change of the others the whole page.
READ_BY_ALL = {"as_of", "data", "measure", "disease"}


@pytest.fixture(scope="module")
def sources():
    return Sources(replace(Settings.from_environment(), data="sample"))


def queries(part):
    """The defaults, then each switch and each choice in turn, since a branch may read more."""
    yield {}
    for parameter in part.reads:
        if isinstance(parameter, Switch):
            yield {parameter.name: "1"}
        elif isinstance(parameter, Choice):
            yield from ({parameter.name: value} for value in parameter.values)


def unlisted_reads(part, path, sources):
    names, read, for_a_control = set(), Parameter.read, Parameter.read_or_default

    def noted(parameter, query):
        names.add(parameter.name)
        return read(parameter, query)

    def not_noted(parameter, query):
        # A control shows its own changes, so drawing one does not count.
        before = set(names)
        value = for_a_control(parameter, query)
        names.intersection_update(before)
        return value

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Parameter, "read", noted)
        patch.setattr(Parameter, "read_or_default", not_noted)
        for query in queries(part):
            visit = Visit(sources, {"path": path, "query": query})
            for piece in part.pieces:
                attempt(piece, visit)
    return names - READ_BY_ALL - {parameter.name for parameter in part.reads}


@pytest.mark.parametrize(
    ("page", "part"),
    [pytest.param(page, part, id=part.name) for page in PAGES for part in page.parts],
)
def test_a_part_lists_all_that_it_reads(page, part, sources):
    path = f"{page.path}/Belgium" if page.named else page.path
    assert unlisted_reads(part, path, sources) == set()


def test_a_read_behind_a_switch_is_noticed(sources):
    part = whole("forgetful", (RAW,), lambda visit: visit.read(RAW) and visit.read(DELTA))
    assert unlisted_reads(part, "", sources) == {"delta"}
