"""Imports WeasyPrint, and tells a missing Pango from any other reason why that fails."""

import contextlib
import importlib
import io
import re
import sys
from types import ModuleType

from reportgen.messages import Message

# cffi uses these words for a library that is absent, for another processor, too old or not the one meant.
_NO_LIBRARY = re.compile(r"cannot load library|did not manage to locate a library|not found in library")
# An older Pango does load, but lacks a function that is needed halfway through the first page.
_OLDEST = 14400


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
