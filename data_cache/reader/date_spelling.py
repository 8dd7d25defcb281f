"""The days that one cell can stand for."""

import re
from datetime import date, timedelta
from functools import cache, lru_cache

from data_cache.reader.text import unaccented

DAY_FIRST = "day-month-year"
MONTH_FIRST = "month-day-year"
YEAR_FIRST = "year-month-day"
NAMED_MONTH = "month names"
WEEK = "year and week"
MMWR_WEEK = "year and MMWR week"
MONTH = "year and month"
WHOLE_MONTH = "month and year"
QUARTER = "year and quarter"
YEAR = "years"
SERIAL = "Excel day numbers"
EPOCH = "Unix time"

# English, German, French, Spanish, Italian, Portuguese, Dutch, Nordic, Polish, Turkish,
# Indonesian and Russian. Any start of three letters or more that fits one month only is read.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari stycznia ocak января январь",
    "february februar fevrier febrero febbraio fevereiro februari lutego subat февраля февраль",
    "march marz maerz mrz mars marzo marco maart mrt marts marca mart maret марта",
    "april avril abril aprile kwietnia nisan апреля апрель",
    "may mai mayo maggio maio mei maj maja mayıs mayis мая май",
    "june juni juin junio giugno junho czerwca haziran июня июнь",
    "july juli juillet julio luglio julho lipca temmuz июля июль",
    "august aout agosto augustus augusti sierpnia agustos agustus августа",
    "september septembre septiembre settembre setembro wrzesnia eylul сентября сентябрь",
    "october oktober octobre octubre ottobre outubro pazdziernika ekim октября октябрь",
    "november novembre noviembre novembro listopada kasım kasim ноября ноябрь",
    "december dezember decembre diciembre dicembre dezembro desember grudnia aralık декабря",
)
_TIME = re.compile(
    r"(?:t|,? |_|:)(?:at |um )?\d{1,2}[:h]\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.? ?m\.?)?"
    r" ?(?:z|[a-z]{3,4})? ?(?:[-+]\d\d(?::?\d\d)?)?(?= \d{4}$|$)"
)
_WEEKDAY = r"(?:[^\W\d]{2,12}(?:-feira)?\.?,? )?"
_THREE_NUMBERS = re.compile(
    rf"(?:x|{_WEEKDAY})(\d{{1,4}}) ?([-/._ 年년]) ?(\d{{1,2}}) ?(?:\2|[月월]) ?(\d{{1,4}})"
    r"[.日일z]?(?: ?\(\w{1,9}\))?"
)
_WEEK_WORD = r"(?:[wsuv]|kw|se|wk|(?:epi ?)?week|woche|semaine|semana|vecka|viikko|u[gk]e)\.? ?"
_YEAR_WEEK = re.compile(
    rf"(?:[a-z]{{2,5}} )?(\d{{4}})[-_ /,]{{0,3}}{_WEEK_WORD}(\d{{1,2}})(?:-([1-7]))?"
)
_WEEK_YEAR = re.compile(rf"{_WEEK_WORD}(\d{{1,2}})(?:[-_ /,]{{1,3}}| of | de )(\d{{4}})")
_YEAR_NUMBER = re.compile(r"(\d{4})[-_/ ](\d{1,2})")
_YEAR_MONTH = re.compile(r"(\d{4}) ?[m年년] ?(\d{1,2}) ?[月월]?")
_MONTH_YEAR = re.compile(r"(\d{1,2}|[^\W\d_]{3,12})\.?(?:[-/ ,]{1,2}| de )(\d{4})")
_YEAR_MONTH_NAME = re.compile(r"(\d{4})[-/ ]([^\W\d_]{3,12})\.?")
_RANGE = re.compile(r" (?:-|to|bis|au|al?|t/m) | ?[~〜] ?|(?<=\d{4}-\d\d-\d\d)/")
_LONGEST_PERIOD = timedelta(31)
_EXCEL_ZERO = date(1899, 12, 30)
_UNIX_ZERO = date(1970, 1, 1)


@lru_cache(maxsize=8192)
def readings(cell: str) -> dict[str, date]:
    """Each way to read the cell as a day, by the name of the spelling. The time is dropped."""
    if not 5 <= len(cell) <= 60:
        return {}
    text = _TIME.sub("", unaccented(cell).replace("–", "-").replace("‐", "-"))
    if parts := _THREE_NUMBERS.fullmatch(text):
        first, _, second, third = parts.groups()
        found = {
            YEAR_FIRST: _day(first, second, third) if len(third) <= 2 else None,
            DAY_FIRST: _day(third, second, first) if len(first) <= 2 else None,
            MONTH_FIRST: _day(third, first, second) if len(first) <= 2 else None,
        }
    elif parts := _YEAR_WEEK.fullmatch(text):
        found = {WEEK: week_day(int(parts[1]), int(parts[2]), int(parts[3] or 7))}
    elif parts := _WEEK_YEAR.fullmatch(text):
        found = {WEEK: week_day(int(parts[2]), int(parts[1]))}
    elif parts := _YEAR_NUMBER.fullmatch(text):
        year, number = map(int, parts.groups())
        found = {WEEK: week_day(year, number), MONTH: month_end(year, number)}
    elif parts := _YEAR_MONTH.fullmatch(text) or _YEAR_MONTH_NAME.fullmatch(text):
        found = {WHOLE_MONTH: month_end(int(parts[1]), month_number(parts[2]))}
    elif parts := _MONTH_YEAR.fullmatch(text):
        found = {WHOLE_MONTH: month_end(int(parts[2]), month_number(parts[1]))}
    elif len(ends := _RANGE.split(text)) == 2 and (period := _period(*ends)):
        return period
    else:
        found = {NAMED_MONTH: _with_month_name(text)}
    return {spelling: day for spelling, day in found.items() if day}


