"""Reads a contractor's logo, and refuses one that could not be printed."""

import re
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.parsers.expat import ExpatError

from reportgen.reading import bitmaps, limits
from reportgen.reading.drawings import bare_drawing
from reportgen.reading.files import Reader
from reportgen.reading.raw import Scalar, refuse

_OUTSIDE_REFERENCE = re.compile(
    rb"""(?:href\s*=\s*["']|url\(\s*["']?)(?!["']?\s*(?:#|data:))|@import|<!ENTITY"""
)


@dataclass(frozen=True)
class Logo:
    is_svg: bool
    content: bytes = field(repr=False)


def read_logo(reference: Scalar, reader: Reader) -> Logo:
    path, content = reader.follow(reference, limits.LOGO_BYTES)
    is_svg = path.suffix.lower() == ".svg"
    (_check_svg if is_svg else _check_raster)(content)
    return Logo(is_svg, content)


def _check_svg(content: bytes) -> None:
    if len(content) > limits.SVG_LOGO_BYTES:
        raise refuse("input.file-too-large", limit=limits.SVG_LOGO_BYTES / limits.MEGABYTE)
    if b"\0" in content or _OUTSIDE_REFERENCE.search(content):
        raise refuse("input.logo-refers-outside")
    from PIL.Image import DecompressionBombError

    try:
        is_drawing = ElementTree.fromstring(content).tag.endswith("svg") and bare_drawing(content)
    except (
        SyntaxError,
        ExpatError,
        LookupError,
        ValueError,
        OSError,
        RecursionError,
        DecompressionBombError,
    ):
        is_drawing = False
    if not is_drawing:
        raise refuse("input.bad-logo")


def _check_raster(content: bytes) -> None:
    import warnings

    from PIL import Image

    too_large = refuse("input.logo-too-large", limit=limits.LOGO_PIXELS // 1_000_000)
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            bitmaps.opened(content) as image,
        ):
            fits = image.width * image.height <= limits.LOGO_PIXELS
            if fits:
                image.load()
    except Image.DecompressionBombError as error:
        raise too_large from error
    except (OSError, SyntaxError, ValueError) as error:
        raise refuse("input.bad-logo") from error
    if not fits:
        raise too_large
