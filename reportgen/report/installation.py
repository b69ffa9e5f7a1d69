"""What is installed here: the templates, and WeasyPrint with Pango."""

import contextlib
import importlib
import io
import re
import sys
from pathlib import Path
from types import ModuleType

from reportgen.messages import Message

PACKAGE = Path(__file__).parent.parent
# cffi uses these words for a library that is absent, for another processor, too old or not the one meant.
_NO_LIBRARY = re.compile(r"cannot load library|did not manage to locate a library|not found in library")
# An older Pango does load, but lacks a function that is needed halfway through the first page.
_OLDEST = 14400


def shipped_templates() -> Path:
    """Return their folder, which is inside the package once installed and beside it in a checkout."""
    inside = PACKAGE / "templates"
    return inside if inside.is_dir() else PACKAGE.parent / "templates"


def import_weasyprint() -> ModuleType | Exception | None:
    """Return WeasyPrint, None if there is no usable Pango, or the error if anything else is wrong."""
    try:
        # Without Pango the import prints advice of its own.
        with contextlib.redirect_stdout(io.StringIO()):
            weasyprint = importlib.import_module("weasyprint")
        return weasyprint if weasyprint.text.ffi.pango.pango_version() >= _OLDEST else None
    except Exception as error:
        is_pangos = isinstance(error, OSError | AttributeError) and _NO_LIBRARY.search(str(error))
        return None if is_pangos else error


def how_to_install() -> Message:
    """Say how to install Pango on this system."""
    codes = {"win32": "pdf.pango.windows", "darwin": "pdf.pango.macos"}
    return Message(codes.get(sys.platform, "pdf.pango.linux"))
