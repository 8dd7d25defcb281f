from dataclasses import fields

from data_cache.reader import ReadOptions
from data_cache.reader.labels import LABELS, without_flags


def test_every_option_has_a_label():
    assert LABELS.keys() == {option.name for option in fields(ReadOptions)}


def test_flags_become_labels_but_quotations_stay():
    said = "“--sheet” is odd. Use --cases-column, or insist with --counts daily."
    assert without_flags(said) == (
        "“--sheet” is odd. Use “Cases column”, or insist with “Counts” set to daily."
    )
