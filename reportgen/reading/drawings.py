"""Reduces an SVG to what is drawn, without metadata, layer names, hidden layers or its editor's data."""

import base64
import re
from urllib.parse import unquote_to_bytes
from xml.dom import XML_NAMESPACE, XMLNS_NAMESPACE
from xml.dom.minidom import Attr, Element, Text, parseString

from reportgen.reading import bitmaps, limits

SVG = "image/svg+xml"
_SVG_NAMESPACE, _XLINK_NAMESPACE = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
_UNDRAWN_ELEMENTS = ("metadata", "title", "desc", "script", "foreignObject")
_UNDRAWN_ATTRIBUTES = re.compile(r"data-.*|aria-.*|on.*|title|base")
_DATA_URL = re.compile(r"\s*data:([^,]*),(.*)", re.DOTALL)
_HIDDEN = re.compile(r"display\s*:\s*none")
_CMYK = re.compile(r"(?P<fallback>#\w+ +)?device-cmyk\((?P<inks>[^()]*)\)")
# PDF/A limits how deep groups may nest in one drawing, but a translucent group counts as a new drawing.
_MAX_DEPTH, _NEARLY_OPAQUE = 8, "0.999"
# Embedded bitmaps are shrunk to each of these sizes in turn, in pixels, until the file is small enough.
_BITMAP_SIDES = (900, 600, 400, 250, 100)


def data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def data_in(url: str) -> tuple[str, bytes] | None:
    """Return the media type and the content of a `data:` URL, or None for any other URL."""
    if not (parts := _DATA_URL.fullmatch(url)):
        return None
    content = unquote_to_bytes(parts[2])
    is_base64 = parts[1].endswith(";base64")
    return parts[1].partition(";")[0], base64.b64decode(content + b"==") if is_base64 else content


def bare_drawing(content: bytes) -> bytes:
    """Return the SVG with only what is drawn. Reducing the result again gives the same bytes."""
    for side in _BITMAP_SIDES:
        root = parseString(content).documentElement
        assert root
        _strip(root)
        _remove_unused(root)
        for element in root.getElementsByTagName("*"):
            if element.localName in ("image", "feImage"):
                _strip_picture(element, side)
        drawing = root.toxml().encode()
        if len(drawing) <= limits.SVG_LOGO_BYTES:
            break
    return drawing


def _strip(element: Element, depth: int = 0) -> None:
    if element.localName == "g" and depth and not depth % _MAX_DEPTH and not element.hasAttribute("opacity"):
        element.setAttribute("opacity", _NEARLY_OPAQUE)
    for attribute in _attributes(element):
        if not _affects_drawing(attribute):
            element.removeAttribute(attribute.name)
        elif _CMYK.search(attribute.value):
            attribute.value = _CMYK.sub(_as_rgb, attribute.value)
    for child in list(element.childNodes):
        if isinstance(child, Text):
            if element.localName == "style":
                child.data = _CMYK.sub(_as_rgb, re.sub(r"/\*.*?\*/", "", child.data, flags=re.DOTALL))
        elif (
            isinstance(child, Element)
            and child.namespaceURI in (None, _SVG_NAMESPACE)
            and child.localName not in _UNDRAWN_ELEMENTS
        ):
            _strip(child, depth + 1)
        else:
            element.removeChild(child)


def _attributes(element: Element) -> list[Attr]:
    return [attribute for attribute in element.attributes.values() if isinstance(attribute, Attr)]


def _affects_drawing(attribute: Attr) -> bool:
    if attribute.namespaceURI == XMLNS_NAMESPACE:
        return attribute.value in (_SVG_NAMESPACE, _XLINK_NAMESPACE)
    is_standard = attribute.namespaceURI in (None, _XLINK_NAMESPACE, XML_NAMESPACE)
    return is_standard and not _UNDRAWN_ATTRIBUTES.fullmatch(attribute.name.rpartition(":")[2])


def _as_rgb(colour: re.Match[str]) -> str:
    """Return a CMYK colour as `#rrggbb`, since all colours of the PDF are sRGB."""
    if colour["fallback"]:
        return colour["fallback"].strip()
    shares = re.findall(r"([\d.]+)(%?)", colour["inks"])[:4]
    *inks, black = (min(float(number) / (100 if percent else 1), 1) for number, percent in shares)
    return "#" + bytes(round(255 * (1 - ink) * (1 - black)) for ink in inks).hex()


def _remove_unused(root: Element) -> None:
    """Remove the ids that nothing refers to, and then the hidden elements that hold no id."""
    elements = _subtree(root)
    texts = " ".join(map(_attribute_and_style_text, elements))
    used_ids = set(re.findall(r"#([^\s)'\";,{]+)", texts)) | set(re.findall(r"#([\w-]+)", texts))
    for element in elements:
        if element.hasAttribute("id") and element.getAttribute("id") not in used_ids:
            element.removeAttribute("id")
    hidden = list(filter(_is_never_shown, elements[1:]))
    for element in hidden:
        assert element.parentNode
        element.parentNode.removeChild(element)
    if hidden:
        # They may have held the last reference to something else.
        _remove_unused(root)


def _subtree(element: Element) -> list[Element]:
    return [element, *element.getElementsByTagName("*")]


def _is_never_shown(element: Element) -> bool:
    is_hidden = element.getAttribute("display") == "none" or _HIDDEN.search(element.getAttribute("style"))
    return bool(is_hidden) and not any(inner.hasAttribute("id") for inner in _subtree(element))


def _attribute_and_style_text(element: Element) -> str:
    texts = [attribute.value for attribute in _attributes(element)]
    if element.localName == "style":
        texts += (child.data for child in element.childNodes if isinstance(child, Text))
    return " ".join(texts)


def _strip_picture(image: Element, side: int) -> None:
    for link in _attributes(image):
        if link.localName != "href" or not (embedded := data_in(link.value)):
            continue
        media_type, content = embedded
        if media_type == SVG:
            link.value = data_url(SVG, bare_drawing(content))
            continue
        with bitmaps.opened(content) as original:
            if not image.hasAttribute("width") and not image.hasAttribute("height"):
                image.setAttribute("width", str(original.width))
                image.setAttribute("height", str(original.height))
        bitmap = bitmaps.bare(content, (side, side), on_white=False)
        link.value = data_url(bitmap.media_type, bitmap.content)
