"""Dates in Dutch and English spellings."""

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
    text = " ".join(text.lower().replace("–", "-").replace("‑", "-").split())
    text = _WEEKDAY.sub("", text)
    try:
        if match := _ISO.fullmatch(text):
            return datetime.date(*map(int, match.groups()))
        if match := _DAY_FIRST.fullmatch(text):
            day, month = int(match[1]), int(match[3])
            if language == "en" and match[2] == "/" and day != month and max(day, month) <= 12:
                raise LookupError
            return _date(match[4], *((day, month) if month > 12 and match[2] == "/" else (month, day)))
        return _with_month_name(text)
    except LookupError:
        raise refuse("input.two-dates") from None
    except (ValueError, OverflowError):
        raise refuse("input.not-a-date") from None


def _date(year: str, month: int, day: int) -> datetime.date:
    if len(year) not in (2, 4):
        raise ValueError(year)
    return datetime.date(int(year) + (0 if len(year) == 4 else 2000 if year < "70" else 1900), month, day)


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
