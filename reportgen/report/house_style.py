"""Prepares the contractor's colour and logo for the page."""

from reportgen.reading import bitmaps
from reportgen.reading.drawings import SVG, bare_drawing, data_url
from reportgen.reading.logo import Logo

DEFAULT_COLOUR = "#1f5c46"
# The luminance at which a colour has a contrast of 4.5 with white.
_LIGHTEST = 0.18
_LUMINANCE_WEIGHTS = (0.2126, 0.7152, 0.0722)


def readable(colour: str) -> str:
    """Return the colour, darkened if that is needed for text and lines on white."""
    channels = list(bytes.fromhex(colour[1:]))
    while _luminance(channels) > _LIGHTEST:
        channels = [int(value * 0.95) for value in channels]
    return "#" + bytes(channels).hex()


def _luminance(channels: list[int]) -> float:
    weighted = zip(_LUMINANCE_WEIGHTS, channels, strict=True)
    return float(sum(weight * (value / 255) ** 2.2 for weight, value in weighted))


def logo_url(logo: Logo) -> str:
    if logo.is_svg:
        return data_url(SVG, bare_drawing(logo.content))
    bitmap = bitmaps.bare(logo.content)
    if bitmap.format == "PNG" and len(bitmap.content) > bitmaps.BYTES:
        bitmap = bitmaps.as_jpeg(bitmaps.opened(bitmap.content))
    return data_url(bitmap.media_type, bitmap.content)
