import pytest

from analysis import parameters as p
from analysis.errors import InputError


@pytest.mark.parametrize(
    ("parameter", "text", "value"),
    [(p.DELTA, "", 10), (p.DELTA, " 7.0", 7), (p.RAW, "Yes", True), (p.RAW, "0", False)],
)
def test_reading(parameter, text, value):
    assert parameter.read({parameter.name: text}) == value


@pytest.mark.parametrize(
    ("parameter", "text", "said"),
    [
        (p.DELTA, "61", "whole number from 1 to 60"),
        (p.DELTA, "2.5", "whole number"),
        (p.GAMMA, "nan", "from 0 to 2"),
        (p.AS_OF, "2020-02-30", "a date"),
        (p.AS_OF, "9999-12-31", "a date"),
        (p.RAW, "maybe", "true or false"),
        (p.MODEL, "best", "default, baseline"),
    ],
)
def test_a_refusal_names_the_parameter_the_value_and_the_range(parameter, text, said):
    with pytest.raises(InputError, match=rf"\({parameter.name}\).*{said}.*{text}"):
        parameter.read({parameter.name: text})
    assert parameter.read_or_default({parameter.name: text}) == parameter.default
