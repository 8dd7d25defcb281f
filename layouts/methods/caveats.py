"""The sections on limits, on departures from the papers, and on sources."""

from layouts.methods.prose import Section, points, text

LIMITS = Section(
    "limits",
    "Limits",
    (
        points(
            "*Cases are not infections.* More testing looks like more transmission, and less "
            "testing like less. No adjustment can tell them apart.",
            "*The news is late.* Γ describes infections of at least Δ days ago.",
            "*Growth is not severity.* Γ says nothing of how many are ill, or how badly. Read it "
            "with the count and the level.",
            "*A region is an average.* A local outbreak can hide inside a national decline.",
            "*A replay can be kinder than the past.* It uses no later day, but a source without "
            "its earlier releases holds corrections that were made afterwards.",
            "*Alerts and the chance of a surge were learned on COVID-19.* For another disease, "
            "judge them and the forecast on its own record.",
        ),
    ),
)

DEPARTURES = Section(
    "departures",
    "Departures from the papers",
    (
        text(
            "The papers assume clean daily reports of one wave. Here Γ is computed on adjusted "
            "counts and has an interval, and what the papers set by eye is fitted. “Raw counts” "
            "and ISPS's paper mode give the originals. Every departure and corrected misprint is "
            "listed in `docs/models.md`."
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
            "Vega and others (2013 and 2015), the Moving Epidemic Method: "
            "10.1111/j.1750-2659.2012.00422.x and 10.1111/irv.12330.",
        ),
        text(
            "The measured accuracy of the alerts, the nowcast and the forecast is in the manual, "
            "in `docs/alerts.md`, `docs/nowcast.md` and `docs/forecast.md`."
        ),
    ),
)
