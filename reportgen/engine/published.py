"""Compares the values that a publication prints with the computed ones."""

import difflib
import re
from typing import Any

from reportgen.case.model import PublishedValue
from reportgen.errors import Unsolvable
from reportgen.reading.numbers import PLAIN
from reportgen.results.model import Comparison

_PATH = re.compile(r"[\w-]+(?:\.[\w-]+|\[[\w -]{1,60}\])*")


def look_up(document: Any, path: str) -> float:
    """Return the number at a path like `lines[0].steps[reynolds].value`.

    In a list, a word picks the first item with that id.
    """
    if not _PATH.fullmatch(path):
        raise Unsolvable("error.result-path")
    node = document
    for part in re.findall(r"[\w -]+", path):
        if isinstance(node, list):
            items = {str(index): item for index, item in enumerate(node)}
            named = (item for item in reversed(node) if isinstance(item, dict) and "id" in item)
            node = items | {item["id"]: item for item in named}
        if not isinstance(node, dict):
            raise Unsolvable("error.result-not-a-number")
        if part not in node:
            choices = difflib.get_close_matches(part, list(node), n=3) or list(node)[:12]
            raise Unsolvable("error.result-unknown", part=part, choices=choices or None)
        node = node[part]
    if isinstance(node, bool) or not isinstance(node, int | float):
        raise Unsolvable("error.result-not-a-number")
    return float(node)


def compare(entry: PublishedValue, document: dict[str, Any]) -> Comparison:
    computed, printed = look_up(document, entry.result), entry.printed
    corrected = None
    if (correction := entry.corrected) is not None:
        # A correction without a unit is in that of the printed value.
        corrected = printed.unit.to_si(correction) if correction.unit is PLAIN else float(correction)
    expected = float(printed) if corrected is None else corrected
    # A percentage is a share of the value, unless the value is a percentage itself.
    if entry.tolerance.unit.dimension == "fraction" and printed.unit.dimension != "fraction":
        tolerance = entry.tolerance * abs(expected)
    else:
        tolerance = entry.tolerance * (printed.unit.factor if entry.tolerance.unit is PLAIN else 1)
    agrees = abs(computed - expected) <= tolerance + 1e-12 * abs(expected)
    status = "agrees" if corrected is None else "erratum"
    return Comparison(
        result=entry.result,
        source=entry.source,
        printed=float(printed),
        corrected=corrected,
        computed=computed,
        tolerance=tolerance,
        status=status if agrees else "differs",
        entry=entry,
    )
