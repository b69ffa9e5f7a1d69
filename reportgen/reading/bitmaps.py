"""A bitmap as bare pixels in sRGB: upright, without the notes of camera or editor, and fit for PDF/A.

What comes out stays as it is when it goes in again, so that a dossier can be rebuilt from it.
"""

import io
import warnings
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from PIL.Image import Image

RASTER_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "BMP")
# Sharp in print at a logo's size, and small enough to keep the HTML under a megabyte.
PIXELS, BYTES = (900, 450), 200_000
_QUALITIES = (92, 80, 60, 40)
_JPEG_END = b"\xff\xd9"
# That of a JPEG without a thumbnail.
_JFIF_LENGTH = 14


class Bitmap(NamedTuple):
    format: str
    content: bytes

    @property
    def media_type(self) -> str:
        return f"image/{self.format.lower()}"


def opened(content: bytes) -> "Image":
    from PIL import Image

    with warnings.catch_warnings(action="ignore"):
        return Image.open(io.BytesIO(content), formats=RASTER_FORMATS)


def bare(content: bytes, most: tuple[int, int] = PIXELS, on_white: bool = True) -> Bitmap:
    """A JPEG stays one, and all else becomes a PNG."""
    from PIL import Image

    with opened(content) as original:
        if _is_bare_jpeg(original, content, most):
            return Bitmap("JPEG", content)
        is_jpeg = original.format in ("JPEG", "MPO")
        picture = _in_srgb(original, max(most))
    picture.thumbnail(most)
    if on_white or picture.getchannel("A").getextrema() == (255, 255):
        picture = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    else:
        # What was rubbed out keeps its colours under the mask.
        picture.paste((0, 0, 0, 0), mask=picture.getchannel("A").point(lambda alpha: 255 * (not alpha)))
    picture.info.clear()
    return as_jpeg(picture) if is_jpeg else saved(picture, "PNG")


def saved(picture: "Image", format: str, **options: object) -> Bitmap:
    picture.save(file := io.BytesIO(), format, **options)
    return Bitmap(format, file.getvalue())


def as_jpeg(picture: "Image") -> Bitmap:
    for quality in _QUALITIES:
        if len((bitmap := saved(picture, "JPEG", quality=quality)).content) <= BYTES:
            break
    return bitmap


def _is_bare_jpeg(image: "Image", content: bytes, most: tuple[int, int]) -> bool:
    segments = [(name, len(data)) for name, data in getattr(image, "applist", ())]
    return (
        (image.format, image.mode, segments) == ("JPEG", "RGB", [("APP0", _JFIF_LENGTH)])
        and image.width <= most[0]
        and image.height <= most[1]
        and content.find(_JPEG_END) + len(_JPEG_END) == len(content) <= BYTES
        and b"\xff\xfe" not in content
    )


def _in_srgb(image: "Image", longest: int) -> "Image":
    """With an alpha channel."""
    from PIL import ImageOps

    profile = image.info.get("icc_profile")
    image.draft(None, (2 * longest, 2 * longest))
    with warnings.catch_warnings(action="ignore"), suppress(SyntaxError, ValueError, TypeError):
        image = ImageOps.exif_transpose(image)
    picture = _of_16_bits(image) if image.mode.startswith("I") else image.convert("RGBA")
    if profile:
        # A profile that is damaged, or is for other channels, is passed over as a browser does.
        with suppress(ImportError, OSError, ValueError):
            coloured = _by_profile(image if image.mode == "CMYK" else picture, profile)
            coloured.putalpha(picture.getchannel("A"))
            return coloured
    return picture


def _of_16_bits(image: "Image") -> "Image":
    """Pillow would clip these greys to white."""
    import numpy as np
    from PIL import Image

    levels = np.asarray(image)
    alpha = np.where(levels == image.info.get("transparency", -1), 0, 255)
    return Image.fromarray(np.dstack([levels >> 8, alpha]).astype(np.uint8)).convert("RGBA")


def _by_profile(image: "Image", profile: bytes) -> "Image":
    from PIL import ImageCms

    own = ImageCms.ImageCmsProfile(io.BytesIO(profile))
    mode = {"CMYK": "CMYK", "GRAY": "L"}.get(own.profile.xcolor_space.strip(), "RGB")
    try:
        coloured = ImageCms.profileToProfile(
            image.convert(mode), own, ImageCms.createProfile("sRGB"), outputMode="RGB"
        )
    except ImageCms.PyCMSError as error:
        raise ValueError("unfit profile") from error
    assert coloured
    return coloured
