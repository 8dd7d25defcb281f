"""What is not known yet: the late reports of the newest period, and the season's peak."""

from analysis.forecast import Forecast
from analysis.nowcast.result import Nowcast
from analysis.subject import Subject
from analysis.wording.amounts import period_name, quantity
from analysis.wording.formats import capitalised, chance, percent

# A period within this share of its expected count is as good as complete.
_COMPLETE_WITHIN = 0.01


def completeness(nowcast: Nowcast | None, subject: Subject) -> str:
    """How complete the newest period is; empty where nothing is expected to change."""
    if nowcast is None:
        return ""
    newest, share = nowcast.newest, nowcast.share_complete
    when = capitalised(period_name(subject, newest.end, with_year=False))
    if newest.expected is None:
        return f"{when} is still being reported, so what is incomplete is left out."
    if share is None or abs(share - 1) < _COMPLETE_WITHIN:
        return ""
    low, high = (quantity(end, subject, estimated=True) for end in (newest.low, newest.high))
    state = f"is about {percent(share)} complete" if share < 1 else "is likely to be revised down"
    return (
        f"{when} {state}: {quantity(newest.reported, subject)} reported so far, and probably "
        f"{low} to {high} in the end. The figures here allow for that."
    )


def peak_outlook(forecast: Forecast | None, subject: Subject) -> str:
    """The chance that the season's peak is over; empty where there is no season under way."""
    if forecast is None or forecast.peak_passed is None or forecast.peak_end is None:
        return ""
    highest = period_name(subject, forecast.peak_end, with_year=False)
    return (
        f"The chance that this season's peak has passed is {chance(forecast.peak_passed)}; "
        f"the highest so far was {highest}."
    )
