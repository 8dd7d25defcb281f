"""The charts of Γ, H and γ, and the figures beside them."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

import numpy as np

from analysis import wording
from analysis.errors import InputError
from analysis.indicators import Banded, HolderBound, Indicators
from analysis.period import Period
from analysis.series import Dated
from analysis.status import Crossing
from analysis.subject import Subject, words
from analysis.what_ifs import HitWhatIf
from layouts import figures as f
from layouts.components import Children, explained, facts
from layouts.region.meanings import DAILY_CASES


def total_rate_figure(
    rates: Indicators,
    crossings: Sequence[Crossing],
    threshold: float,
    what_if: HitWhatIf | None,
    period: Period,
) -> f.Figure:
    value, traces = _banded(rates.total_rate, "Γ", f.RATE, period)
    ahead = [period.of(what_if.total_rate)] if what_if else []
    traces += [f.line(path, "What-if", f.PURPLE, f.RATE, dash="dot") for path in ahead]
    for direction, name, colour in (
        ("up", "Alert starts", f.ORANGE),
        ("down", "Alert ends", f.GREEN),
    ):
        marked = [
            crossing
            for crossing in crossings
            if crossing.direction == direction and value.on(crossing.infection_day) is not None
        ]
        if marked:
            days = [crossing.infection_day for crossing in marked]
            texts = [f"{name}: known on {wording.day(crossing.known_on)}" for crossing in marked]
            heights = np.array([value.on(day) for day in days], float)
            traces.append(f.points(days, heights, name, colour, f"triangle-{direction}", texts))
    rules = [f.level(1), *([f.level(threshold, f.ORANGE)] if threshold != 1 else [])]
    return f.time_figure(
        traces,
        "infections per holder",
        period,
        y_axis=f.around_one([value, *ahead, _usual_ends(rates.total_rate, period)], threshold),
        shapes=[*rules, _unknown_days(rates, period)],
    )


def holders_figure(
    rates: Indicators, bound: HolderBound | None, what_if: HitWhatIf | None, period: Period
) -> f.Figure:
    value, traces = _banded(rates.holders, "H", f.COUNT, period)
    extra = []
    if what_if:
        extra.append(period.of(what_if.holders))
        traces.append(f.line(extra[-1], "What-if", f.PURPLE, dash="dot"))
    if bound:
        extra.append(period.of(bound.bound))
        name = f"{bound.kind.title()} while {_condition(bound)}".replace("<", "&lt;")
        traces.append(f.line(extra[-1], name, f.GOLD, width=1.5, dash="dash"))
    return f.time_figure(
        traces,
        "people",
        period,
        y_axis={"range": [0, f.top_of([value], [period.of(rates.holders.high), *extra], 2)]},
        shapes=[_unknown_days(rates, period)],
    )


def daily_rate_figure(rates: Indicators, what_if: HitWhatIf | None, period: Period) -> f.Figure:
    value = _shown(rates.daily_rate, "γ", period)
    traces = [f.line(value, "γ", f.BLUE, ".3f")]
    steady = 1 / rates.delay
    top = min(f.top_of([value]), max(4 * steady, 1.5 * float(np.nanquantile(value.values, 0.9))))
    if what_if:
        traces.append(f.line(period.of(what_if.daily_rate), "What-if", f.PURPLE, ".3f", dash="dot"))
        top = max(top, 1.1 * what_if.chosen_rate)
    return f.time_figure(
        traces,
        "per holder and day",
        period,
        y_axis={"range": [0, max(top, 1.3 * steady)]},
        shapes=[f.level(steady), _unknown_days(rates, period)],
    )


def holders_facts(
    rates: Indicators, bound: HolderBound | None, subject: Subject = DAILY_CASES
) -> Children:
    if (newest := rates.holders.value.newest()) is None:
        return None
    when, holders = newest
    ends = (wording.rough(end.on(when)) for end in (rates.holders.low, rates.holders.high))
    pairs = [
        (f"H on {wording.day(when)}", wording.count(holders)),
        *([("95% interval", " to ".join(ends))] if rates.holders.low.on(when) is not None else []),
        ("Safe daily count H/Δ", wording.rough(holders / rates.delay)),
    ]
    said = f"Fewer {words(subject).noun} a day than the safe count make H fall."
    if bound:
        side = "under the ceiling" if bound.kind == "ceiling" else "over the floor"
        since = wording.day(bound.bound.start)
        said += f" H stays {side} if the paper's unsmoothed {_condition(bound)} from {since} on."
    return [facts(pairs), explained(said)]


def what_if_facts(what_if: HitWhatIf, subject: Subject = DAILY_CASES) -> Children:
    """The pace is given only for a γ of the reader's own: the present one is the verdict's."""
    run, noun = what_if.long_run, words(subject).noun
    if what_if.chosen_rate == what_if.current_rate:
        return explained(f"Move γ to see where another rate would take the {noun}.")
    pairs = [("Change a day", wording.percent(run.root - 1, 1, signed=True))]
    if run.doubling_days:
        pairs.append(("They would double in", wording.duration(run.doubling_days)))
    if run.halving_days:
        pairs.append(("They would halve in", wording.duration(run.halving_days)))
    if run.final_size is not None and not subject.is_rate:
        pairs.append(("Final total, from the first report", wording.rough(run.final_size)))
    elif not subject.is_rate:
        pairs.append(("Daily level at γ = 1/Δ", wording.rough(run.stagnation_level)))
    return [explained(f"What the {noun} would do at this γ:"), facts(pairs)]


def _condition(bound: HolderBound) -> str:
    return f"Γ {'≤' if bound.kind == 'ceiling' else '≥'} {bound.limit:.3f}"


def _shown(series: Dated, symbol: str, period: Period) -> Dated:
    shown = period.of(series)
    if np.isnan(shown.values).all():
        raise InputError(
            f"{symbol} is not known on any of the days shown: it needs the reports of the Δ days "
            "after each. Choose a later as-of date or a longer period."
        )
    return shown


def _banded(
    banded: Banded, symbol: str, number_format: str, period: Period
) -> tuple[Dated, list[f.Trace]]:
    value = _shown(banded.value, symbol, period)
    low, high = period.of(banded.low), period.of(banded.high)
    interval = f.band(low, high, "95% interval", f.BLUE, number_format)
    return value, [*interval, f.line(value, symbol, f.BLUE, number_format, legendrank=1)]


def _usual_ends(banded: Banded, period: Period) -> Dated:
    """The ends of an interval that its axis makes room for: the newest, and those of most days."""
    ends = []
    for end, share in ((banded.low, 0.2), (banded.high, 0.8)):
        values = period.of(end).values
        if len(values := values[~np.isnan(values)]):
            ends += [values[-1], np.quantile(values, share)]
    return Dated(period.first, np.array(ends, float))


def _unknown_days(rates: Indicators, period: Period) -> dict[str, Any]:
    first = max(rates.known_until, period.first - timedelta(days=1))
    return f.shade(first, period.as_of, "not yet<br>known")
