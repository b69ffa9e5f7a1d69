"""Reads a date as people type it, in Dutch or English. What could be another date is refused."""

import datetime
import re
from functools import partial

from babel.dates import get_month_names
from dateutil import parser

from reportgen.reading.raw import refuse

_TIME = re.compile(r"[t ]\d\d?:.*")
# The parser fills a missing part in from a default, so a date is whole if two defaults give the same.
_DEFAULTS = (datetime.datetime(2000, 1, 1), datetime.datetime(2004, 3, 3))


class _DateWords(parser.parserinfo):
    def __init__(self) -> None:
        dutch = [get_month_names(width, locale="nl") for width in ("wide", "abbreviated")]
        self.MONTHS = [
            (*english, *(names[month].rstrip(".") for names in dutch))
            for month, english in enumerate(self.MONTHS, 1)
        ]
        super().__init__()

    def convertyear(self, year: int, century_specified: bool = False) -> int:
        """Give a year of two digits its century, without looking at the clock as dateutil does."""
        return year if century_specified or year > 99 else year + (2000 if year < 70 else 1900)


def read_date(text: str, language: str) -> datetime.date:
    """Return the date. In English, one like 01/02/2026 is refused, since the month may come first."""
    words = re.findall(r"\d+|[^\W\d]+", _TIME.sub("", text.lower()))
    numbers = [word for word in words if word.isdecimal()] or [""]
    is_year_first = len(numbers[0]) in (4, 8)
    parse = partial(parser.parse, " ".join(words), _DateWords(), dayfirst=not is_year_first, fuzzy=True)
    try:
        (date,) = {parse(default=default).date() for default in _DEFAULTS}
    except (ValueError, OverflowError):
        raise refuse("input.not-a-date") from None
    # The parser makes a date of a slip such as 45-3-26 or 5-13-2026, by taking its parts in another order.
    year = numbers[0][:4] if is_year_first else numbers[-1]
    has_either_order = len(numbers) == 3 and not is_year_first
    is_month_first = has_either_order and int(numbers[0]) != date.day
    if year not in (f"{date.year:04}", f"{date:%y}") or (is_month_first and "/" not in text):
        raise refuse("input.not-a-date")
    if language == "en" and "/" in text and has_either_order and date.day <= 12 and date.day != date.month:
        raise refuse("input.two-dates")
    return date
