"""Renders the dossier as a PDF: with WeasyPrint if there is Pango, and else with a browser."""

import contextlib
import datetime
import io
import logging
import os
from collections.abc import Iterator, Mapping
from functools import cache, partial
from pathlib import PurePath
from typing import Any, NamedTuple

from reportgen.attachments.bundle import attachments_of
from reportgen.errors import NoPrinterError, RenderError
from reportgen.messages import Message
from reportgen.report import fonts
from reportgen.report.dossier import Dossier, Folder
from reportgen.report.installation import how_to_install, import_weasyprint
from reportgen.results.model import Results

# A label is cut at this many characters, because PDF/A limits a string to 32 767 bytes.
LONGEST_LABEL = 2000
# WeasyPrint would take these from the machine, and the PDF's bytes would then depend on it.
_MEDIA_TYPES = {
    ".yaml": "application/yaml",
    ".yml": "application/yaml",
    ".csv": "text/csv",
    ".tsv": "text/tab-separated-values",
    ".txt": "text/plain",
    ".gpx": "application/gpx+xml",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".svg": "image/svg+xml",
    ".jpg": "image/jpeg",
    **{f".{name}": f"image/{name}" for name in ("png", "jpeg", "webp", "bmp")},
}
_imported = cache(import_weasyprint)


class Pdf(NamedTuple):
    """A PDF, with remarks for whoever builds it. `browser` is set if a browser printed it."""

    content: bytes
    remarks: list[Message]
    browser: str = ""

    @property
    def notice(self) -> list[Message]:
        """Say what a browser's PDF lacks, and how to install Pango."""
        lacks = Message("pdf.by-browser", browser=self.browser)
        return [lacks, Message("pdf.with-pango", how=how_to_install())] if self.browser else []


def print_pdf(dossier: Dossier) -> Pdf:
    weasyprint = _imported()
    if isinstance(weasyprint, Exception):
        raise _broken_package(weasyprint, dossier) from weasyprint
    if weasyprint:
        return _print_archival(dossier)
    try:
        # This is imported here, so that a computer with Pango does not wait for it.
        from reportgen.report.browser.printing import print_by_browser
    except ImportError as error:
        raise _broken_package(error, dossier) from error
    return print_by_browser(dossier)


def _broken_package(error: Exception, dossier: Dossier) -> NoPrinterError:
    problem = Message("error.pdf-package", reason=f"{type(error).__name__}: {error}")
    return NoPrinterError(problem, dossier.words.language)


def render_pdf(
    results: Results, language: str | None = None, templates: Folder = None, document: str = "dossier"
) -> bytes:
    """Return the document as an A4 PDF. Without Pango a browser prints it, without PDF/A or attachments.

    Raises `RenderError` if there is no browser either.
    """
    return print_pdf(Dossier(results, language, templates, document)).content


def _fetcher(refused: list[str]) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    files = fonts.font_files()

    class OfflineFetcher(URLFetcher):  # type: ignore[misc]
        """A fetcher that gives embedded data and the fonts, and refuses all else."""

        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in files:
                return URLFetcherResponse(url, files[url].read_bytes())
            if not url.startswith("data:"):
                refused.append(url)
                raise ValueError("not embedded")
            return super().fetch(url, headers)

    return OfflineFetcher(allowed_protocols=["data"])


@contextlib.contextmanager
def _environment(**values: str) -> Iterator[None]:
    before = {name: os.environ[name] for name in values if name in os.environ}
    os.environ.update(values)
    try:
        yield
    finally:
        for name in values:
            os.environ.pop(name, None)
        os.environ.update(before)


@contextlib.contextmanager
def _collecting_log(errors: list[str], remarks: list[Message]) -> Iterator[None]:
    """Collect what WeasyPrint cannot draw, since it only logs that."""

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if record.levelno >= logging.ERROR:
                errors.append(record.getMessage()[:300])
            elif (text := record.getMessage()).startswith(".notdef"):
                remarks.append(Message("pdf.not-archival", character=text.rpartition("(")[2].rstrip(")")))

    logger, collector = logging.getLogger("weasyprint"), Collector(logging.WARNING)
    logger.addHandler(collector)
    try:
        yield
    finally:
        logger.removeHandler(collector)


