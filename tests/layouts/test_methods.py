from analysis.status import SMALL_COUNT
from layouts.methods.indicators import STATUS
from layouts.methods.prose import text
from layouts.methods.surveillance import WHERE_TO_LOOK
from models import status
from models.unusual import spells
from tests.reading import text_of


def test_the_statuses_are_described_with_the_rules_own_constants():
    said = str(STATUS.body[1].children.children[1].children)
    assert f"within {status.STABLE_WITHIN} of 1" in said
    assert f"under {status.FEWEST_WEEKLY_CASES} cases" in said
    assert f"({status.FEWEST_STEEP_CASES} if Γ is above {status.STEEP_TOTAL_RATE})" in said
    assert f"more than {status.STALE_AFTER_DAYS} days" in said


def test_reasons_to_look_are_described_with_the_models_own_constants():
    said = text_of(WHERE_TO_LOOK.body)
    assert f"at least {spells.FEWEST_CASES}," in said
    assert f"under 1 in {1 / spells.RARITY:,.0f}." in said
    assert f"under {SMALL_COUNT} in a period" in said


def test_marks_become_elements():
    pieces = text("*r* is e^{−λ}, see `fit`").children
    marked = [(type(piece).__name__, piece.children) for piece in pieces[::2]]
    assert marked == [("Strong", "r"), ("Sup", "−λ"), ("Code", "fit")]
