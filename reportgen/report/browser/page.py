"""Prepares the dossier's HTML for a browser. It can then fetch or run nothing, whatever own templates say."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote, unquote
from xml.etree.ElementTree import Element, SubElement

import tinycss2

from reportgen.errors import RenderError
from reportgen.messages import Message
from reportgen.reading.drawings import data_url
from reportgen.report import fonts, markup
from reportgen.report.dossier import Dossier

_LEVELS = {"h2": 1, "h3": 2}
_POLICY = (
    "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline' data:;"
    " base-uri 'none'; form-action 'none'"
)
# WeasyPrint does nothing with these either.
_IGNORED = ("script", "iframe", "frame", "frameset", "base", "audio", "video", "source", "template")
_WHOLE_LINK = re.compile(r"\s*(#|[a-z][a-z\d+.-]*:)", re.IGNORECASE)
_ADDRESSES = {"img": "src", "embed": "src", "object": "data", "link": "href", "image": "href", "use": "href"}
_FAMILIES = ("Dossier Sans", "Dossier Serif")
_RUNNING = ("title", "reference", "contractor")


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
        _disarm(root)
        if address := next(outside_addresses(root), None):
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
    marks = []
    for number, heading in enumerate(headings):
        anchor = heading.attrib.setdefault("id", f"bookmark-{number}")
        marks.append(Bookmark(_LEVELS[heading.tag], markup.text_of(heading), anchor))
        SubElement(next(root.iter("body"), root), "a", href=f"#{quote(anchor)}", style="display: none")
    return marks


def _restyle(root: Element) -> None:
    texts = _running_texts(root)
    for sheet in root.iter("style"):
        sheet.text = rewritten(sheet.text or "", texts)
    ours = Element("style")
    ours.text = _fixed_rules()
    policy = Element("meta", {"http-equiv": "Content-Security-Policy", "content": _POLICY})
    # The parser gives every page a head.
    next(root.iter("head"))[:0] = [Element("meta", charset="utf-8"), policy, ours]


def _disarm(root: Element) -> None:
    """Remove what the policy does not stop: redirects, and connections that are opened ahead."""
    for element in root.iter():
        is_hint = element.tag == "link" and element.get("rel", "").lower() != "stylesheet"
        if element.tag in _IGNORED or is_hint or (element.tag == "meta" and element.get("http-equiv")):
            tail = element.tail
            element.clear()
            element.tag, element.tail = "template", tail
        elif element.tag == "noscript":
            element.tag = "span"
        elif element.tag == "a" and not _WHOLE_LINK.match(element.get("href", "#")):
            # It would lead to the temporary folder.
            del element.attrib["href"]
        element.attrib.pop("srcset", None)


def outside_addresses(root: Element) -> Iterator[str]:
    """Yield the addresses of what the page uses but does not embed, which the PDF would silently lack."""
    for element in root.iter():
        named = [element.get(_ADDRESSES.get(element.tag, ""), "")]
        if css := element.text if element.tag == "style" else element.get("style"):
            named += _in_css(tinycss2.parse_component_value_list(css, skip_comments=True))
        for address in map(str.strip, named):
            if address and not address.lower().startswith(("data:", "#")):
                yield address


def _in_css(tokens: Iterable[Any], is_address: bool = False) -> Iterator[str]:
    for token in tokens:
        if token.type == "url" or (token.type == "string" and is_address):
            yield token.value
        elif token.type == "function":
            yield from _in_css(token.arguments, token.lower_name == "url")
        elif token.type.endswith("block"):
            yield from _in_css(token.content)
        if token.type != "whitespace":
            is_address = token.type == "at-keyword" and token.lower_value == "import"


def rewritten(css: str, texts: Mapping[str, str]) -> str:
    """Return the style sheet in the terms that a browser knows, with `texts` in the place of `string()`."""
    rules = "".join(_rewritten(tinycss2.parse_component_value_list(css), texts))
    # Parsing has undone the escapes, so a string could otherwise close the <style> element.
    return rules.replace("</", "<\\/")


def _rewritten(tokens: Iterable[Any], texts: Mapping[str, str], in_appendix: bool = False) -> Iterator[str]:
    follows_at_page = False
    for token in tokens:
        if token.type == "{} block":
            yield from ("{", *_rewritten(token.content, texts, in_appendix), "}")
            if follows_at_page:
                # A browser's heads and feet are fixed texts, so the appendix gets a named page of its own.
                yield from (" @page appendix {", *_rewritten(token.content, texts, in_appendix=True), "}")
        elif token.type == "function":
            yield _function(token, texts if in_appendix else {**texts, "part": ""})
        elif token.type == "string" and token.value in _FAMILIES:
            # Each face falls back on the other, before any font of the machine.
            yield ", ".join(f'"{family}"' for family in (token.value, *_FAMILIES))
        else:
            yield token.serialize()
        if token.type != "whitespace":
            follows_at_page = token.type == "at-keyword" and token.lower_value == "page"


def _function(token: Any, texts: Mapping[str, str]) -> str:
    names = [argument.value for argument in token.arguments if argument.type == "ident"]
    match token.lower_name, names:
        case "string", [name, *_]:
            return _as_string(texts.get(name, ""))
        case "target-counter", ["page"]:
            return "attr(data-page)"
        case "leader", _:
            # The dots are drawn by print.css.
            return ""
    return str(token.serialize())


@cache
def _fixed_rules() -> str:
    """Return the fonts and print.css. They go before the dossier's rules, so an office's own still win."""
    faces = fonts.FONT_FACES
    for address, file in fonts.font_files().items():
        faces = faces.replace(address, data_url("font/ttf", file.read_bytes()))
    return faces + Path(__file__).with_name("print.css").read_text("utf-8")


def _running_texts(root: Element) -> dict[str, str]:
    """Return the texts that `string-set` would give to the heads and feet of the pages."""
    appendix = markup.with_class(root, "appendix")
    part = "" if appendix is None else markup.text_of(markup.with_class(appendix, "part"))
    texts = {name: markup.text_of(markup.with_class(root, f"running-{name}")) for name in _RUNNING}
    return texts | {"part": part and f"{part} · "}


def _as_string(text: str) -> str:
    """Return a user's text as a CSS string, escaped so that it cannot end the string or the style sheet."""
    return '"' + "".join(char if char.isalnum() else f"\\{ord(char):06x}" for char in text) + '"'
