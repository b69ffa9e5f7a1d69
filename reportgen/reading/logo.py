"""Reads a contractor's logo, and refuses one that could not be printed."""

import re
import warnings
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.parsers.expat import ExpatError

from reportgen.reading import bitmaps, limits
from reportgen.reading.drawings import bare_drawing
from reportgen.reading.files import Reader, check_size
from reportgen.reading.raw import Scalar, refuse

_OUTSIDE_REFERENCE = re.compile(
    rb"""(?:href\s*=\s*["']|url\(\s*["']?)(?!["']?\s*(?:#|data:))|@import|<!ENTITY"""
)
_SVG_ERRORS = (SyntaxError, ExpatError, LookupError, ValueError, OSError, RecursionError)


@dataclass(frozen=True)
class Logo:
    is_svg: bool
    content: bytes = field(repr=False)


def read_logo(reference: Scalar, reader: Reader) -> Logo:
    path, content = reader.follow(reference, limits.LOGO_BYTES)
    is_svg = path.suffix.lower() == ".svg"
    (_check_svg if is_svg else _check_bitmap)(content)
    return Logo(is_svg, content)


def _check_svg(content: bytes) -> None:
    from PIL.Image import DecompressionBombError

    check_size(len(content), limits.SVG_LOGO_BYTES)
    if b"\0" in content or _OUTSIDE_REFERENCE.search(content):
        raise refuse("input.logo-refers-outside")
    try:
        if not ElementTree.fromstring(content).tag.endswith("svg"):
            raise ValueError("not an SVG")
        bare_drawing(content)
    except (*_SVG_ERRORS, DecompressionBombError) as error:
        raise refuse("input.bad-logo") from error


def _check_bitmap(content: bytes) -> None:
    from PIL.Image import DecompressionBombError

    try:
        with warnings.catch_warnings(action="ignore"), bitmaps.opened(content) as image:
            image.load()
    except DecompressionBombError as error:
        raise refuse("input.logo-too-large", limit=limits.LOGO_PIXELS // 1_000_000) from error
    except (OSError, SyntaxError, ValueError) as error:
        raise refuse("input.bad-logo") from error
