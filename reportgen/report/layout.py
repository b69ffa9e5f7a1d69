"""Adapts the layout to what was printed. It reads the HTML, as own templates may have written any of it."""

import math
from xml.etree.ElementTree import Element

from markupsafe import Markup

from reportgen.language.wording import NO_BREAK, NO_VALUE
from reportgen.report import markup

# A longer list is set in two columns.
_MOST_IN_ONE_COLUMN = 3
# This many letters fit on a line of these blocks, and on a line of any other.
_LETTERS, _FULL_LINE = {"dd": 75, "tr": 110}, 98
# The margins of each kind of block take this many lines.
_MARGINS = {"h2": 1.9, "h4": 0.7, "p": 0.3, "li": 0.1, "tr": 0.3, "dd": 0.3, "figcaption": 0.6}
_POINTS_PER_LINE = 12.6
# Three pages hold 171 lines, of which page breaks waste some. The classes are in two-parts.css.
_MOST_LINES = {"": 144, "dense": 170}
# A quotation has room for this many lines on its first page, under the letterhead, and on its second.
_FIRST_PAGE, _SECOND_PAGE = 50, 63
_MOST_LINES_OF_LETTER = {"": 108, "dense": 124}


def as_list(content: Markup) -> Markup | None:
    """Return the content of a table as a list, or None unless it is a head with one row under it.

    A row of the class "finding" does not count: it is a comment, which is printed under the list.
    """
    table = markup.parse(f"<table>{content}</table>")
    head, rows = table.find(".//thead/tr"), table.findall(".//tbody/tr")
    comments = [row[0] for row in rows if markup.has_class(row, "finding")]
    if head is None or len(rows) - len(comments) != 1 or len(head) != len(rows[0]):
        return None
    cells = zip(head, rows[0], strict=True)
    pairs = [_pair(label, value) for label, value in cells if markup.text_of(value) not in ("", NO_VALUE)]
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


def density(html: str, drawn: float) -> str:
    """Return the CSS class that sets the type size. `drawn` is the height of the drawings, in points.

    Type gets smaller if the client's part would take over three pages after its cover. Only a layout would
    tell for sure, and that takes as long as making the PDF, so the height is estimated, in usual lines.
    """
    return _size_for(drawn / _POINTS_PER_LINE + _height(markup.parse(html)), _MOST_LINES)


def quotation_layout(design: str, price: str, drawn: float) -> str:
    """Return the class in letter.css that keeps a quotation to two pages, as far as small type can.

    If each of its two parts fits a page, the price stays together with the signature.
    """
    first, second = drawn / _POINTS_PER_LINE + _height(markup.parse(design)), _height(markup.parse(price))
    is_roomy = first <= _FIRST_PAGE and second <= _SECOND_PAGE
    return "roomy" if is_roomy else _size_for(first + second, _MOST_LINES_OF_LETTER)


def _size_for(lines: float, most_lines: dict[str, int]) -> str:
    return next((name for name, most in most_lines.items() if lines <= most), "densest")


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
        text = element.text or ""
        lines[-1] += text if element is block else f" {text} {element.tail or ''}"
    return lines
