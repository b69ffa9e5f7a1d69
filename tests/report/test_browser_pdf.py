"""The dossier as the real Chromium prints it."""

import io
import re
import socket
import tempfile
import unicodedata

import pypdf
import pytest

import reportgen
from reportgen.report.browser import find, run
from reportgen.report.browser import page as print_page
from reportgen.report.dossier import Dossier
from tests.report.no_pango import SMALL, processes_naming
from tests.report.pages import without_appendix
from tests.support import BROWSER, RELEASED, line, load, pipe, shipped, write

pytestmark = [pytest.mark.pdf, pytest.mark.skipif(not BROWSER, reason="needs Chromium")]


def by_browser(results, language=None, templates=None, document="dossier"):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("reportgen.report.pdf._imported", lambda: None)
        return reportgen.render_pdf(results, language, templates, document)


def read(content):
    return pypdf.PdfReader(io.BytesIO(content))


def pages_of(content):
    """Return the text of each page, with ligatures spelled out."""
    texts = (page.extract_text(extraction_mode="layout") for page in read(content).pages)
    return [
        re.sub("[ﬀ-ﬄ]", lambda match: unicodedata.normalize("NFKC", match[0]), text) + "\n" for text in texts
    ]


def small(**keys):
    return reportgen.calculate(load(SMALL | keys))


def bookmarks(pdf, outline=None, level=1):
    for entry in pdf.outline if outline is None else outline:
        if isinstance(entry, list):
            yield from bookmarks(pdf, entry, level + 1)
        else:
            yield level, entry.title.strip(), pdf.get_destination_page_number(entry) + 1


def fonts_in(pdf):
    used = (font for page in pdf.pages for font in page["/Resources"]["/Font"].values())
    return {font["/BaseFont"].partition("+")[2].partition("-")[0] for font in used}


def listed(pages):
    """Return the title and page number of each row of dots."""
    rows = re.findall(r"^ *(\S.*?) *\.{5,} *(\d*) *$", "".join(pages), re.MULTILINE)
    return [(" ".join(title.split()), int(number)) for title, number in rows]


@pytest.fixture(scope="module")
def dairy():
    return by_browser(shipped("dairy-pit-to-silo"), "nl")


def test_it_is_a4_in_the_dossiers_fonts_and_has_its_properties(dairy):
    pdf = read(dairy)
    assert {tuple(round(float(side)) for side in page.mediabox[2:]) for page in pdf.pages} == {(595, 842)}
    assert fonts_in(pdf) == {"DejaVuSans", "STIXGeneral"}
    assert pdf.metadata.title == "Persleiding van mestkelder naar silo"
    assert pdf.metadata.author == "Voorbeeld Mesttechniek (verzonnen)"
    assert (pdf.metadata.creator, pdf.root_object["/Lang"]) == (f"reportgen {reportgen.__version__}", "nl")
    assert pdf.metadata.creation_date.date() == shipped("dairy-pit-to-silo").case.project.date


def test_every_page_but_the_cover_has_its_head_and_foot(dairy):
    cover, *pages = pages_of(dairy)
    assert not re.search(r"1 / \d|file:", cover)
    for number, page in enumerate(pages, 2):
        head, *_, foot = (" ".join(row.split()) for row in page.strip().splitlines())
        part = "Technische bijlage · " if number >= 4 else ""
        assert head == "Persleiding van mestkelder naar silo 2026-041 · rev. A"
        assert foot == f"Voorbeeld Mesttechniek (verzonnen) {part}{number} / {len(pages) + 1}"


def test_the_contents_and_bookmarks_lead_to_their_headings(dairy):
    pages, marks = pages_of(dairy), list(bookmarks(read(dairy)))
    archival = read(reportgen.render_pdf(shipped("dairy-pit-to-silo"), "nl"))
    assert [mark[:2] for mark in marks] == [mark[:2] for mark in bookmarks(archival)]
    assert len(listed(pages)) == 11 and set(listed(pages)) <= {mark[1:] for mark in marks}
    for _, title, number in marks:
        assert title in [" ".join(row.split()) for row in pages[number - 1].splitlines()]


def test_only_the_pdf_with_attachments_speaks_of_them(dairy):
    assert not read(dairy).attachments and b"pdfaid" not in dairy
    assert "Gemaakt met reportgen" in "".join(pages_of(dairy))
    assert not re.search("ingesloten|PDF/A", "".join(pages_of(dairy)))
    assert "attached files" in Dossier(small()).html(for_print=True)
    assert "attached files" not in reportgen.render_html(small())


@pytest.mark.parametrize(("name", "language"), [("quotation", "en"), ("drag-hose", "nl")])
def test_the_clients_part_is_as_long_and_its_signatures_do_not_stand_alone(name, language):
    results = without_appendix(shipped(name))
    pages = pages_of(by_browser(results, language))
    assert len(pages) == len(read(reportgen.render_pdf(results, language)).pages)
    assert re.search("(Parts list|Stuklijst).*(Designed by|Ontworpen door)", pages[-1], re.DOTALL)


