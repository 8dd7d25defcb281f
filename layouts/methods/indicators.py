"""The sections on what is measured: the counts, Γ, the status, the forecast and Rt."""

from analysis import parameters as p
from analysis import rt
from analysis.status import Status
from layouts.components import badge, table
from layouts.methods.prose import Section, choosing, formula, points, text

COUNTS = Section(
    "counts",
    "Adjusted counts",
    (
        text(
            "Every figure starts from reported cases, and reports have habits of their own. An "
            "empty weekend looks like a retreat, and the Monday after it like an outbreak. So "
            "hitwatch first judges each report, from the reports before it and nothing later."
        ),
        points(
            "*Gaps.* A report that follows silent days is shared equally among them. The days "
            "after the last report are unknown, not zero. Where cases are very few, a zero is "
            "believed.",
            "*Downward revisions.* A fall in the total is set aside. If it hides a day's cases, "
            "the mean of the week before stands in for them.",
            "*Backlogs.* A report far above both the last fortnight's highest day and the last "
            "week's mean is cut to the recent level, and the rest is set aside. A jump that "
            "lasts is believed from its second report.",
        ),
        text(
            "A region's data notes list the changes. “Raw counts” shows the charts on the "
            "figures as published; the status always uses the adjusted ones."
        ),
    ),
)

RATES = Section(
    "rates",
    "Holders and infection rates",
    (
        text(
            "Nesterov's HIT model supposes that everyone who is infected spreads the disease "
            "unnoticed for Δ days, and is then reported and isolated. The daily cases C then "
            "tell what happened Δ days earlier. The *holders* H are the people who carried the "
            "infection on day d and had not yet been reported. The *daily rate* γ is how many "
            "people each of them infected that day."
        ),
        formula("H(d) = C(d) + … + C(d + Δ − 1)", "γ(d) = C(d + Δ) / H(d)"),
        text(
            "One day's γ is noisy. The *total rate* Γ adds it up over the Δ days for which a "
            "holder is at large, and so counts the people that one holder infects in all. Above "
            "1 the epidemic grows, and below 1 it recedes. Put another way, H/Δ new infections a "
            "day is the most that will not make H grow."
        ),
        formula("Γ(d) = γ(d − Δ + 1) + … + γ(d)"),
        text(
            "On adjusted counts γ is *pooled*: its numerator and its denominator are each summed "
            "over the week up to d, which cancels the weekday pattern at the price of about three "
            "days' lag. Cases that appear when there are no holders count as imported. The last "
            "Δ days are shaded on the charts, because their infections have yet to be reported."
        ),
        text(
            "The *95% interval* allows for chance and for erratic reporting. A count with mean μ "
            "is given the variance below, where c is measured from how far the last five weeks' "
            "reports strayed from those a week before them. The interval is symmetric on the log "
            "scale, and wider where c rests on few reports. It does not cover a wrong Δ or a "
            "change in testing."
        ),
        formula("variance = μ + c²·μ²"),
        choosing(
            p.DELTA,
            "That default is Nesterov's estimate of the time from infection to a report, for "
            "COVID-19 in Belgium; each other disease has its own. "
            "A longer delay gives a smoother, later Γ that lies further "
            "from 1. If behaviour changed abruptly on a known day, a region's view of regimes and "
            "delay finds the Δ that puts the step in γ on that day.",
        ),
        choosing(
            p.GAMMA,
            "The slider is a what-if: each day adds γ times the cases of the last Δ days. It "
            "starts at the present estimate, and cases level off at γ = 1/Δ. A change shows in "
            "the reports only Δ days after it starts.",
        ),
    ),
)

