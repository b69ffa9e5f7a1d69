"""Plain text for a terminal: tables, and ASCII for the signs that its encoding lacks."""

import re
import unicodedata
from collections.abc import Sequence

_SIGNS = {
    **dict.fromkeys("−–", "-"),
    **dict.fromkeys("·⋅", "*"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("‘’′", "'"),
    **dict.fromkeys("µμ", "u"),
    **dict.fromkeys("°˚", "deg"),
    "×": "x",
    "→": "->",
    "≤": "<=",
    "≥": ">=",
    "±": "+/-",
    "€": "EUR",
    "‰": "o/oo",
    "λ": "lambda",
}
_RAISED = re.compile("[⁺⁻⁰¹²³⁴-⁹ⁿ]+")
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")


def columns(rows: Sequence[Sequence[str]], indent: int = 0) -> list[str]:
    """Return the rows as lines of text, with their cells in left-aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [" " * indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def spelled_out(error: UnicodeError) -> tuple[str, int]:
    """Return ASCII for what a codec cannot encode. An exponent is taken whole: `s⁻¹` gives `s^-1`."""
    assert isinstance(error, UnicodeEncodeError)
    if raised := _RAISED.match(error.object, error.start):
        return "^" + "".join(map(_plain, unicodedata.normalize("NFKD", raised[0]))), raised.end()
    return _plain(error.object[error.start]), error.start + 1


def _plain(sign: str) -> str:
    if sign in _SIGNS:
        return _SIGNS[sign]
    if greek := _GREEK.fullmatch(unicodedata.name(sign, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    bare = "".join(char for char in unicodedata.normalize("NFKD", sign) if unicodedata.category(char) != "Mn")
    # A stroke through a sign is no accent: it turns the meaning round.
    is_alike = bare and bare.isascii() and unicodedata.category(sign) != "Sm"
    return bare if is_alike else sign.encode("ascii", "backslashreplace").decode()
