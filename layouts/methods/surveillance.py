"""The sections on diseases, late reports, the level, surges and small outbreaks."""

from analysis.parameters import DISEASE
from analysis.subject import DISEASES
from layouts.methods.prose import Section, formula, points, rows, text

SUBJECTS = Section(
    "diseases",
    "Diseases, measures and periods",
    (
        text(
            "Γ counts the infections of one generation, so the same growth gives another Γ for "
            "each disease. A holder infects evenly over Δ days, which puts generations (Δ + 1)/2 "
            "days apart. Each source sets Δ from its disease, and for a file the header offers "
            "the choice. The slider overrides both."
        ),
        rows(
            "The diseases' presets",
            ("Disease", "Days between generations", "Δ", "Source"),
            *(
                (name, f"{one.serial_mean:g} ± {one.serial_sd:g}", str(one.delta), one.citation)
                for (_, name), one in zip(DISEASE.choices, DISEASES.values(), strict=True)
            ),
        ),
        text(
            "This page says “cases”, but a source may count hospital admissions, laboratory "
            "detections or deaths, or give a rate. Γ needs only that they are a steady share of "
            "infections. H is on the scale of what is counted: for admissions, the infected who "
            "will be admitted. Detections follow how much is tested, and get no figure per head."
        ),
        text(
            "Weekly and monthly counts are judged in their own periods, and Γ is read off a "
            "smooth curve through them. A missed period stays unknown unless the next report "
            "catches up. A dip at Christmas or Easter is marked, and not called a decline."
        ),
    ),
)

NOWCAST = Section(
    "nowcast",
    "Late reports",
    (
        text(
            "The newest counts of most feeds are incomplete, and taken as they are they read as "
            "a decline. The *nowcast* learns from a source's earlier releases how much is usually "
            "still to come after each delay, and from its own past errors how sure that is. Γ, "
            "the status, the level and the forecast all start from it, and a count that rests on "
            "it says “about”."
        ),
        formula("expected count = reported so far / the share that is usually in by now"),
        text(
            "With only one release, the source's known completeness stands in, or the days "
            "that are known to be incomplete are left out. An as-of date shows the release of "
            "that day. Where none is that old, the page says that revised counts are shown."
        ),
    ),
)

LEVEL = Section(
    "level",
    "Level against earlier seasons",
    (
        text(
            "The status says which way an epidemic is going, and the *level* how high it stands: "
            "baseline, low, medium, high or very high. A region has one only if at least two "
            "earlier years show one wave at the same time of year."
        ),
        points(
            "*With five seasons or more,* the thresholds are those of the Moving Epidemic Method, "
            "from the highest weeks of each season.",
            "*With fewer,* the newest period is set against the median earlier peak. It is low "
            "from a tenth of it, medium from half, and high above it. Very high is above every "
            "earlier peak, which says little after two seasons.",
        ),
    ),
)

WHERE_TO_LOOK = Section(
    "where-to-look",
    "Where to look first",
    (
        text(
            "The *chance of a surge* is the chance that the week 8 to 14 days ahead has at least "
            "one and a half times the last week's count. It comes from a small model that learned "
            "from past COVID-19 waves how a region's recent growth, size and distance from its "
            "trough and peak foretell that. The forecast is made separately, and the verdict says "
            "so where the two differ."
        ),
        text(
            "Counts are *unusual* when those of the last one, two or four weeks are at least 5, "
            "and the region's own past gives so many a chance of under 1 in 1,000. The season, "
            "erratic reporting and batches of reports are allowed for. This needs no trend, so it "
            "finds a measles outbreak while the status is still “too few cases”."
        ),
        text(
            "The watchboard and the overview lead with the regions that are likely to surge, "
            "unusual or under alert, and weigh that by the size of their counts. Those with under "
            "100 in a period are marked “small numbers”. A total is never ranked among its parts."
        ),
    ),
)

VERDICT = Section(
    "verdict",
    "Reading a verdict",
    (
        points(
            "*Γ lags.* It describes infections of at least Δ days ago, and the status follows it.",
            "*The newest period is quicker, and noisier.* The doubling or halving time restates "
            "its change. Where that is within the noise and the status does not back it, the "
            "verdict says “No clear trend”.",
            "*The forecast looks ahead.* It seldom carries a pace on unchanged, since waves slow.",
        ),
        formula("doubling time = days in a period × ln 2 / ln(newest count / the one before)"),
        text("Where the three really differ, a remark under the verdict says how."),
    ),
)
