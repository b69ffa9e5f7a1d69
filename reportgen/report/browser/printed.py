"""Reads the PDF that a browser printed, and gives it the bookmarks and properties that it lacks."""

import io
import re
from typing import Any
from urllib.parse import unquote

import pypdf
from pypdf.generic import Fit, NameObject, TextStringObject

from reportgen.report.browser.page import PrintPage
from reportgen.report.browser.run import BrowserFailed
from reportgen.report.pdfa import LONGEST_LABEL

# This is the first version of Chromium that prints in the margins of a page.
_WITH_MARGINS = 131
_PROPERTIES = {"/Author": "author", "/Subject": "description", "/Creator": "generator"}


class Printed:
    """A PDF from a browser. `pages` has the page of each anchor, counted from 1."""

    def __init__(self, content: bytes) -> None:
        try:
            self._pdf = pdf = pypdf.PdfReader(io.BytesIO(content))
            self._places = {
                unquote(name.lstrip("/")): place for name, place in pdf.named_destinations.items()
            }
            numbers = {name: pdf.get_destination_page_number(place) for name, place in self._places.items()}
            self._producer = str((pdf.metadata and pdf.metadata.producer) or "")
        except pypdf.errors.PyPdfError as error:
            raise BrowserFailed(str(error)) from error
        self.pages = {name: number + 1 for name, number in numbers.items() if number is not None}

    @property
    def lacks_margins(self) -> bool:
        version = re.search(r"Skia/PDF m(\d+)", self._producer)
        return bool(version and int(version[1]) < _WITH_MARGINS)

    def finished(self, page: PrintPage, browser: str) -> bytes:
        pdf = pypdf.PdfWriter(clone_from=self._pdf)
        pdf.pdf_header = self._pdf.pdf_header
        # This drops the time of printing, so that the same case gives the same bytes.
        pdf.metadata = None
        about = {key: page.about.get(name) for key, name in _PROPERTIES.items()}
        date = re.sub(r"\D", "", page.about.get("dcterms.created", ""))[:8]
        about |= {
            "/Title": page.title,
            "/Producer": f"{browser} ({self._producer})",
            "/CreationDate": date and f"D:{date}",
        }
        pdf.metadata = {key: text[:LONGEST_LABEL] for key, text in about.items() if text}
        pdf.root_object[NameObject("/Lang")] = TextStringObject(page.language)
        chapter: Any = None
        for level, label, anchor in (
            bookmark for bookmark in page.bookmarks if bookmark.anchor in self.pages
        ):
            place = self._places[anchor]
            mark = pdf.add_outline_item(
                title=label[:LONGEST_LABEL],
                page_number=self.pages[anchor] - 1,
                parent=chapter if level > 1 else None,
                fit=Fit.xyz(place.left, place.top),
            )
            chapter = chapter if level > 1 else mark
        pdf.write(written := io.BytesIO())
        return written.getvalue()
