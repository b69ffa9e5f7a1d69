"""What would break PDF/A, found without a validator: smoothed or CMYK bitmaps, and missing glyphs."""

import base64
import io
import re
import shutil
import subprocess

import numpy as np
import pypdf
import pytest
from fontTools.ttLib import TTFont
from PIL import Image, ImageCms, PngImagePlugin

import reportgen
from reportgen.reading.drawings import data_in, data_url
from reportgen.report import fonts, markup
from reportgen.report.house_style import logo_url
from tests.attachments.saved import attached
from tests.support import (
    LOBE,
    RELEASED,
    cli,
    codes,
    document,
    line,
    link,
    network,
    node,
    pipe,
    results,
    tank,
    write,
)

PLAIN = line(pipe(), flow="10 l/s", checks=False, brief=True)
RED = (200, 30, 30)


def encoded(picture, format, **options):
    picture.save(file := io.BytesIO(), format, **options)
    return file.getvalue()


def logos():
    """Return logos that are red or a middle grey, with the word "geheim" if their format has room for it."""
    red, exif, notes = Image.new("RGB", (120, 60), RED), Image.Exif(), PngImagePlugin.PngInfo()
    exif[0x013B], exif[0x0112] = "geheim", 6
    notes.add_text("Author", "geheim")
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    files = {
        "plain.png": encoded(red, "PNG", pnginfo=notes, exif=exif),
        "alpha.png": encoded(Image.new("RGBA", (120, 60), (*RED, 254)), "PNG", icc_profile=profile),
        "palette.png": encoded(red.quantize(), "PNG", transparency=9),
        "grey.png": encoded(Image.new("LA", (120, 60), (128, 255)), "PNG"),
        "grey-16.png": encoded(Image.fromarray(np.full((60, 120), 0x8080, np.uint16)), "PNG"),
        "photo.jpg": encoded(
            red.resize((2400, 1200)), "JPEG", exif=exif, comment="geheim", icc_profile=profile
        ),
        "tail.jpeg": encoded(red, "JPEG") + b"geheim",
        "cmyk.jpg": encoded(red.convert("CMYK"), "JPEG", icc_profile=b"geheim"),
        "grey.jpg": encoded(Image.new("L", (120, 60), 128), "JPEG"),
        "logo.gif": encoded(red, "GIF", comment="geheim"),
        "logo.webp": encoded(red, "WEBP", exif=exif, xmp=b"geheim"),
        "logo.bmp": encoded(red, "BMP"),
    }
    images = "".join(
        f'<image x="{index * 9}" width="9" height="9" href="{data_url("image/png", content)}"/>'
        for index, content in enumerate(
            [*files.values(), encoded(Image.new("RGBA", (9, 9), (*RED, 99)), "PNG")]
        )
    )
    files["logo.svg"] = DRAWING.replace("IMAGES", images).encode()
    return files


DRAWING = """<?xml version="1.0"?><!-- geheim --><?editor geheim?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:ed="urn:geheim" ed:file="C:/geheim" viewBox="0 0 120 60">
<title>geheim</title><metadata>geheim</metadata><ed:view>geheim</ed:view>
<style>/* geheim */ #bar { fill: url(#fade) }</style>
<linearGradient id="fade"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient>
<g id="geheim" data-name="geheim"><rect id="bar" y="50" width="120" height="9"/>IMAGES</g>
<g style="display:none"><text>geheim</text></g>
<text y="25" font-family="Arial">Mest &#x732A; BV</text><text y="45" font-family="monospace">1987</text>
</svg>"""
LOGOS = logos()


def with_logo(folder, name):
    (folder / name).write_bytes(LOGOS[name])
    case = document(PLAIN, contractor={"logo": name}, appendix=False)
    return reportgen.load_case(write(folder / "case.yaml", case))