def test_copies_of_the_released_templates_print():
    content = by_browser(shipped("drained-field"), "en", RELEASED / "templates")
    pages = pages_of(content)
    assert ("Summary", 2) in listed(pages)
    assert set(listed(pages)) <= {mark[1:] for mark in bookmarks(read(content))}
    assert "2026-051" in pages[-1] and f"{len(pages)} / {len(pages)}" in pages[-1]


def test_a_users_text_stays_text_in_the_head_of_a_page():
    title = 'A "b" \\ </style><p> } url(x) string(part) ⌖ 牛'
    content = by_browser(small(project={"title": title}))
    assert " ".join(pages_of(content)[1].split()).startswith(title.replace("牛", "□"))
    assert read(content).metadata.title == title
    assert fonts_in(read(content)) == {"DejaVuSans", "STIXGeneral"}


def test_a_long_word_in_the_contents_does_not_shrink_the_pages():
    long = line(pipe(), flow="1 l/s", name="Rundveedrijfmesttransportleidingverdeelstuk" * 3)
    scales = set()
    read(by_browser(small(lines=[long], appendix=True))).pages[0].extract_text(
        visitor_text=lambda text, matrix, *_: text.strip() and scales.add(round(matrix[0], 2))
    )
    # Points to a pixel.
    assert scales == {0.75}


def test_an_offices_own_page_rules_hold(tmp_path):
    write(tmp_path / "house-style.css", '@page { @bottom-right { content: "Blad " counter(page) } }')
    pages = pages_of(by_browser(small(appendix=True), templates=tmp_path))
    assert len(pages) > 2
    assert all(page.rstrip().endswith(f"Blad {number}") for number, page in enumerate(pages[1:], 2))


def test_an_escape_in_a_style_sheet_cannot_end_it():
    assert "</style" not in print_page.rewritten(r'p::after { content: "\3c /style>" }', {})


def test_the_same_case_gives_the_same_bytes_and_leaves_nothing_behind(tmp_path, monkeypatch):
    results = small()
    # Longer than Chromium's socket allows, and awkward in an address.
    (scratch := tmp_path / ("één map #" * 12)).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.setenv("HOME", str(scratch))
    assert by_browser(results) == by_browser(results)
    assert list(scratch.iterdir()) == [] and processes_naming(tmp_path) == []


@pytest.fixture
def server():
    """Its address, and whether anyone has connected."""
    with socket.create_server(("127.0.0.1", 0)) as listening:
        listening.setblocking(False)

        def was_called():
            try:
                listening.accept()[0].close()
            except BlockingIOError:
                return False
            return True

        yield f"http://127.0.0.1:{listening.getsockname()[1]}", was_called


@pytest.mark.parametrize(
    "named",
    [
        '<img src="{}/a.png">',
        '<link rel="stylesheet" href="{}/a.css">',
        '<style>@import "{}/a.css";</style>',
        "<style>p {{ background: URL( '{}/a.png' ) }}</style>",
        '<p style="background: url({}/a.png)">',
        '<svg><image xlink:href="{}/a.png"/></svg>',
        '<object data="{}/a.svg"></object>',
    ],
)
def test_a_template_that_names_an_address_or_a_file_is_refused(tmp_path, server, named):
    address, was_called = server
    for place in (address, tmp_path.as_uri()):
        write(tmp_path / "cover.html", named.format(place))
        with pytest.raises(reportgen.RenderError, match=re.escape(f"{place}/a.")):
            by_browser(small(), templates=tmp_path)
    assert not was_called()


def test_a_template_runs_and_reads_nothing_even_if_it_is_not_refused(tmp_path, server, monkeypatch):
    address, was_called = server
    monkeypatch.setattr(print_page, "outside_addresses", lambda _: iter(()))
    sheet = write(tmp_path / "a.css", 'body::before { content: "Intruder" }').as_uri()
    page = write(tmp_path / "a.txt", "Intruder").as_uri()
    write(
        tmp_path / "cover.html",
        f"""<p>Own cover</p><meta http-equiv="Refresh" content="0; url={page}">
        <link rel="stylesheet" href="{sheet}"><link rel="preconnect" href="{address}">
        <iframe src="{page}"></iframe><object data="{page}"></object>
        <script>document.write("Intruder")</script>
        <img src="{address}/a.png" onerror="document.body.prepend('Intruder')"><a href="a.txt">Link</a>""",
    )
    content = by_browser(small(), templates=tmp_path)
    text = "".join(pages_of(content))
    assert "Own cover" in text and "Intruder" not in text and not was_called()
    assert not re.search(rb"/URI", content)


def test_the_browser_has_no_network_even_without_the_policy(server):
    address, was_called = server
    content = run.print_page(find.browsers()[0], f'<p>Text</p><img src="{address}/a.png">')
    assert "Text" in pages_of(content)[0] and not was_called()


@pytest.mark.parametrize(("document", "count"), [("quotation", 2), ("handover", 3)])
def test_the_quotation_and_the_handover_keep_to_their_pages(document, count):
    pages = pages_of(by_browser(shipped("silo"), document=document))
    assert len(pages) == count
    assert f"{count} / {count}" in pages[-1]
