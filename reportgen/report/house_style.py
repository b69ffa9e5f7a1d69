"""The contractor's colour and logo, made fit for the page."""

import base64
import io

from reportgen.reading.logo import RASTER_FORMATS, Logo

DEFAULT_COLOUR = "#1f5c46"
# Sharp in print at the logo's size, and small enough to keep the HTML under a megabyte.
_LOGO_PIXELS = (900, 450)
_LOGO_BYTES = 200_000
# The luminance at which a colour has a contrast of 4.5 with white.
_LIGHTEST = 0.18


def readable(colour: str) -> str:
    """The colour, darkened where needed to serve for text and lines on white."""
    channels = list(bytes.fromhex(colour[1:]))
    while (
        sum(
            weight * (value / 255) ** 2.2
            for weight, value in zip((0.2126, 0.7152, 0.0722), channels, strict=True)
        )
        > _LIGHTEST
    ):
        channels = [int(value * 0.95) for value in channels]
    return "#" + bytes(channels).hex()


def data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def logo_url(logo: Logo) -> str:
    if logo.is_svg:
        return data_url("image/svg+xml", logo.content)
    from PIL import Image, ImageOps

    with Image.open(io.BytesIO(logo.content), formats=RASTER_FORMATS) as original:
        original.thumbnail((max(_LOGO_PIXELS),) * 2)
        picture = ImageOps.exif_transpose(original).convert("RGBA")
    picture.thumbnail(_LOGO_PIXELS)
    flat = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    flat.save(saved := io.BytesIO(), "PNG")
    if saved.tell() <= _LOGO_BYTES:
        return data_url("image/png", saved.getvalue())
    flat.save(saved := io.BytesIO(), "JPEG", quality=80)
    return data_url("image/jpeg", saved.getvalue())