def breaches(content):
    pdf, faults = pypdf.PdfReader(io.BytesIO(content)), []
    for item in (pdf.get_object(number) for number in range(1, pdf.trailer["/Size"])):
        item = item if isinstance(item, dict) else {}
        if item.get("/Subtype") == "/Image":
            images = [item, item.get("/SMask", item).get_object()]
            faults += [
                "smoothed" for image in images if "/Interpolate" in image and image["/Interpolate"].value
            ]
            faults += ["CMYK"] * (item["/ColorSpace"] == "/DeviceCMYK")
        if "/FontFile2" in item:
            faults += [item["/FontName"]] * ("+Dossier-" not in item["/FontName"])
        if "/DescendantFonts" in item:
            file = item["/DescendantFonts"][0].get_object()["/FontDescriptor"]["/FontFile2"]
            count = TTFont(io.BytesIO(file.get_data()))["maxp"].numGlyphs
            used = re.findall(
                rb"(?m)^<([0-9a-f]{4})> <[0-9a-f]*>$",
                item["/ToUnicode"].get_data().partition(b"beginbfchar")[2],
            )
            assert used
            faults += ["no glyph" for glyph in used if not 0 < int(glyph, 16) < count]
        faults += [
            "long string"
            for value in item.values()
            if isinstance(value, str) and len(value.encode("utf-16")) > 32767
        ]
    return faults


def text_in(content):
    return " ".join(
        " ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages).split()
    )


@pytest.mark.parametrize("name", LOGOS)
def test_a_logo_loses_its_notes_and_is_the_same_when_rebuilt(tmp_path, name):
    case = with_logo(tmp_path, name)
    _, shown = data_in(url := logo_url(case.contractor.logo))
    files = attached(case)
    assert list(files) == ["case.yaml", name.replace(".gif", ".png")]
    if name.endswith(".svg"):
        assert b'id="bar"' in shown and b'id="fade"' in shown and "Mest 猪 BV".encode() in shown
        shown += b"".join(map(base64.b64decode, re.findall(rb'base64,([^"]*)', shown)))
    else:
        picture = Image.open(io.BytesIO(shown))
        assert picture.getpixel((9, 9)) == pytest.approx((128,) * 3 if "grey" in name else RED, abs=4)
        assert (picture.width < picture.height) == (name in ("plain.png", "photo.jpg", "logo.webp"))
    assert b"geheim" not in shown + b"".join(files.values())
    (again := tmp_path / "again").mkdir()
    for file, content in files.items():
        (again / file).write_bytes(content)
    rebuilt = reportgen.load_case(again / "case.yaml")
    assert logo_url(rebuilt.contractor.logo) == url and attached(rebuilt) == files


