"""The sections on limits, on departures from the papers, and on sources."""

from layouts.methods.prose import Section, points, rows, text

LIMITS = Section(
    "limits",
    "Limits",
    (
        points(
            "*Cases are not infections.* More testing looks like more transmission, and less "
            "testing like less. No adjustment can tell them apart.",
            "*The news is late.* Γ describes infections of at least Δ days ago.",
            "*Growth is not severity.* Γ says nothing of how many are ill, or how badly. Read it "
            "with the weekly cases.",
            "*A region is an average.* A local outbreak can hide inside a national decline.",
            "*A replay is kinder than the past.* It uses no later day, but an archive may hold "
            "corrections that were made afterwards.",
            "*The defaults come from COVID-19.* For another disease, set the delay and the "
            "periods first, and judge alerts and forecasts on its own record.",
        ),
    ),
)

DEPARTURES = Section(
    "departures",
    "Departures from the papers",
    (
        rows(
            "Departures from the papers",
            ("Paper", "There", "Here, and why"),
            (
                "Nesterov",
                "Γ of the raw counts, against 1",
                "Adjusted and pooled counts, with an interval and an alert rule: gaps in "
                "reporting alone can hold the raw Γ above 1.",
            ),
            (
                "Nesterov",
                "Regimes of γ are set by eye",
                "A rate is kept until it misses three days running, so that anyone gets the same "
                "regimes.",
            ),
            (
                "Nesterov",
                "The sum (3.10) ends at Δ − 1",
                "It ends at Δ, as the equation that it comes from requires.",
            ),
            (
                "Grigor'yan",
                "The fit is an unstated compromise between two errors",
                "It minimises their sum, each relative to its series' mean.",
            ),
            (
                "Grigor'yan",
                "Two phases are joined by averaging the equation's coefficients",
                "a and b themselves are smoothed, so that they keep their meaning.",
            ),
            (
                "Meilijson",
                "One window in 2020, and recovered counts at face value",
                "Any wave, and recovered counts only if credible, since most sources lack them. "
                "Paper mode keeps the original.",
            ),
            (
                "Meilijson",
                "Equations (4) and (7) time removals differently",
                "Equation (7) is followed. It reproduces the paper's table, but for a misprint in "
                "Italy's α.",
            ),
            (
                "Homem",
                "λ from R uses one branch of Lambert's W",
                "The other is used below R = 1, where the first always gives zero.",
            ),
            (
                "Homem",
                "The Gaussian's integrand is garbled, and Rt is once given as h·p/T",
                "The normal distribution, and h·p·T. These give the printed results.",
            ),
        ),
        text("The command `hitwatch papers` prints the papers' figures beside ours."),
    ),
)

REFERENCES = Section(
    "references",
    "References",
    (
        points(
            "Yurii Nesterov, “Online prediction of COVID19 dynamics. Belgian case study”, CORE "
            "Discussion Paper 2020/22.",
            "Yurii Nesterov, its sequel of 2020, which introduces the total infection rate and "
            "applies it to eleven countries and the world.",
            "Alexander Grigor'yan, “Mathematical riddles of COVID-19”, 2020.",
            "Isaac Meilijson, “Covid19, 2020 - a tutorial of sorts on reading data”, 2020.",
            "Homem, “Viraly: an experiment in discrete viral models”.",
            "Cori, Ferguson, Fraser and Cauchemez (2013), as the R package EpiEstim documents "
            "their method.",
        ),
        text(
            "The measured accuracy of the alerts and of the forecast is in the manual, in "
            "`docs/alerts.md` and `docs/forecast.md`."
        ),
    ),
)
