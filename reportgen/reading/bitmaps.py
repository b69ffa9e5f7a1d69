"""Reduces a bitmap to its pixels: in sRGB, upright, without metadata, and fit for PDF/A.

Reducing the result again gives the same bytes, so a dossier can be rebuilt from its attachments.
"""

import io
import warnings
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from reportgen.reading import limits

if TYPE_CHECKING:
    from PIL.Image import Image

_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "BMP")
# This is sharp in print at a logo's size, and small enough to keep the HTML under a megabyte.
PIXELS, BYTES = (900, 450), 200_000
_JPEG_QUALITIES = (92, 80, 60, 40)
_JPEG_END, _JPEG_COMMENT = b"\xff\xd9", b"\xff\xfe"
# The name and length of the only header segment of a JPEG that has no metadata or thumbnail.
_JFIF_SEGMENT = ("APP0", 14)


class Bitmap(NamedTuple):
    format: str
    content: bytes

    @property
    def media_type(self) -> str:
        return f"image/{self.format.lower()}"


def opened(content: bytes) -> "Image":
    from PIL import Image

    with warnings.catch_warnings(action="ignore"):
        image = Image.open(io.BytesIO(content), formats=_FORMATS)
    if image.width * image.height > limits.LOGO_PIXELS:
        raise Image.DecompressionBombError
    return image


def bare(content: bytes, max_size: tuple[int, int] = PIXELS, on_white: bool = True) -> Bitmap:
    """Return the picture without metadata, within `max_size` pixels. All but a JPEG becomes a PNG."""
    from PIL import Image

    with opened(content) as original:
        if _is_bare_jpeg(original, content, max_size):
            return Bitmap("JPEG", content)
        is_jpeg = original.format in ("JPEG", "MPO")
        picture = _upright_rgba(original, max(max_size))
    picture.thumbnail(max_size)
    if on_white or picture.getchannel("A").getextrema() == (255, 255):
        picture = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    else:
        # Erased pixels would otherwise keep their colours behind the mask.
        picture.paste((0, 0, 0, 0), mask=picture.getchannel("A").point(lambda alpha: 255 * (not alpha)))
    picture.info.clear()
    return as_jpeg(picture) if is_jpeg else saved(picture, "PNG")


def saved(picture: "Image", format: str, **options: object) -> Bitmap:
    picture.save(file := io.BytesIO(), format, **options)
    return Bitmap(format, file.getvalue())


def as_jpeg(picture: "Image") -> Bitmap:
    """Return the picture at the best quality that fits in `BYTES`, or else at the lowest."""
    for quality in _JPEG_QUALITIES:
        bitmap = saved(picture, "JPEG", quality=quality)
        if len(bitmap.content) <= BYTES:
            break
    return bitmap


def _is_bare_jpeg(image: "Image", content: bytes, max_size: tuple[int, int]) -> bool:
    segments = [(name, len(data)) for name, data in getattr(image, "applist", ())]
    return (
        (image.format, image.mode, segments) == ("JPEG", "RGB", [_JFIF_SEGMENT])
        and image.width <= max_size[0]
        and image.height <= max_size[1]
        and content.find(_JPEG_END) + len(_JPEG_END) == len(content) <= BYTES
        and _JPEG_COMMENT not in content
    )


def _upright_rgba(image: "Image", longest_side: int) -> "Image":
    from PIL import ImageOps

    profile = image.info.get("icc_profile")
    image.draft(None, (2 * longest_side, 2 * longest_side))
    with warnings.catch_warnings(action="ignore"), suppress(SyntaxError, ValueError, TypeError):
        image = ImageOps.exif_transpose(image)
    picture = _from_16_bit_grey(image) if image.mode.startswith("I") else image.convert("RGBA")
    # A profile that is damaged, or is for other channels, is ignored, as browsers do.
    with suppress(ImportError, OSError, ValueError):
        if profile and (converted := _to_srgb(image if image.mode == "CMYK" else picture, profile)):
            converted.putalpha(picture.getchannel("A"))
            return converted
    return picture


def _from_16_bit_grey(image: "Image") -> "Image":
    """Return the image as 8-bit RGBA. Pillow's own conversion would clip the greys to white."""
    import numpy as np
    from PIL import Image

    levels = np.asarray(image)
    alpha = np.where(levels == image.info.get("transparency", -1), 0, 255)
    return Image.fromarray(np.dstack([levels >> 8, alpha]).astype(np.uint8)).convert("RGBA")


def _to_srgb(image: "Image", profile: bytes) -> "Image | None":
    from PIL import ImageCms

    source, srgb = ImageCms.ImageCmsProfile(io.BytesIO(profile)), ImageCms.createProfile("sRGB")
    mode = {"CMYK": "CMYK", "GRAY": "L"}.get(source.profile.xcolor_space.strip(), "RGB")
    with suppress(ImageCms.PyCMSError):
        return ImageCms.profileToProfile(image.convert(mode), source, srgb, outputMode="RGB")
    return None
