import io
import shutil

import pypdf
import pytest

import reportgen
from tests.report.pages import laid_out, without_appendix
from tests.support import CATTLE, LOBE, PASTE, ROOT, cli, document, line, pipe, results, shipped, write

pytestmark = pytest.mark.pdf

LONG = "Rundveedrijfmesttransportleidingverdeelstuk" * 3
PIXELS_PER_MM = 96 / 25.4


def test_the_pdf_is_an_archival_a4_document_that_rebuilds_itself(tmp_path):
    content = reportgen.render_pdf(shipped("pig-farm"))
    pdf = pypdf.PdfReader(io.BytesIO(content))
    assert [round(float(side)) for side in pdf.pages[0].mediabox[2:]] == [595, 842]
    assert len(pdf.pages) <= 15
    assert (pdf.metadata.title, pdf.metadata.author) == (
        "Mestleiding van varkensstal naar bassin",
        "Voorbeeld Mesttechniek (verzonnen)",
    )
    assert (pdf.metadata.creator, pdf.root_object["/Lang"]) == (f"reportgen {reportgen.__version__}", "nl")
    xmp = pdf.root_object["/Metadata"].get_data()
    assert b'part="3"' in xmp and b'conformance="B"' in xmp

    chapter = next(
        entry for entry in pdf.outline if not isinstance(entry, list) and "Symbolen en bronnen" in entry.title
    )
    number = pdf.get_destination_page_number(chapter) + 1
    contents = "".join(page.extract_text(extraction_mode="layout") for page in pdf.pages[3:5])
    assert any("Symbolen en bronnen" in row and row.endswith(str(number)) for row in contents.splitlines())
    assert all("2026-042" in page.extract_text() for page in pdf.pages)

    assert set(pdf.attachments) == {"pig-farm.yaml", "pig-farm-pump.csv", "_defaults.yaml", "logo.svg"}
    for name, (attached,) in pdf.attachments.items():
        (tmp_path / name).write_bytes(attached)
    assert cli("build", tmp_path / "pig-farm.yaml", "-o", tmp_path / "out").returncode == 0
    assert (tmp_path / "out" / "pig-farm.nl.pdf").read_bytes() == content


def test_nested_defaults_are_attached_as_one_without_their_folders(tmp_path):
    write(tmp_path / "_defaults.yaml", {"contractor": {"name": "Office"}})
    write(tmp_path / "a" / "_defaults.yaml", {"contractor": {"phone": "1"}})
    plain = document(line(pipe(), flow="1 l/s", checks=False), appendix=False)
    case = reportgen.load_case(write(tmp_path / "a" / "case.yaml", plain))
    pdf = pypdf.PdfReader(io.BytesIO(reportgen.render_pdf(reportgen.calculate(case))))
    assert set(pdf.attachments) == {"_defaults.yaml", "case.yaml"}
    assert pdf.attachments["_defaults.yaml"] == [b"contractor: {phone: 1, name: Office}\n"]


def test_the_same_case_gives_the_same_bytes(tmp_path):
    shutil.copy(ROOT / "cases" / "published" / "imag-surge.yaml", tmp_path)
    for name in "ab":
        assert cli("build", tmp_path / "imag-surge.yaml", "-o", tmp_path / name).returncode == 0
    first, second = (
        {path.name: path.read_bytes() for path in (tmp_path / name).glob("imag*")} for name in "ab"
    )
    assert len(first) == 3 and first == second


def test_a_template_can_fetch_nothing(tmp_path):
    (tmp_path / "cover.html").write_text(f'<img src="{(ROOT / "cases" / "farms" / "logo.svg").as_uri()}">')
    with pytest.raises(reportgen.RenderError, match=r"logo\.svg"):
        reportgen.render_pdf(without_appendix(shipped("imag-surge")), templates=tmp_path)


def long_names():
    project = dict.fromkeys(("title", "client", "reference", "notes"), LONG)
    route = (
        pipe("5 m", name=LONG),
        LOBE | {"name": LONG},
        pipe("900 m", name=LONG, fittings=[{"type": "exit", "name": LONG}]),
    )
    return results(
        line(*route, name=LONG, fluid=PASTE | {"yield_stress": "2 Pa", "viscosity": "10 mPa.s"}),
        project=project,
        contractor={"name": LONG},
    )


def long_route():
    return results(
        line(
            LOBE,
            *(pipe("3 m", f"PVC {125 + 15 * (n % 2)} PN10", rise="0.1 m") for n in range(300)),
            fluid=CATTLE,
        )
    )


def many_slurries(count):
    kinds = [("cattle-slurry", 8), ("pig-slurry", 6), ("digestate", 7), ("sow-slurry", 4)] * 2
    return results(
        *(
            line(
                LOBE,
                pipe("300 m", "PVC 125 PN10", rise="3 m"),
                name=f"Leiding naar silo {number}",
                fluid={"type": kind, "dry_matter": f"{dry_matter} %"},
                closing_time="10 s",
            )
            for number, (kind, dry_matter) in enumerate(kinds[:count], 1)
        )
    )


@pytest.mark.parametrize(
    "case",
    [
        long_names,
        lambda: many_slurries(5),
        # The chapters of these lines would only repeat those of the five.
        lambda: without_appendix(many_slurries(8)),
        long_route,
        lambda: shipped("whole-farm"),
        lambda: shipped("drag-hose"),
        lambda: shipped("nakamura"),
    ],
)
def test_nothing_passes_the_margins_and_the_summary_keeps_to_one_page(case):
    pages = laid_out(case(), "nl")
    for number, page in enumerate(pages, 1):
        for box in page._page_box.descendants():
            if getattr(box, "text", "").strip():
                assert (
                    19 < box.position_x / PIXELS_PER_MM < (box.position_x + box.width) / PIXELS_PER_MM < 191
                ), (number, box.text)
    with_summary = [
        page
        for page in pages
        if any(
            box.element is not None and box.element.get("class") == "summary"
            for box in page._page_box.descendants()
        )
    ]
    assert with_summary == [pages[1]]
