"""Chooses smaller type for a client's part that would otherwise take over three pages after its cover.

Only a layout would tell for sure, and that takes as long as making the PDF. So the height is estimated, in
lines of the usual type. The estimate reads the HTML, because own templates may have written any of it.
"""

import math
from xml.etree.ElementTree import Element

from reportgen.report import markup

# This many letters fit on a line of these blocks, and on a line of any other.
_LETTERS, _FULL_LINE = {"dd": 75, "tr": 110}, 98
# The margins of each kind of block take this many lines.
_MARGINS = {"h2": 1.9, "h4": 0.7, "p": 0.3, "li": 0.1, "tr": 0.3, "dd": 0.3, "figcaption": 0.6}
_POINTS_PER_LINE = 12.6
# Three pages hold 171 lines, of which page breaks waste some. The classes are in two-parts.css.
_MOST_LINES = {"": 144, "dense": 170}


def density(html: str, drawn: float) -> str:
    """Return the CSS class that sets the type size. `drawn` is the height of the drawings, in points."""
    lines = drawn / _POINTS_PER_LINE + _height(markup.parse(html))
    return next((name for name, most in _MOST_LINES.items() if lines <= most), "densest")


def _height(element: Element) -> float:
    if element.tag not in _MARGINS:
        return sum(map(_height, element))
    letters = _LETTERS.get(element.tag, _FULL_LINE)
    lengths = (len(" ".join(line.split())) for line in _lines(element))
    return _MARGINS[element.tag] + sum(math.ceil(length / letters) for length in lengths)


def _lines(block: Element) -> list[str]:
    """Return the text of a block, split where a new line is forced."""
    if markup.has_class(block, "free-text"):
        return "".join(block.itertext()).split("\n")
    lines = [""]
    for element in block.iter():
        if element.tag in ("br", "small"):
            lines.append("")
        lines[-1] += (
            f" {element.text or ''} {element.tail or ''}" if element is not block else block.text or ""
        )
    return lines
