"""A control for each of the reader's guesses. assets/61-uploads.js sends the form."""

from collections.abc import Iterable, Sequence

from dash import dcc, html

from analysis.uploads import LABELS, Description
from layouts.components import Children, attributes, explained

Choices = Sequence[tuple[str, str]]

# A table that is wide by date has thousands of columns, and those worth choosing come first.
_MOST_CHOICES = 400
_COUNTS = (("daily", "Daily: new since the last report"), ("cumulative", "Cumulative totals"))
_DATE_ORDERS = (("day-first", "Day first: 31/12/2024"), ("month-first", "Month first: 12/31/2024"))
_MARKS = ((".", "Point: 1,234.5"), (",", "Comma: 1.234,5"))
_ENCODINGS = (
    ("utf-8", "UTF-8"),
    ("utf-16", "UTF-16"),
    ("cp1252", "Western European"),
    ("mac_roman", "Western European (Mac)"),
    ("cp850", "Western European (DOS)"),
    ("cp1250", "Central European"),
    ("iso8859_2", "Central European (ISO)"),
    ("cp1257", "Baltic"),
    ("cp1251", "Cyrillic"),
    ("cp1253", "Greek"),
    ("cp1254", "Turkish"),
    ("cp1255", "Hebrew"),
    ("cp1256", "Arabic"),
    ("cp874", "Thai"),
    ("cp1258", "Vietnamese"),
    ("cp932", "Japanese"),
    ("gb18030", "Simplified Chinese"),
    ("big5", "Traditional Chinese"),
    ("cp949", "Korean"),
)


def corrections(description: Description) -> html.Form:
    seen = description.reading or description.refusal
    columns, sheets = (_named(seen.columns), _named(seen.sheets)) if seen else ((), ())
    indicators = _named(description.reading.indicators) if description.reading else ()
    menus: dict[str, Choices] = {
        "sheet": sheets if len(sheets) > 1 else (),
        "date_column": columns,
        "region_column": columns,
        "cases_column": [*indicators, *columns],
        "counts": _COUNTS,
        "date_format": _DATE_ORDERS,
        "decimal": _MARKS,
        "encoding": _ENCODINGS,
    }
    fields = [
        _menu(option, choices, description)
        for option, choices in menus.items()
        if choices or getattr(description.options, option)
    ]
    buttons = [
        html.Button("Read it again", type="submit", className="button primary"),
        html.Button("Undo my corrections", type="submit", name="undo", className="button"),
    ]
    return html.Form(
        [
            html.Div(
                [*fields, _pattern(description), _population(description)], className="fields"
            ),
            html.Div(buttons, className="actions"),
            html.Div(id="correction-status", role="status"),
        ],
        id="corrections",
        className="stack",
    )


def _named(names: Iterable[str]) -> Choices:
    return [(name, name) for name in dict.fromkeys(names)][:_MOST_CHOICES]


def _menu(option: str, choices: Choices, description: Description) -> html.Div:
    chosen = getattr(description.options, option)
    if chosen and chosen not in dict(choices):
        choices = [*choices, (chosen, chosen)]
    # The reading's fields have the names of the options that override them.
    found = getattr(description.reading, option.replace("date_format", "date_order"), None)
    found = {".": "point", ",": "comma"}.get(found or "", found)
    automatic = f"Automatic ({found})" if found and not chosen else "Automatic"
    entries = [
        html.Option(text, value=value, selected=value == chosen)
        for value, text in [("", automatic), *choices]
    ]
    menu = html.Select(entries, id=f"correct-{option}", name=option)
    return _field(option, LABELS[option], menu, description)


def _pattern(description: Description) -> html.Div:
    box = dcc.Input(id="correct-pattern", name="date_format", placeholder="%d/%m/%Y", value="")
    remark = "For unusual dates. Overrides “Date format”."
    return _field("pattern", "Date pattern", box, description, remark)


def _population(description: Description) -> html.Div:
    people, reading = description.options.population, description.reading
    several = reading is not None and reading.regions > 1
    box = dcc.Input(
        id="correct-population",
        name="population",
        inputMode="numeric",
        value=f"{people:.0f}" if people else "",
        disabled=several,
    )
    remark = (
        "For several regions, give the file a column named population."
        if several
        else "Optional. It allows rates per head and the ISPS model."
    )
    return _field("population", LABELS["population"], box, description, remark)


def _field(
    option: str, label: str, control: Children, description: Description, remark: str = ""
) -> html.Div:
    settles = description.refusal is not None and description.refusal.option == option
    text = [label, html.Strong(" – set this") if settles else None]
    return html.Div(
        [
            html.Label(text, htmlFor=f"correct-{option}", className="label"),
            control,
            explained(remark) if remark else None,
        ],
        className="field",
        **attributes(data_settles="" if settles else None),
    )
