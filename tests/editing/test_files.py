"""A file is saved as it came, and nothing is read outside the folder."""

import codecs
import json
import sys
import unicodedata
from pathlib import Path

import pytest

from reportgen import CaseError
from reportgen.case.load import load_with
from reportgen.editing.edits import Put
from reportgen.reading.files import Reader
from reportgen.reading.text import decode, encode_like
from tests.editing.support import after
from tests.support import document, line, pipe, write

PATH = Path("case.yaml")
TEXT = "# Café\nproject:\n  title: Één\n\n  client: Old\nvat: 9 %\n"
SAVED_AS = {
    "utf-8": lambda text: text.encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "mixed ends": lambda text: text.replace("\n", "\r\n", 2).encode(),
    "utf-16-le": lambda text: codecs.BOM_UTF16_LE + text.replace("\n", "\r\n").encode("utf-16-le"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "cp1252": lambda text: text.encode("cp1252"),
    "loose accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "no-break spaces": lambda text: text.replace("  ", "\u00a0\u00a0").replace(": ", ":\u00a0").encode(),
    "document start": lambda text: f"---\n{text}".encode(),
}


def saved(content, *edits):
    text = json.loads(json.dumps(decode(content, PATH)))
    return encode_like(after(text, *edits), content, PATH)


@pytest.mark.parametrize("form", SAVED_AS)
def test_only_the_edit_differs(form):
    content = SAVED_AS[form](TEXT)
    assert saved(content) == content
    assert saved(content, Put(("project", "client"), "New")) == SAVED_AS[form](TEXT.replace("Old", "New"))


def test_a_letter_that_the_encoding_lacks_makes_it_utf8():
    content = TEXT.replace("\n", "\r\n").encode("cp1252")
    assert saved(content, Put(("project", "client"), "Łódź")) == SAVED_AS["crlf"](TEXT.replace("Old", "Łódź"))


def test_whatever_a_browser_sends_can_be_saved():
    assert encode_like("a: 1\r\nb: \ud83d\r\n", b"a: 2\r\n", PATH) == "a: 1\r\nb: \ufffd\r\n".encode()
    assert encode_like("a: 1\n", b"\x81\x00\x8d", PATH) == encode_like("a: 1\n", b"", PATH) == b"a: 1\n"


CASE = document(line(pipe(), flow="5 l/s"))
_opened = []
sys.addaudithook(
    lambda event, values: _opened and event in ("open", "os.listdir") and _opened.append(str(values[0]))
)


@pytest.fixture
def served(tmp_path):
    """Beside a folder that must stay shut."""
    for name in ("case.yaml", "prices.csv", "logo.svg", "_defaults.yaml.txt"):
        write(tmp_path / "other" / name, CASE)
    (folder := tmp_path / "served").mkdir()
    (folder / "linked").symlink_to(tmp_path / "other")
    _opened.append(str(folder))
    yield folder
    touched = [Path(name).resolve() for name in _opened]
    _opened.clear()
    assert all(path.is_relative_to(folder) for path in touched if path.is_relative_to(tmp_path))


def faults(folder, path):
    with pytest.raises(CaseError) as caught:
        load_with(Reader(folder), path)
    return [(Path(fault.file).name, fault.problem.code) for fault in caught.value.faults]


@pytest.mark.parametrize("way", ["../other", "linked", "{}/other"])
@pytest.mark.parametrize(
    "keys",
    [
        lambda way: {"prices": f"{way}/prices.csv"},
        lambda way: {"prices": f"{way}/price.csv"},
        lambda way: {"contractor": {"logo": f"{way}/logo.svg"}},
        lambda way: {"project": {"title": "T", "previous": f"{way}/case.yaml"}},
    ],
)
def test_a_case_cannot_name_a_file_outside(served, way, keys):
    path = write(served / "case.yaml", CASE | keys(way.format(served.parent)))
    assert faults(served, path) == [("case.yaml", "input.outside-folder")]


@pytest.mark.parametrize(
    "name", ["../other/case.yaml", "linked/case.yaml", "linked/../other/case.yaml", "link.yaml"]
)
def test_a_case_outside_is_not_opened(served, name):
    (served / "link.yaml").symlink_to(served.parent / "other" / "case.yaml")
    assert faults(served, served / name) == [(Path(name).name, "input.outside-served")]


def test_defaults_that_are_a_link_to_outside_are_not_silently_left_out(served):
    (served / "_defaults.yaml").symlink_to(served.parent / "other" / "case.yaml")
    path = write(served / "jobs" / "case.yaml", CASE)
    assert faults(served, path) == [("_defaults.yaml", "input.outside-served")]


def test_unsaved_files_count_also_through_a_link_to_the_folder(tmp_path):
    path = write(tmp_path / "real" / "jobs" / "case.yaml", CASE | {"prices": "new.csv"})
    write(tmp_path / "real" / "_defaults.yaml", "vat: 9 %")
    (tmp_path / "link").symlink_to(tmp_path / "real")
    unsaved = {
        path.with_name("_defaults.yaml"): b"years: 7",
        path.with_name("new.csv"): b"item;price\nBend;3",
    }
    case = load_with(Reader(tmp_path / "link", unsaved), path)
    assert (case.vat, case.years, case.prices[0].price) == (0.09, 7, 3)
