"""Smaller type for a client's part that would not otherwise keep to three pages after its cover.

Only laying the pages out would tell for sure, and that takes as long as making the PDF. So the height is
estimated from the HTML, in lines of the usual type.
"""

import math
import re

_BLOCK = re.compile(r"<(h2|h4|p|li|tr|dd|figcaption)\b([^>]*)>(.*?)</\1>", re.DOTALL)
# The letters that fit on a line, and the room around a block in lines.
_LETTERS = {"dd": 75, "tr": 110}
_FULL_LINE = 98
_AROUND = {"h2": 1.9, "h4": 0.7, "p": 0.3, "li": 0.1, "tr": 0.3, "dd": 0.3, "figcaption": 0.6}
# In points.
_LINE = 12.6
# Three pages hold 171 lines, of which page breaks waste some. The classes are in two-parts.css.
_MOST_LINES = {"": 144, "dense": 170}


def density(html: str, drawn: float) -> str:
    """`drawn` is the height of its drawings, in points."""
    lines = drawn / _LINE + sum(_lines(*block) for block in _BLOCK.findall(html))
    return next((name for name, most in _MOST_LINES.items() if lines <= most), "densest")


def _lines(tag: str, keys: str, inside: str) -> float:
    breaks = r"\n" if "free-text" in keys else r"<br>|<small>"
    pieces = (" ".join(re.sub(r"<[^>]*>", " ", it).split()) for it in re.split(breaks, inside))
    return _AROUND[tag] + sum(math.ceil(len(it) / _LETTERS.get(tag, _FULL_LINE)) for it in pieces)