@pytest.mark.pdf
def test_a_drawing_in_inks_and_deep_groups_keeps_within_the_limits(tmp_path):
    shape = '<rect width="9" height="9" fill="device-cmyk(0 100% 0.5 0.2)"/>'
    groups = '<g transform="translate(1)">' * 40 + shape + "</g>" * 40
    write(tmp_path / "a.svg", f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 99 9">{groups}</svg>')
    keys = document(PLAIN, contractor={"logo": "a.svg"}, appendix=False)
    case = reportgen.load_case(write(tmp_path / "case.yaml", keys))
    assert b'fill="#cc0066"' in attached(case)["a.svg"]
    cover = pypdf.PdfReader(io.BytesIO(reportgen.render_pdf(reportgen.calculate(case)))).pages[0]
    steps = [(operator == b"q") - (operator == b"Q") for _, operator in cover.get_contents().operations]
    assert 10 < max(np.cumsum(steps)) <= 28


def test_only_templates_that_ask_for_another_font_get_those_of_the_machine(tmp_path):
    def asks_for_other_fonts(templates):
        page = reportgen.render_html(results(PLAIN), templates=templates)
        return fonts.asks_for_other_fonts(markup.parse(page))

    assert not asks_for_other_fonts(RELEASED / "templates") and not asks_for_other_fonts(None)
    write(tmp_path / "house-style.css", "h1 { font-family: Frutiger, 'Dossier Sans' }")
    assert asks_for_other_fonts(tmp_path)


def test_a_drawing_with_a_broken_bitmap_is_refused_with_the_case(tmp_path):
    write(tmp_path / "a.svg", '<svg><image href="data:image/png;base64,AAAA"/></svg>')
    assert codes(write(tmp_path / "case.yaml", document(PLAIN, contractor={"logo": "a.svg"}))) == ["bad-logo"]


@pytest.mark.pdf
@pytest.mark.parametrize("name", ["alpha.png", "cmyk.jpg", "logo.svg"])
def test_a_logo_keeps_the_pdf_archival(tmp_path, name):
    content = reportgen.render_pdf(reportgen.calculate(with_logo(tmp_path, name)))
    assert pypdf.PdfReader(io.BytesIO(content)).pages[0].images and not breaches(content)
    assert ("Mest □ BV" in text_in(content)) == name.endswith(".svg")


def odd_case():
    project = {
        "title": "Stal 🐷",
        "client": "猪场",
        "reference": "R\ue000",
        "notes": "\u0378 ✓\ufe0f a\u3000b",
    }
    pumped = line(LOBE | {"name": "Pomp 🚜"}, pipe(name="Buis 🐄"), name="Leiding 🐔", closing_time="9 s")
    branched = network([tank("Put 🐑", 9), node("Kraan 🐐", demand="1 l/s")], [link("Put 🐑", "Kraan 🐐")])
    return document(pumped, networks=[branched], project=project, contractor={"name": "Firma ก"})


@pytest.mark.pdf
def test_a_character_that_the_fonts_lack_gets_a_stand_in_and_a_remark(tmp_path):
    built = cli("build", write(tmp_path / "stal-🐷.yaml", odd_case()), "-o", tmp_path)
    assert (
        built.returncode == 0 and "U+0378, ก (U+0E01), 场 (U+573A), 猪 (U+732A), U+E000, 🐄" in built.stderr
    )
    content = (tmp_path / "stal-🐷.en.pdf").read_bytes()
    pdf, text = pypdf.PdfReader(io.BytesIO(content)), text_in(content)
    assert not breaches(content)
    assert all(words in text for words in ("Stal □", "□□", "Leiding □", "Kraan □", "□ ✓", "U+1F404 (cow)"))
    assert "Stal □" in pdf.pages[3].extract_text()
    assert (pdf.metadata.title, pdf.metadata.author, *pdf.attachments) == (
        "Stal 🐷",
        "Firma ก",
        "stal-🐷.yaml",
    )
    assert "猪场" in pdf.attachments["stal-🐷.yaml"][0].decode()
    page = (tmp_path / "stal-🐷.en.html").read_text("utf-8")
    assert "猪场" in page and "Kraan 🐐" in page and "□" not in page


@pytest.mark.pdf
def test_every_character_that_is_let_through_has_a_glyph_in_every_face(tmp_path):
    in_fonts = {chr(code) for file in fonts.font_files().values() for code in fonts.characters_in(file)}
    every = " ".join(sorted(filter(fonts.is_printable, in_fonts - set("<&{}#%"))))
    faces = (
        "<p>{}</p>",
        "<p><b>{}</b></p>",
        '<p class="math"><i>{}</i></p>',
        '<p class="math"><b>{}</b></p>',
    )
    write(tmp_path / "cover.html", "".join(face.format(every) for face in faces))
    content = reportgen.render_pdf(results(PLAIN), templates=tmp_path)
    assert not breaches(content) and "pdf lack" not in text_in(content).lower()


@pytest.mark.pdf
def test_a_character_that_a_style_sheet_spells_out_is_remarked_on(tmp_path):
    write(tmp_path / "own" / "house-style.css", 'h1::after { content: "\\10FFFD" }')
    case = write(tmp_path / "a.yaml", document(PLAIN, appendix=False))
    built = cli("build", case, "-o", tmp_path, "--templates", tmp_path / "own")
    assert "U+10FFFD" in built.stderr and "not PDF/A" in built.stderr
    assert "no glyph" in breaches((tmp_path / "a.en.pdf").read_bytes())


@pytest.mark.pdf
@pytest.mark.skipif(not shutil.which("fc-list"), reason="needs fontconfig's tools")
def test_the_fonts_of_the_machine_change_nothing(tmp_path, monkeypatch):
    outcome = reportgen.calculate(with_logo(tmp_path, "logo.svg"))
    before = reportgen.render_pdf(outcome)
    others = next(iter(fonts.font_files().values())).parent
    write(
        tmp_path / "fonts.conf",
        f"<fontconfig><dir>{others}</dir><cachedir>{tmp_path}</cachedir></fontconfig>",
    )
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    assert b"cmr10" in subprocess.run(["fc-list"], capture_output=True).stdout
    assert reportgen.render_pdf(outcome) == before


@pytest.mark.pdf
def test_a_very_long_title_fits_a_string_and_attach_false_attaches_nothing():
    content = reportgen.render_pdf(results(PLAIN, project={"title": "één " * 4900}, attach=False))
    assert not breaches(content) and not pypdf.PdfReader(io.BytesIO(content)).attachments
