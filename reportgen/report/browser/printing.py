"""Prints the dossier with the first browser that works, and adds the bookmarks and properties it omits."""

import io
import re
from typing import Any
from urllib.parse import unquote

import pypdf
from pypdf.generic import Fit, NameObject, TextStringObject

from reportgen.errors import NoBrowserError, NoPrinterError
from reportgen.messages import Message
from reportgen.report import fonts
from reportgen.report.browser.find import Browser, browsers
from reportgen.report.browser.page import PrintPage
from reportgen.report.browser.run import BrowserFailed, print_page
from reportgen.report.dossier import Dossier
from reportgen.report.installation import how_to_install
from reportgen.report.pdf import LONGEST_LABEL, Pdf

# This is the first version of Chromium that prints in the margins of a page.
_WITH_MARGINS = 131
_PROPERTIES = {"/Author": "author", "/Subject": "description", "/Creator": "generator"}
_MOST_PASSES = 3
# Browsers that failed are tried last, or one that hangs would hold up every case of a folder.
_failed: set[Browser] = set()


class Printed:
    """A PDF from a browser. `pages` has the page of each anchor, counted from 1."""

    def __init__(self, content: bytes) -> None:
        try:
            self._pdf = pdf = pypdf.PdfReader(io.BytesIO(content))
            named = pdf.named_destinations
            self._places = {unquote(name.lstrip("/")): place for name, place in named.items()}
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
        about |= {"/Title": page.title, "/Producer": f"{browser} ({self._producer})"}
        about["/CreationDate"] = date and f"D:{date}"
        pdf.metadata = {key: text[:LONGEST_LABEL] for key, text in about.items() if text}
        pdf.root_object[NameObject("/Lang")] = TextStringObject(page.language)
        chapter: Any = None
        for level, label, anchor in page.bookmarks:
            if anchor in self.pages:
                title, number = label[:LONGEST_LABEL], self.pages[anchor] - 1
                fit = Fit.xyz(self._places[anchor].left, self._places[anchor].top)
                parent = chapter if level > 1 else None
                mark = pdf.add_outline_item(title=title, page_number=number, parent=parent, fit=fit)
                chapter = chapter if level > 1 else mark
        pdf.write(written := io.BytesIO())
        return written.getvalue()


def print_by_browser(dossier: Dossier) -> Pdf:
    language, stand_ins = dossier.words.language, fonts.StandIns()
    candidates = sorted(browsers(), key=_failed.__contains__)
    if not candidates:
        raise NoBrowserError(Message("error.no-pango"), language)
    page, failures = PrintPage(dossier, stand_ins), []
    for browser in candidates:
        try:
            printed = _with_page_numbers(browser, page)
        except BrowserFailed as failure:
            _failed.add(browser)
            failures.append(Message("pdf.browser-failed", file=str(browser.program), reason=failure.args[0]))
            continue
        remarks = stand_ins.remarks(in_print=False)
        remarks += [Message("pdf.other-browser", failures=failures)] if failures else []
        remarks += [Message("pdf.old-browser", browser=browser.name)] if printed.lacks_margins else []
        return Pdf(printed.finished(page, browser.name), remarks, browser.name)
    raise NoPrinterError(Message("error.browser", failures=failures, how=how_to_install()), language)


def _with_page_numbers(browser: Browser, page: PrintPage) -> Printed:
    """Print until the page numbers are right. A browser cannot look them up, so it needs an earlier print."""
    printed = Printed(print_page(browser, page.html(None)))
    if not page.numbers({}):
        return printed
    for _ in range(_MOST_PASSES):
        pages = printed.pages
        printed = Printed(print_page(browser, page.html(pages)))
        if page.numbers(printed.pages) == page.numbers(pages):
            return printed
    # No numbers are better than wrong ones.
    return Printed(print_page(browser, page.html({})))
