"""A control for each of the reader's guesses. assets/61-uploads.js sends the form."""

import json
from collections.abc import Iterable, Sequence

from dash import dcc, html

from analysis.parameters import DISEASE, MEASURE
from analysis.subject import Subject
from analysis.uploads import LABELS, Description, RowChoice
from layouts.components import Children, attributes, explained

Choices = Sequence[tuple[str, str]]

# A table that is wide by date has thousands of columns, and those worth choosing come first.
_MOST_CHOICES = 400
_COUNTS = (
    ("daily", "New since the last report"),
    ("cumulative", "Cumulative totals"),
    ("rows", "One row for each case"),
    ("rate", "A rate or an index"),
)
_ALL_TOGETHER = ("none", "None: add all places up")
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


def corrections(description: Description, subject: Subject | None = None) -> html.Form:
    """`subject` is what the file was taken to be about, if it could be read."""
    seen = description.reading or description.refusal
    columns, sheets = (_named(seen.columns), _named(seen.sheets)) if seen else ((), ())
    indicators = _named(description.reading.indicators) if description.reading else ()
    menus: dict[str, Choices] = {
        "sheet": sheets if len(sheets) > 1 else (),
        "date_column": columns,
        "region_column": [_ALL_TOGETHER, *columns] if columns else (),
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
    if description.kept in ("counts", "table"):
        # Some settings need a column or a sheet that was not stored.
        text = "Upload it again with these settings"
        buttons.append(html.Button(text, type="submit", name="again", className="button"))
    fields += [_pattern(description), _year(description)]
    about = [*_topic(description, subject), _population(description), _incomplete(description)]
    filters = [_filter(n, each, description) for n, each in enumerate(seen.choices if seen else ())]
    groups = {"What it is about": about, LABELS["where"]: filters, "How to read it": fields}
    return html.Form(
        [
            *(
                html.Fieldset([html.Legend(title), html.Div(controls, className="fields")])
                for title, controls in groups.items()
                if controls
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
    menu = _select(f"correct-{option}", option, choices, chosen, found)
    return _field(option, LABELS[option], menu, description)


def _select(
    element_id: str, name: str, choices: Choices, chosen: str | None, found: str | None
) -> html.Select:
    """A menu whose first entry leaves the choice to the reader, and says what that `found`."""
    automatic = f"Automatic ({found})" if found and not chosen else "Automatic"
    entries = [
        html.Option(text, value=value, selected=value == chosen)
        for value, text in [("", automatic), *choices]
    ]
    return html.Select(entries, id=element_id, name=name)


def _topic(description: Description, subject: Subject | None) -> list[html.Div]:
    remarks = {DISEASE: "It sets Δ and the serial interval.", MEASURE: "The noun that pages use."}
    fields = []
    for parameter, remark in remarks.items():
        name, choices = parameter.name, parameter.choices
        chosen, found = getattr(description.topic, name), getattr(subject, name, None)
        found = dict(choices).get(found or "", found) or ("not stated" if subject else None)
        menu = _select(f"correct-{name}", name, choices, chosen, found)
        fields.append(_field(name, parameter.label, menu, description, remark))
    return fields


def _filter(number: int, choice: RowChoice, description: Description) -> html.Div:
    """The values of one column. An entry holds its conditions as JSON: there may be several."""

    def conditions(values: Iterable[str]) -> str:
        return json.dumps([f"{choice.column}={value}" for value in values])

    entries = {conditions([value]): value or "(empty)" for value in choice.values}
    in_use, chosen = ", ".join(choice.chosen), None
    named = (each.casefold() for each in description.options.where)
    if any(each.startswith(f"{choice.column.casefold()}=") for each in named):
        chosen = conditions(choice.chosen)
        entries.setdefault(chosen, in_use)
    element_id = f"correct-where-{number}"
    menu = _select(element_id, "where", list(entries.items()), chosen, in_use or "all")
    return _field("where", choice.column, menu, description, element_id=element_id)


def _whole_number(option: str, remark: str, description: Description) -> html.Div:
    value = getattr(description.options, option)
    text = "" if value is None else str(value)
    box = dcc.Input(id=f"correct-{option}", name=option, inputMode="numeric", value=text)
    return _field(option, LABELS[option], box, description, remark)


def _year(description: Description) -> html.Div:
    return _whole_number("year", "For dates without one: the year of the earliest.", description)


def _incomplete(description: Description) -> html.Div:
    remark = "Optional. So many of the newest days still wait for late reports."
    return _whole_number("incomplete_days", remark, description)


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
    option: str,
    label: str,
    control: Children,
    description: Description,
    remark: str = "",
    element_id: str = "",
) -> html.Div:
    settles = description.refusal is not None and description.refusal.option == option
    text = [label, html.Strong(" – set this") if settles else None]
    return html.Div(
        [
            html.Label(text, htmlFor=element_id or f"correct-{option}", className="label"),
            control,
            explained(remark) if remark else None,
        ],
        className="field",
        **attributes(data_settles="" if settles else None),
    )
