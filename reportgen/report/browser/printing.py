"""Prints the dossier with the first browser that works."""

from reportgen.errors import NoBrowserError, NoPrinterError
from reportgen.messages import Message
from reportgen.report import fonts
from reportgen.report.browser.find import Browser, browsers
from reportgen.report.browser.page import PrintPage
from reportgen.report.browser.printed import Printed
from reportgen.report.browser.run import BrowserFailed, print_page
from reportgen.report.dossier import Dossier
from reportgen.report.pango import how_to_install

_MOST_PASSES = 3
# Browsers that failed are tried last, or one that hangs would hold up every case of a folder.
_failed: set[Browser] = set()


def print_by_browser(dossier: Dossier) -> tuple[bytes, list[Message], str]:
    """Return the PDF, the remarks on it, and the name of the browser."""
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
            failures.append(Message("pdf.browser-failed", file=str(browser.program), reason=failure.reason))
            continue
        remarks = stand_ins.remarks(in_print=False)
        remarks += [Message("pdf.other-browser", failures=failures)] if failures else []
        remarks += [Message("pdf.old-browser", browser=browser.name)] if printed.lacks_margins else []
        return printed.finished(page, browser.name), remarks, browser.name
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
