"""The sections on the models that show where an assumption leads."""

from analysis import parameters as p
from layouts.methods.prose import Section, choosing, formula, points, rows, text

RECURRENCE = Section(
    "recurrence",
    "The recurrence",
    (
        text(
            "In Grigor'yan's model the ill at large infect others at the daily rate *a*. These "
            "fall ill *q* days later, and each day the share *b* of the ill is isolated. The "
            "daily cases x then follow from the first q + 1 days of a window."
        ),
        formula("x(n + 1) = (1 − b)·x(n) + a·x(n − q)"),
        text(
            "In the long run cases are multiplied each day by the *leading root* r, and that is "
            "the figure to read. The data fix r well, while many pairs of a and b fit almost "
            "equally, so R0 = a/b is weak, and meaningless when a rate lies on a bound. The "
            "periodic and two-phase forms follow the weekdays and a change of regime; they "
            "describe the past better than they predict. The random band shows shocks of a size "
            "that you choose, and is not a confidence interval."
        ),
        formula("r^{q + 1} = (1 − b)·r^{q} + a"),
        choosing(
            p.LATENT,
            "Set it from what is known of the disease. Then a and b are fitted to the daily and "
            "the cumulative cases together. Keep the window within one rise or one fall.",
        ),
    ),
)

ISPS = Section(
    "isps",
    "Implied susceptible population",
    (
        text(
            "Meilijson asks how large a population the epidemic behaves as if it had. X is the "
            "total of cases, Y the number now infected, and K the people within reach. α, β and "
            "K are fitted to one wave; then the equation is solved for K on every day."
        ),
        formula("new cases = β·Y^{α}·(K − X)", "K(t) = X + new cases / (β·Y^{α})"),
        text(
            "A flat K(t) means that the wave is running its course. A rising one means that the "
            "epidemic is reaching new people, or spreading more easily than in the fitted wave. "
            "K counts cases that would be reported, not people at risk, and a wave that is still "
            "growing freely gives no K at all. The scenario lets K's recent growth fade away."
        ),
        points(
            "*Removal rate.* Y loses this share each day. It is fitted to recovered counts where "
            "those are credible, and is otherwise 1/Δ of the disease. "
            "One over the days that a case stays "
            "active is a fair choice.",
            "*Window.* By default it is the latest wave that fits, from trough to trough. Choose "
            "one with steady behaviour that includes a peak.",
        ),
    ),
)

SCENARIOS = Section(
    "scenarios",
    "Scenarios",
    (
        text(
            "In Homem's models each active case meets h people a day, infects each with the "
            "probability p, and stays active for T days. S of the M people are still "
            "susceptible. Cases fall once Rt is below 1, which without an intervention takes an "
            "immune share above the *immunity threshold*."
        ),
        formula(
            "new cases = h·p·active·S/M",
            "R0 = h·p·T",
            "Rt = h·p·T·S/M, with that day's h and p",
            "immunity threshold = 1 − 1/R0",
        ),
        rows(
            "The four models",
            ("Model", "Population", "Infection ends"),
            ("Exponential", "Unlimited", "Never"),
            ("Logistic", "Finite", "Never"),
            ("Fixed", "Finite", "After T days"),
            ("Gaussian", "Finite", "After T days on average, give or take L"),
        ),
        text(
            "Only the product of h and p matters: set T from the disease, and move either until "
            "R0 is right. Keep L under a third of T. An intervention changes h and p at once or "
            "gradually, and cases respond from the next day. A start from a region takes its "
            "recent cases as active and its older ones as immune, and sets p so that the last two "
            "weeks' trend goes on; add prior immunity for the infections that were never reported. "
            "T then starts at the disease's Δ."
        ),
        text(
            "Everyone mixes alike, immunity is complete and lasting, and nobody changes their "
            "behaviour unless you say so. Real waves therefore tend to turn earlier and lower. "
            "Use scenarios to compare choices, not to predict a count."
        ),
    ),
)
