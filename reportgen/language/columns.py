"""Plain-text tables."""

from collections.abc import Sequence


def columns(rows: Sequence[Sequence[str]], indent: int = 0) -> list[str]:
    """Return the rows as lines of text, with their cells in left-aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [" " * indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