def lay_out(dossier: Dossier, errors: list[str], stand_ins: fonts.StandIns) -> Any:
    """Return WeasyPrint's document, and add what could not be fetched to `errors`."""
    import weasyprint

    fetcher = _fetcher(errors)

    def parsed() -> Any:
        html = dossier.html(for_print=True, remarks=stand_ins.remarks(in_print=True))
        page = weasyprint.HTML(string=html, url_fetcher=fetcher)
        stand_ins.put_in(page.etree_element)
        return page

    page = parsed()
    if stand_ins.lacking:
        # The dossier must now also say which characters lack a font.
        page = parsed()
    uses_machine_fonts = dossier.own_templates and fonts.asks_for_other_fonts(page.etree_element)
    with _environment(**{} if uses_machine_fonts else {"FONTCONFIG_FILE": str(fonts.FONTCONFIG)}):
        configuration = weasyprint.text.fonts.FontConfiguration()
    sheet = weasyprint.CSS(string=fonts.FONT_FACES, font_config=configuration, url_fetcher=fetcher)
    return page.render(font_config=configuration, stylesheets=[sheet])


def _finish(document: Any, pdf: Any) -> None:
    """Correct what WeasyPrint writes of bitmaps and attachments."""
    for item in pdf.objects:
        # PDF/A forbids asking a viewer to smooth a bitmap, and WeasyPrint asks it unless a style says not to.
        if "Interpolate" in (extra := getattr(item, "extra", {})):
            extra["Interpolate"] = "false"
        elif isinstance(item, dict) and item.get("Type") == "/Filespec":
            kind = _MEDIA_TYPES.get(PurePath(item["UF"].string).suffix.lower(), "application/octet-stream")
            pdf.objects[int(item["EF"]["F"].split()[0])].extra["Subtype"] = "/" + kind.replace("/", "#2f")
    if files := pdf.catalog.get("Names", {}).get("EmbeddedFiles"):
        # WeasyPrint lists the names unsorted and in UTF-8, and a viewer then shows `cafÃ©.yaml`.
        listed = pdf.objects[int(files.split()[0])]["Names"]
        named = [(pdf.objects[int(entry.split()[0])]["UF"], entry) for entry in listed[1::2]]
        named.sort(key=lambda pair: (not pair[0].string.isascii(), pair[0].string.encode("utf-16-be")))
        listed[:] = [part for pair in named for part in pair]


def _written(document: Any, files: Mapping[str, bytes], moment: datetime.datetime) -> bytes:
    from weasyprint import Attachment

    about = document.metadata
    about.title = about.title and about.title[:LONGEST_LABEL]
    about.authors = [name[:LONGEST_LABEL] for name in about.authors]
    for page in document.pages:
        page.bookmarks = [(level, label[:LONGEST_LABEL], *rest) for level, label, *rest in page.bookmarks]
    source = partial(Attachment, created=moment, modified=moment, relationship="Source")
    attachments = [
        source(file_obj=io.BytesIO(content), name=name, description=name, url_fetcher=document.url_fetcher)
        for name, content in files.items()
    ]
    content: bytes = document.write_pdf(pdf_variant="pdf/a-3b", attachments=attachments, finisher=_finish)
    return content


def _print_archival(dossier: Dossier) -> Pdf:
    """Print PDF/A-3b with WeasyPrint, and attach to a dossier the files that rebuild it."""
    case, stand_ins = dossier.results.case, fonts.StandIns()
    errors: list[str] = []
    remarks: list[Message] = []
    files = attachments_of(dossier.results, remarks) if case.attach and dossier.document == "dossier" else {}
    # Font subsets would otherwise be dated by the clock.
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "946684800")
    with _collecting_log(errors, remarks), _environment(SOURCE_DATE_EPOCH=epoch):
        content = _written(lay_out(dossier, errors, stand_ins), files, case.project.file_time)
    if errors:
        raise RenderError(Message("error.pdf", reason=errors[0]), dossier.words.language)
    return Pdf(content, [*stand_ins.remarks(in_print=False), *dict.fromkeys(remarks)])
