"""Applies a workbook's number format to a number: its percentage, its thousands and its unit."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from reportgen.reading.grid import Number

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]'
    r"|\[(?P<relation><>|[<>]=?|=) *(?P<bound>-?\d*\.?\d+)\]|\[[^\]]*\]|[_*].|(?P<symbol>General|.)",
    re.DOTALL,
)
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
# These suffixes stand for thousands or millions, so a cell that shows 1.5k still means 1500.
_MULTIPLE = re.compile(r"\b(?:[kKM]|dzd|mln|mio)\b\.?")


class _Section(NamedTuple):
    """One of the parts of a format that semicolons separate. It holds for values that meet its condition."""

    condition: tuple[str, float] | None
    scale: float
    is_percentage: bool
    shows_minus: bool
    text: str

    def holds_for(self, value: float) -> bool:
        return not self.condition or _RELATIONS[self.condition[0]](value, self.condition[1])


def as_formatted(value: float, code: str) -> Number:
    """Return the number that a cell shows, unrounded. Its `unit` is the text that is shown with it."""
    sections = _sections(code)
    section = next((section for section in sections if section.holds_for(value)), sections[0])
    scale = -section.scale if section.shows_minus and value > 0 else section.scale
    number = Number(repr(value) if scale == 1 else f"{value * scale:.15g}")
    if section.is_percentage:
        return Number(f"{number} %")
    number.unit = section.text
    return number


@lru_cache(maxsize=256)
def _sections(code: str) -> list[_Section]:
    tokens_by_section: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(code):
        if token["symbol"] == ";":
            tokens_by_section.append([])
        else:
            tokens_by_section[-1].append(token)
    return list(map(_section, tokens_by_section))


def _section(tokens: list[re.Match[str]]) -> _Section:
    condition, digits, text, shows_minus = None, "", "", False
    for token in tokens:
        if token["relation"]:
            condition = token["relation"], float(token["bound"])
        elif token["symbol"] in ("General", *"0#?.,%"):
            digits += token["symbol"]
        else:
            text += token["quoted"] or token["escaped"] or token["currency"] or token["symbol"] or ""
            if text.startswith("-") and not digits:
                shows_minus, text = True, text[1:]
    # Each comma behind the last digit divides by a thousand.
    plain = digits.replace("%", "")
    thousands = len(plain) - len(plain.rstrip(","))
    if thousands and _MULTIPLE.search(text):
        thousands, text = 0, _MULTIPLE.sub("", text)
    scale = 100.0 ** digits.count("%") / 1000**thousands
    return _Section(condition, scale, "%" in digits, shows_minus, text.strip())
