"""Prints the dossier as PDF/A-3b with WeasyPrint, with the files attached that rebuild it."""

import contextlib
import datetime
import io
import logging
import os
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import PurePath
from types import ModuleType
from typing import Any

from reportgen.attachments.bundle import attachments_of
from reportgen.errors import NoPrinterError, RenderError
from reportgen.messages import Message
from reportgen.report import fonts
from reportgen.report.dossier import Dossier
from reportgen.report.pango import import_weasyprint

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


def broken_package(error: Exception, language: str) -> NoPrinterError:
    return NoPrinterError(Message("error.pdf-package", reason=f"{type(error).__name__}: {error}"), language)


def has_pango(language: str) -> bool:
    if isinstance(imported := _imported(), Exception):
        raise broken_package(imported, language) from imported
    return imported is not None


def _weasyprint() -> ModuleType:
    imported = _imported()
    assert isinstance(imported, ModuleType)
    return imported


def _fetcher(weasyprint: ModuleType, refused: list[str]) -> Any:
    files = fonts.font_files()

    class OfflineFetcher(weasyprint.urls.URLFetcher):  # type: ignore[misc,name-defined]
        """A fetcher that gives embedded data and the fonts, and refuses all else."""

        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in files:
                return weasyprint.urls.URLFetcherResponse(url, files[url].read_bytes())
            if not url.startswith("data:"):
                refused.append(url)
                raise ValueError("not embedded")
            return super().fetch(url, headers)

    return OfflineFetcher(allowed_protocols=["data"])


@contextlib.contextmanager
def _environment(**values: str) -> Iterator[None]:
    before = {name: os.environ.get(name) for name in values}
    os.environ.update(values)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value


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
    weasyprint = _weasyprint()
    fetcher = _fetcher(weasyprint, errors)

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


def _shorten_labels(document: Any) -> None:
    about = document.metadata
    about.title = about.title and about.title[:LONGEST_LABEL]
    about.authors = [name[:LONGEST_LABEL] for name in about.authors]
    for page in document.pages:
        page.bookmarks = [(level, label[:LONGEST_LABEL], *rest) for level, label, *rest in page.bookmarks]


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
    _shorten_labels(document)
    attachments = [
        _weasyprint().Attachment(
            file_obj=io.BytesIO(content),
            name=name,
            description=name,
            created=moment,
            modified=moment,
            relationship="Source",
            url_fetcher=document.url_fetcher,
        )
        for name, content in files.items()
    ]
    content: bytes = document.write_pdf(pdf_variant="pdf/a-3b", attachments=attachments, finisher=_finish)
    return content


def print_archival(dossier: Dossier) -> tuple[bytes, list[Message]]:
    """Return the PDF, and the remarks for whoever builds it."""
    case, stand_ins = dossier.results.case, fonts.StandIns()
    errors: list[str] = []
    remarks: list[Message] = []
    files = attachments_of(dossier.results, remarks) if case.attach else {}
    # Font subsets would otherwise be dated by the clock.
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "946684800")
    with _collecting_log(errors, remarks), _environment(SOURCE_DATE_EPOCH=epoch):
        content = _written(lay_out(dossier, errors, stand_ins), files, case.project.file_time)
    if errors:
        raise RenderError(Message("error.pdf", reason=errors[0]), dossier.words.language)
    return content, [*stand_ins.remarks(in_print=False), *dict.fromkeys(remarks)]
