"""The parameters that pages, flags and the API share, each declared once.

A parameter of one deeper view alone is declared beside that view's analysis.
"""

from analysis.parameter_kinds import Choice, Day, Number, Parameter, Switch, Whole
from data_cache.subject import MEASURES
from data_cache.subject.diseases import DISEASES
from models.recurrence import INFECTION_RATES, ISOLATION_RATES, LATENT_DAYS

DATA = Parameter[str](
    name="data",
    label="Source",
    help="A source's name, local (the server's own files) or the name in an upload's link.",
    default="",
)
MEASURE = Choice(
    name="measure",
    label="Measure",
    help="What is counted: deaths, where the source has them too, or what a file's counts are.",
    default="",
    choices=tuple((measure, measure.capitalize()) for measure in MEASURES),
)
DISEASE = Choice(
    name="disease",
    label="Disease",
    help="Sets Δ and the serial interval. A source brings its own.",
    default="",
    choices=tuple(
        (key, name if name.lower() == key else f"{name} ({key.capitalize()})")
        for key, disease in DISEASES.items()
        for name in [disease.name[0].upper() + disease.name[1:]]
    ),
)
AS_OF = Day(name="as_of", label="As of", help="Use no report after this day.")
RAW = Switch(
    name="raw", label="Raw counts", help="Use counts exactly as reported, as the papers do."
)
DELTA = Whole[int](
    name="delta",
    symbol="Δ",
    label="Delay",
    help="Days from infection to detection.",
    default=10,
    low=1,
    high=60,
)
THRESHOLD = Number[float](
    name="threshold",
    label="Alert threshold",
    help="An alert needs Γ above this.",
    default=1.0,
    low=1,
    high=2,
    step=0.05,
)
GAMMA = Number[float | None](
    name="gamma",
    symbol="γ",
    label="Daily rate",
    help="People that each holder infects in a day. Starts at the current estimate.",
    default=None,
    low=0,
    high=2,
    step=0.001,
)
GAMMA_FROM = Whole[int](
    name="gamma_from",
    label="New γ starts on day",
    help="Days after the as-of date. A change shows in the counts Δ days later.",
    default=0,
    low=-21,
    high=21,
)
INFECTION_RATE = Number[float | None](
    name="a",
    symbol="a",
    label="Infection rate",
    help="People that each ill person at large infects in a day.",
    default=None,
    low=INFECTION_RATES[0],
    high=INFECTION_RATES[1],
    step=0.001,
)
ISOLATION_RATE = Number[float | None](
    name="b",
    symbol="b",
    label="Isolation rate",
    help="Share of the ill at large who are isolated each day.",
    default=None,
    low=ISOLATION_RATES[0],
    high=ISOLATION_RATES[1],
    step=0.001,
)
LATENT = Whole[int](
    name="q",
    symbol="q",
    label="Latent period",
    help="Days from infection to being infectious.",
    default=7,
    low=LATENT_DAYS[0],
    high=LATENT_DAYS[1],
)
MODEL = Choice(
    name="model",
    label="Model",
    help="The calibrated forecast, the no-change baseline, or one of the papers' what-ifs.",
    default="default",
    choices=(
        ("default", "hitwatch forecast"),
        ("baseline", "No change"),
        ("hit", "HIT what-if"),
        ("recurrence", "Recurrence what-if"),
    ),
)
HISTORY = Switch(
    name="history", label="History", help="Give a row for each day, as it was known on that day."
)
SPAN = Choice(
    name="span",
    label="Period",
    help="How far back the charts go.",
    default="3m",
    choices=(("3m", "3 months"), ("6m", "6 months"), ("1y", "1 year"), ("all", "All")),
)
FROM = Day(name="from", label="First day shown", help="Set by zooming a chart.")
TO = Day(name="to", label="Last day shown", help="Set by zooming a chart.")
REVEAL = Switch(
    name="reveal",
    label="Reveal what happened",
    help="Draw the counts that were reported after the as-of date. No model sees them.",
)