def as_digits(cell: str) -> str:
    """A week such as 202046, from the `202,046` or `2.02046E+05` that a spreadsheet makes of it."""
    if re.fullmatch(r"(?i)\d\.\d{5,12}e\+?0?[57]", cell):
        return f"{float(cell):.0f}"
    return cell[:3] + cell[4:] if re.fullmatch(r"(19|20)\d[,. ]\d{3}", cell) else cell


def number_readings(cell: str) -> dict[str, date]:
    """The same for a bare number, which is a date only where the context says so."""
    parts = re.fullmatch(r"(\d{5,13})([.,]\d+)?", cell)
    digits = parts[1] if parts else ""
    found: dict[str, date | None] = {}
    if len(digits) == 5 and 20_000 < int(digits) < 70_000:
        found[SERIAL] = _EXCEL_ZERO + timedelta(int(digits))
    elif len(digits) == 6:
        found[WEEK] = week_day(int(digits[:4]), int(digits[4:]))
        found[MONTH] = month_end(int(digits[:4]), int(digits[4:]))
    elif len(digits) == 8:
        found[YEAR_FIRST] = _day(digits[:4], digits[4:6], digits[6:])
        found[DAY_FIRST] = _day(digits[4:], digits[2:4], digits[:2])
        found[MONTH_FIRST] = _day(digits[4:], digits[:2], digits[2:4])
    elif len(digits) in (10, 13):
        found[EPOCH] = _UNIX_ZERO + timedelta(int(digits[:10]) // 86_400)
    return {spelling: day for spelling, day in found.items() if day and 1900 <= day.year < 2100}


def week_day(year: int, week: int, weekday: int = 7) -> date | None:
    """A day of an ISO week, by default the Sunday on which its count is complete."""
    try:
        return date.fromisocalendar(year, week, weekday) if 1800 < year < 2200 else None
    except ValueError:
        return None


def mmwr_week_end(year: int, week: int) -> date | None:
    """The Saturday that ends a week of the US calendar, whose week 1 also holds 4 January."""
    if not (1800 < year < 2200 and 1 <= week <= 53):
        return None
    fourth = date(year, 1, 4)
    return fourth + timedelta(days=(5 - fourth.weekday()) % 7, weeks=week - 1)


def month_end(year: int, month: int) -> date | None:
    if not (1800 < year < 2200 and 1 <= month <= 12):
        return None
    return date(year + month // 12, month % 12 + 1, 1) - timedelta(1)


def year_and_week(cell: str) -> tuple[int, int] | None:
    """The numbers in a cell that can name a week, in whichever calendar."""
    text = unaccented(cell)
    if parts := _WEEK_YEAR.fullmatch(text):
        return int(parts[2]), int(parts[1])
    compact = re.fullmatch(r"(\d{4})(\d\d)(?:\.0)?", text)
    parts = _YEAR_WEEK.fullmatch(text) or _YEAR_NUMBER.fullmatch(text) or compact
    return (int(parts[1]), int(parts[2])) if parts else None


def month_number(text: str) -> int:
    """0 if it is no month's name or number."""
    return int(text) if text.isdecimal() else month_numbers().get(unaccented(text).rstrip("."), 0)


@cache
def month_numbers() -> dict[str, int]:
    months: dict[str, set[int]] = {}
    for number, names in enumerate(_MONTH_NAMES, start=1):
        for name in unaccented(names).split():
            for length in range(3, len(name) + 1):
                months.setdefault(name[:length], set()).add(number)
    return {start: min(numbers) for start, numbers in months.items() if len(numbers) == 1}


def _period(first: str, last: str) -> dict[str, date]:
    """A period given by its ends is dated on the last day, when its count is complete."""
    starts = readings(first)
    return {
        spelling: end
        for spelling, end in readings(last).items()
        if spelling in starts and timedelta(0) <= end - starts[spelling] <= _LONGEST_PERIOD
    }


def _with_month_name(text: str) -> date | None:
    numbers, names = re.findall(r"\d+", text), re.findall(r"[^\W\d_]+", text)
    # The last name wins, as "mar" before it is Tuesday in French, Spanish and Italian.
    months = [month_numbers()[name] for name in names if name in month_numbers()]
    if len(numbers) != 2 or not months or len(names) > 4:
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _day(year, str(months[-1]), day)


def _day(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        return None
