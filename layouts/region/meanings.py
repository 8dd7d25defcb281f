"""What Γ, H and γ mean for the measure and cadence at hand."""

from analysis.subject import Subject, words

# For the layouts' functions that are called without a subject.
DAILY_CASES = Subject()

_HOLDERS = {
    "cases": "People who are infected and not yet detected, of those who will be.",
    "detections": "People who are infected and whose sample will test positive within Δ days. "
    "Few are tested, so all the infected are many more.",
    "admissions": "People who are infected and will be admitted within Δ days. Most never go to "
    "hospital, so all the infected are many more.",
    "deaths": "People who are infected and will die of it within Δ days. Most recover, so all "
    "the infected are many more.",
}
_LAGS = {
    "admissions": "Admissions follow infections late, so a turn came somewhat earlier than shown.",
    "deaths": "Deaths follow infections by weeks, so a turn came that much earlier than shown.",
}


def holders_meaning(subject: Subject) -> str:
    return _HOLDERS["cases" if subject.is_rate else subject.measure]


def total_rate_basis(subject: Subject, holiday: bool) -> str:
    """How Γ is read off anything but daily cases. `holiday` says that the newest count dips."""
    said, sentences = words(subject), []
    if subject.cadence != "daily":
        sentences.append(f"Γ is read off a smooth curve through the {said.cadence} {said.noun}.")
    if subject.is_rate:
        sentences.append("It assumes that they rise and fall in step with infections.")
        if subject.cadence == "daily":
            sentences = [f"Γ assumes that the {said.noun} rise and fall in step with infections."]
    elif subject.measure in _LAGS:
        sentences.append(_LAGS[subject.measure])
    if holiday and subject.cadence == "daily":
        sentences.append("The last week has a holiday dip, which pulls Γ down for a while.")
    elif holiday:
        sentences.append("The last week is a holiday dip, which Γ passes over.")
    return " ".join(sentences)
