"""A table with only one row says it as a list of labels and values.

Whether a table has one row depends on the case, so this is done to its HTML, once for all tables. Users' text
in it is already escaped, and cannot pass for a tag.
"""

import re

from markupsafe import Markup

from reportgen.language.wording import NO_VALUE

_ROW = re.compile(r"<tr([^>]*)>(.*?)</tr>", re.DOTALL)
_CELL = re.compile(r"<t[hd]([^>]*)>(.*?)</t[hd]>", re.DOTALL)
_UNIT = re.compile(r'\s*<br><span class="unit">(.*?)</span>')
# A longer list is set in two columns.
_MOST_IN_ONE_COLUMN = 3


def as_list(table: Markup) -> Markup | None:
    """From what stands between <table> and </table>. None unless that is a head and one row under it.

    A row of the class "finding" only comments on the one above it.
    """
    head, _, body = str(table).partition("</thead>")
    rows = _ROW.findall(body)
    comments = [_CELL.findall(cells)[0][1] for keys, cells in rows if "finding" in keys]
    if len(rows) - len(comments) != 1:
        return None
    labels, values = _CELL.findall(head.partition("<tr>")[2]), _CELL.findall(rows[0][1])
    if len(labels) != len(values):
        return None
    pairs = [
        _pair(*label, *value)
        for label, value in zip(labels, values, strict=True)
        if re.sub(r"<[^>]*>", "", value[1]).strip() not in ("", NO_VALUE)
    ]
    down = len(pairs) if len(pairs) <= _MOST_IN_ONE_COLUMN else (len(pairs) + 1) // 2
    columns = "single" if down == len(pairs) else "double"
    pairs += ["<th></th><td></td>"] * (columns == "double" and len(pairs) % 2)
    lines = "".join(f"<tr>{''.join(pairs[start::down])}</tr>" for start in range(down))
    notes = "".join(f"<p>{it}</p>" for it in comments)
    return Markup(f'<table class="pairs {columns}">{lines}</table>{notes}')


def _pair(label_keys: str, label: str, keys: str, value: str) -> str:
    """There is room here for what a bare symbol means, and the unit goes with the number."""
    meaning, unit = re.search(r'title="(.*?)"', label_keys), _UNIT.search(label)
    label = "&nbsp;".join([*([meaning[1]] if meaning else []), _UNIT.sub("", label).strip()])
    if unit:
        number, *below = value.partition("<br>")
        value = "".join([number, f"<span>&nbsp;{unit[1]}</span>", *below])
    return f"<th>{label}</th><td{keys}>{value}</td>"
