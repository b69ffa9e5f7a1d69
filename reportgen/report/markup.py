"""Reads and writes HTML, for the few steps that must look at what a template printed."""

from html import escape
from xml.etree.ElementTree import Element, tostring

import tinyhtml5


def parse(html: str) -> Element:
    """Return the root of the page, without namespaces. A fragment is put in the body of a page."""
    root: Element = tinyhtml5.parse(html, namespace_html_elements=False)
    for element in root.iter():
        if isinstance(element.tag, str):
            element.tag = element.tag.rpartition("}")[2]
            element.attrib = {name.rpartition("}")[2]: value for name, value in element.items()}
        else:
            # This is a comment, which would count as text.
            element.text = ""
    return root


def html_of(element: Element) -> str:
    """Return the element with its tags, and the text that follows it."""
    return tostring(element, encoding="unicode", method="html")


def inner_html(element: Element) -> str:
    return escape(element.text or "") + "".join(map(html_of, element))


def text_of(element: Element | None) -> str:
    return "" if element is None else " ".join("".join(element.itertext()).split())


def has_class(element: Element, name: str) -> bool:
    return name in element.get("class", "").split()


def with_class(within: Element, name: str) -> Element | None:
    return next((element for element in within.iter() if has_class(element, name)), None)
