"""An SVG with only what is drawn: no notes, names of layers, hidden layers or data of its editor."""

import base64
import re
from collections.abc import Iterator
from urllib.parse import unquote_to_bytes
from xml.dom import XML_NAMESPACE, XMLNS_NAMESPACE, minidom

from reportgen.reading import bitmaps, limits

SVG = "image/svg+xml"
_SVG_NAMESPACE, _XLINK_NAMESPACE = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
_NOT_DRAWN = ("metadata", "title", "desc", "script", "foreignObject")
_NOTES = re.compile(r"data-.*|aria-.*|on.*|title|base")
_DATA_URL = re.compile(r"\s*data:([^,]*),(.*)", re.DOTALL)
_HIDDEN = re.compile(r"display\s*:\s*none")
_CMYK = re.compile(r"(?P<fallback>#\w+ +)?device-cmyk\((?P<inks>[^()]*)\)")
# PDF/A limits how deep the groups of one drawing nest. One that is not quite opaque is a drawing of its own.
_DEEPEST, _NEARLY_OPAQUE = 8, "0.999"
# The longest side of its bitmaps, tried in turn until the drawing is within its limit.
_SIDES = (900, 600, 400, 250, 100)


def data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def data_in(url: str) -> tuple[str, bytes] | None:
    """The media type and the content of a `data:` URL."""
    if not (parts := _DATA_URL.fullmatch(url)):
        return None
    content = unquote_to_bytes(parts[2])
    is_coded = parts[1].endswith(";base64")
    return parts[1].partition(";")[0], base64.b64decode(content + b"==") if is_coded else content


def bare_drawing(content: bytes) -> bytes:
    """It stays as it is when it goes in again."""
    for side in _SIDES:
        root = minidom.parseString(content).documentElement
        assert root
        _strip(root)
        while _without_unused(root):
            pass
        for image in root.getElementsByTagNameNS("*", "*"):
            _strip_picture(image, side)
        if len(drawing := root.toxml().encode()) <= limits.SVG_LOGO_BYTES:
            break
    return drawing


def _strip(element: minidom.Element, depth: int = 0) -> None:
    if element.localName == "g" and depth and not depth % _DEEPEST and not element.hasAttribute("opacity"):
        element.setAttribute("opacity", _NEARLY_OPAQUE)
    for name, attribute in _attributes(element):
        if attribute.namespaceURI == XMLNS_NAMESPACE:
            is_kept = attribute.value in (_SVG_NAMESPACE, _XLINK_NAMESPACE)
        else:
            is_known = attribute.namespaceURI in (None, _XLINK_NAMESPACE, XML_NAMESPACE)
            is_kept = is_known and not _NOTES.fullmatch(name.rpartition(":")[2])
        if not is_kept:
            element.removeAttribute(name)
        elif _CMYK.search(attribute.value):
            attribute.value = _CMYK.sub(_in_rgb, attribute.value)
    for child in list(element.childNodes):
        if isinstance(child, minidom.Text):
            if element.localName == "style":
                child.data = _CMYK.sub(_in_rgb, re.sub(r"/\*.*?\*/", "", child.data, flags=re.DOTALL))
        elif (
            isinstance(child, minidom.Element)
            and child.namespaceURI in (None, _SVG_NAMESPACE)
            and child.localName not in _NOT_DRAWN
        ):
            _strip(child, depth + 1)
        else:
            element.removeChild(child)


def _in_rgb(colour: re.Match[str]) -> str:
    """The PDF's colours are those of a screen."""
    if colour["fallback"]:
        return colour["fallback"].strip()
    shares = re.findall(r"([\d.]+)(%?)", colour["inks"])[:4]
    *inks, black = (min(float(number) / (100 if percent else 1), 1) for number, percent in shares)
    return "#" + bytes(round(255 * (1 - ink) * (1 - black)) for ink in inks).hex()


def _attributes(element: minidom.Element) -> list[tuple[str, minidom.Attr]]:
    return [(name, it) for name, _ in element.attributes.items() if (it := element.getAttributeNode(name))]


def _without_unused(root: minidom.Element) -> bool:
    """Takes out ids that nothing refers to, and hidden layers without one. Tells if there were such."""
    elements = [root, *root.getElementsByTagName("*")]
    texts = " ".join(text for it in elements for text in _references(it))
    used = set(re.findall(r"#([^\s)'\";,{]+)", texts)) | set(re.findall(r"#([\w-]+)", texts))
    for element in elements:
        if element.hasAttribute("id") and element.getAttribute("id") not in used:
            element.removeAttribute("id")
    hidden = [
        it
        for it in elements[1:]
        if (it.getAttribute("display") == "none" or _HIDDEN.search(it.getAttribute("style")))
        and not any(inner.hasAttribute("id") for inner in (it, *it.getElementsByTagName("*")))
    ]
    for element in hidden:
        assert element.parentNode
        element.parentNode.removeChild(element)
    return bool(hidden)


def _references(element: minidom.Element) -> Iterator[str]:
    yield from (value for _, value in element.attributes.items())
    if element.localName == "style":
        yield from (it.data for it in element.childNodes if isinstance(it, minidom.Text))


def _strip_picture(element: minidom.Element, side: int) -> None:
    for _, link in _attributes(element) if element.localName in ("image", "feImage") else ():
        if link.localName != "href" or not (data := data_in(link.value)):
            continue
        if data[0] == SVG:
            link.value = data_url(SVG, bare_drawing(data[1]))
            continue
        with bitmaps.opened(data[1]) as original:
            if original.width * original.height > limits.LOGO_PIXELS:
                raise ValueError("too many pixels")
            if not element.hasAttribute("width") and not element.hasAttribute("height"):
                element.setAttribute("width", str(original.width))
                element.setAttribute("height", str(original.height))
        bitmap = bitmaps.bare(data[1], (side, side), on_white=False)
        link.value = data_url(bitmap.media_type, bitmap.content)
