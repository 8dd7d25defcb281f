import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.scenarios.board import MOST_SCENARIOS, Board
from analysis.scenarios.parameters import CONTACTS
from analysis.scenarios.presets import PRESETS


def after(board, edit):
    """The board once a button has written `edit` into the URL."""
    return Board({key: str(v) for key, v in {**board.query, **edit}.items() if v is not None})


def test_scenarios_follow_the_baseline_unless_they_say_otherwise():
    board = Board({"contacts": "7", "changes": "2", "c_contacts": "3", "edit": "c"})
    assert [board.values(letter)["contacts"] for letter in "abc"] == ["7", "7", "3"]
    assert "changes" not in board.values("c")
    control = board.control(CONTACTS)
    assert (control.name, control.default) == ("c_contacts", 7)


@pytest.mark.parametrize("letter", "abc")
def test_a_duplicate_differs_in_name_alone(letter):
    board = Board({"edit": letter, "changes": "1", "b_latent": "4", "d_immune": "0.5"})
    copied = after(board, board.duplicating())
    name = f"{board.names[letter]} copy"
    assert copied.values(copied.edited) == board.values(letter) | {"name": name}


def test_a_removed_scenario_leaves_nothing_behind():
    board = Board({"edit": "b", "b_latent": "4"})
    removed = after(board, board.removing())
    assert removed.query == {"scenarios": "ac"}
    assert list(after(removed, removed.adding()).names.values())[-1] == "Scenario D"


@given(st.sampled_from(list(PRESETS)), st.lists(st.booleans(), max_size=25))
def test_there_is_always_a_letter_to_spare(preset, steps):
    board = Board({"preset": preset})
    for adds in steps:
        count = len(board.letters)
        board = after(board, {"edit": board.letters[min(1, count - 1)]})
        if adds and count < MOST_SCENARIOS:
            board = after(board, board.adding())
            assert len(board.letters) == count + 1
        elif count > 1:
            board = after(board, board.removing())
            assert len(board.letters) == count - 1


def test_names_are_short_and_distinct():
    names = Board({"name": "x" * 99, "b_name": "x" * 50, "c_name": " "}).names
    assert list(names.values()) == ["x" * 40, "x" * 40 + " (2)", "Vaccination"]
