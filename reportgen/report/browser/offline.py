"""Keeps a page from fetching or running anything, whatever an office's own templates say."""

import re
from collections.abc import Iterable, Iterator
from typing import Any
from xml.etree.ElementTree import Element

import tinycss2

POLICY = (
    "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline' data:;"
    " base-uri 'none'; form-action 'none'"
)
# WeasyPrint does nothing with these either.
_IGNORED = ("script", "iframe", "frame", "frameset", "base", "audio", "video", "source", "template")
_WHOLE_LINK = re.compile(r"\s*(#|[a-z][a-z\d+.-]*:)", re.IGNORECASE)
_ADDRESSES = {"img": "src", "embed": "src", "object": "data", "link": "href", "image": "href", "use": "href"}


def disarm(root: Element) -> None:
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
        yield from (
            address
            for address in map(str.strip, named)
            if address and not address.lower().startswith(("data:", "#"))
        )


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