_MEANINGS = {
    Status.GROWING: "The alert is on.",
    Status.LIKELY_GROWING: "Γ is above 1.05, but no alert has started.",
    Status.STABLE: "Γ is within 0.05 of 1, and neither an alert nor a decline is under way; "
    "or a holiday or late reports may explain a fall.",
    Status.LIKELY_DECLINING: "Γ is below 0.95, but its interval still reaches 1.",
    Status.DECLINING: "Γ fell below 0.95 with its whole interval below 1, and is still below 1.",
    Status.TOO_FEW_CASES: "The week had under 50 cases (15 if Γ is above 1.5) and no confirmed "
    "rise, or the series is too short for Γ.",
    Status.NO_RECENT_DATA: "There has been no report for more than 14 days, or 21 if reports "
    "are weekly, or three months if they are monthly.",
}

STATUS = Section(
    "status",
    "Status and alerts",
    (
        text(
            "An alert starts when Γ is above the threshold, the last weeks have the shape of a "
            "starting wave, and chance alone does not explain them. It ends when Γ is back at the "
            "threshold, or when that shape says that the rise is over. For monthly and yearly "
            "counts, Γ's whole interval must be above 1 instead."
        ),
        table(
            "The seven statuses",
            ("Status", "Meaning"),
            [(badge(status), _MEANINGS[status]) for status in Status],
            text_columns=2,
        ),
        text(
            "One rule serves all regions, and each day's status uses only what was known on that "
            "day. A crossing has two dates: the day of the infections that it describes, and the "
            "day on which it became known."
        ),
        choosing(
            p.THRESHOLD,
            "Raise it to hear only of faster growth, later and less often. It moves the alert "
            "alone: the other words always refer to Γ = 1.",
        ),
    ),
)

FORECAST = Section(
    "forecast",
    "The forecast",
    (
        text(
            "The forecast asks how growth has gone on after weeks like this one, across the "
            "regions of the same source and before the as-of date. A median regression predicts "
            "the growth of weekly cases from the latest trend, how far the counts can be trusted, "
            "and how high they stand against the region's past."
        ),
        text(
            "Weekly and monthly counts are forecast in their own periods, starting from the "
            "nowcast. Where earlier years have been alike, the forecast also follows their course "
            "at this time of year, and gives the chance that the season's peak has passed. In a "
            "new outbreak it does without them."
        ),
        formula("cases in a later week = cases last week × exp(predicted growth + error)"),
        text(
            "A second regression predicts the size of the error, and past errors give its shape. "
            "That yields bands meant to hold the outcome 50, 80 and 95 times in 100, up to four "
            "weeks ahead. They are the only projections here that carry a probability; a region's "
            "forecast record shows how they have fared. There is nothing to set. Where the counts "
            "are too old or too thin, the forecast says so instead."
        ),
        text(
            "It cannot know of a variant or a lockdown before the counts do, and a season that "
            "comes out of turn surprises it. Regions tend to miss together when a wave begins."
        ),
    ),
)

RT = Section(
    "rt",
    "Rt and the growth rate",
    (
        text(
            "Three familiar measures stand beside Γ as a cross-check. Homem's *activity ratio* "
            "sets a day's cases against the mean of the T days before. The *growth rate* λ is the "
            "slope of the logarithm of weekly cases; it gives the "
            "reproduction number R of a disease that is evenly infectious for T days."
        ),
        formula(
            "activity ratio = C(t) / mean of C(t − T), …, C(t − 1)",
            "R = λT / (1 − e^{−λT})",
        ),
        text(
            "*Cori's Rt*, the estimate of the EpiEstim package, divides a week's cases by the "
            "infectiousness Λ of the earlier ones, each weighted by the serial interval. The two "
            "small constants are its prior. Its interval assumes pure chance, and is too narrow "
            "for real reports. Moved back onto the days of infection it crosses 1 at about the "
            "same time as Γ, though the two need not lie equally far from 1."
        ),
        formula("Rt = (1 + the week's C) / (0.2 + the week's Λ)"),
        choosing(rt.DURATION, "With T = Δ, the activity ratio is Δ·γ, seen Δ days later."),
        choosing(
            rt.SERIAL_MEAN,
            "The mean days from one case to those that it causes. It follows the disease; "
            "for one without a preset take it, and its spread, from contact tracing.",
        ),
    ),
)
