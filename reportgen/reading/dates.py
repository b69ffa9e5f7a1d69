"""Reads dates in Dutch and English spellings."""

import datetime
import re

from reportgen.language.catalogues import LANGUAGES
from reportgen.reading.raw import refuse

_ISO = re.compile(r"(?=\d{8}|\d{4}\D\d\d?\D)(\d{4})[-/.]?(\d\d?)[-/.]?(\d\d?)(?:[t ]\d\d?:.*)?")
_WEEKDAY = re.compile(
    r"^(?:(?:ma|di|wo|do|vr|za|zo|mon|tue|wed|thu|fri|sat|sun)|[a-z]+(?:dag|day))[.,]? (?=\d)"
)
_DAY_FIRST = re.compile(r"(\d\d?) ?([-/.]) ?(\d\d?) ?[-/.] ?'?(\d{4}|\d\d)(?: \d\d?:.*)?")


def read_date(text: str, language: str) -> datetime.date:
    """Return the date. In English, one like 01/02/2026 is refused, since the month may come first."""
    text = " ".join(text.lower().replace("–", "-").replace("‑", "-").split())
    text = _WEEKDAY.sub("", text)
    try:
        if match := _ISO.fullmatch(text):
            return datetime.date(*map(int, match.groups()))
        if not (match := _DAY_FIRST.fullmatch(text)):
            return _with_month_name(text)
        day, has_slashes, month, year = int(match[1]), match[2] == "/", int(match[3]), match[4]
        if not (has_slashes and language == "en" and day != month and max(day, month) <= 12):
            return _date(year, day, month) if has_slashes and month > 12 else _date(year, month, day)
    except (ValueError, OverflowError):
        raise refuse("input.not-a-date") from None
    raise refuse("input.two-dates")


def _date(year: str, month: int, day: int) -> datetime.date:
    if len(year) not in (2, 4):
        raise ValueError(year)
    century = 0 if len(year) == 4 else 2000 if year < "70" else 1900
    return datetime.date(century + int(year), month, day)


def _with_month_name(text: str) -> datetime.date:
    from babel.dates import get_month_names

    months = {"sept": 9} | {
        name.lower().rstrip("."): number
        for language in LANGUAGES
        for width in ("wide", "abbreviated")
        for number, name in get_month_names(width, locale=language).items()
    }
    (month,) = (months[word] for word in re.findall(r"[^\W\d]+", text) if word in months)
    day, year = re.findall(r"\d+", text)
    return _date(year, month, int(day))
