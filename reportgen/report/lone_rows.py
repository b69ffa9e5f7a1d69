"""Turns a table that has only one row into a list of labels and values.

An office's own templates write their cells as HTML too, so the table is read with an HTML parser.
"""

import math
from xml.etree.ElementTree import Element

from markupsafe import Markup

from reportgen.language.wording import NO_BREAK, NO_VALUE
from reportgen.report import markup

# A longer list is set in two columns.
_MOST_IN_ONE_COLUMN = 3


def as_list(content: Markup) -> Markup | None:
    """Return the content of a table as a list, or None unless it is a head with one row under it.

    A row of the class "finding" does not count: it is a comment, which is printed under the list.
    """
    table = markup.parse(f"<table>{content}</table>")
    head, rows = table.find(".//thead/tr"), table.findall(".//tbody/tr")
    comments = [row[0] for row in rows if markup.has_class(row, "finding")]
    if head is None or len(rows) - len(comments) != 1 or len(head) != len(rows[0]):
        return None
    pairs = [
        _pair(label, value)
        for label, value in zip(head, rows[0], strict=True)
        if markup.text_of(value) not in ("", NO_VALUE)
    ]
    columns, height = "single", len(pairs)
    if height > _MOST_IN_ONE_COLUMN:
        columns, height = "double", math.ceil(height / 2)
        pairs += ["<th></th><td></td>"] * (len(pairs) % 2)
    lines = "".join(f"<tr>{''.join(pairs[start::height])}</tr>" for start in range(height))
    notes = "".join(f"<p>{markup.inner_html(comment)}</p>" for comment in comments)
    return Markup(f'<table class="pairs {columns}">{lines}</table>{notes}')


def _pair(label: Element, value: Element) -> str:
    """Return the two cells. The unit moves to the number, and a bare symbol gets its meaning before it."""
    if (unit := label.find("span[@class='unit']")) is not None:
        label[:] = [child for child in label if child is not unit and child.tag != "br"]
        unit.attrib, unit.text, unit.tail = {}, f"{NO_BREAK}{unit.text or ''}", None
        end_of_first_line = [*(child.tag for child in value), "br"].index("br")
        value.insert(end_of_first_line, unit)
    meaning = Markup.escape(label.attrib["title"] + NO_BREAK) if "title" in label.attrib else ""
    return f"<th>{meaning}{markup.inner_html(label).strip()}</th>{markup.html_of(value).strip()}"
