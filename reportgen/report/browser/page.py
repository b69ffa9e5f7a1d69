"""Prepares the dossier's HTML for a browser to print."""

from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import quote, unquote
from xml.etree.ElementTree import Element, SubElement

from reportgen.errors import RenderError
from reportgen.messages import Message
from reportgen.report import fonts, markup
from reportgen.report.browser import offline, styles
from reportgen.report.dossier import Dossier

_LEVELS = {"h2": 1, "h3": 2}


class Bookmark(NamedTuple):
    level: int
    label: str
    anchor: str


class PrintPage:
    """The dossier as a page that fetches nothing, with its bookmarks and document properties."""

    def __init__(self, dossier: Dossier, stand_ins: fonts.StandIns) -> None:
        root = _parsed(dossier, stand_ins)
        if stand_ins.lacking:
            # The dossier must now also say which characters the fonts lack.
            root = _parsed(dossier, stand_ins)
        self._root = root
        offline.disarm(root)
        if address := next(offline.outside_addresses(root), None):
            raise RenderError(Message("error.pdf", reason=address[:300]), dossier.words.language)
        self.title = markup.text_of(root.find("head/title"))
        self.about = {meta.get("name", ""): meta.get("content", "") for meta in root.iter("meta")}
        self.language = root.get("lang", dossier.words.language)
        links = (link for link in root.iter("a") if link.get("href", "").startswith("#"))
        self._links = [(link, unquote(link.attrib["href"][1:])) for link in links]
        self.bookmarks = _bookmarks(root)
        _restyle(root)

    def numbers(self, pages: Mapping[str, int]) -> list[int | None]:
        """Return the page number that each link prints, given the page of each anchor."""
        return [pages.get(anchor) for _, anchor in self._links]

    def html(self, pages: Mapping[str, int] | None) -> str:
        """Return the HTML with these page numbers. Without `pages`, a dummy number holds their place."""
        for link, anchor in self._links:
            if number := 1 if pages is None else pages.get(anchor):
                link.set("data-page", str(number))
            else:
                link.attrib.pop("data-page", None)
        return "<!DOCTYPE html>" + markup.html_of(self._root)


def _parsed(dossier: Dossier, stand_ins: fonts.StandIns) -> Element:
    html = dossier.html(for_print=True, remarks=stand_ins.remarks(in_print=True), by_browser=True)
    root = markup.parse(html)
    stand_ins.put_in(root)
    return root


def _bookmarks(root: Element) -> list[Bookmark]:
    """Return a bookmark for each heading, with a hidden link to it: a browser locates only link targets."""
    appendix = markup.with_class(root, "appendix")
    contents = None if appendix is None else markup.with_class(appendix, "contents")
    passed_over = set() if contents is None else set(contents.iter())
    headings = [element for element in root.iter() if element.tag in _LEVELS and element not in passed_over]
    marks = [
        Bookmark(
            _LEVELS[heading.tag],
            markup.text_of(heading),
            heading.attrib.setdefault("id", f"bookmark-{number}"),
        )
        for number, heading in enumerate(headings)
    ]
    for mark in marks:
        SubElement(next(root.iter("body"), root), "a", href=f"#{quote(mark.anchor)}", style="display: none")
    return marks


def _restyle(root: Element) -> None:
    texts = styles.running_texts(root)
    for sheet in root.iter("style"):
        sheet.text = styles.rewritten(sheet.text or "", texts)
    ours = Element("style")
    ours.text = styles.fixed_rules()
    policy = Element("meta", {"http-equiv": "Content-Security-Policy", "content": offline.POLICY})
    # The parser gives every page a head.
    next(root.iter("head"))[:0] = [Element("meta", charset="utf-8"), policy, ours]
