import io
import os
import resource
import zipfile

import pytest
from PIL import Image

from reportgen.reading import limits
from tests.support import cli, codes, document, line, pipe, write

BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)


def with_profile(reference):
    return document(line(pipe(profile=reference), flow="1 l/s"))


def with_logo(name):
    return document(line(pipe(), flow="1 l/s"), contractor={"logo": name})


def zip_bomb():
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(limits.UNPACKED_WORKBOOK_BYTES + 1))
    return content.getvalue()


def vast_picture():
    Image.new("1", (20_000, 20_000)).save(content := io.BytesIO(), "PNG", compress_level=1)
    return content.getvalue()


OVERSIZED = {
    "file": lambda: ("# " + "x" * limits.CASE_BYTES, None),
    "nesting": lambda: ("a: " + "[" * 100_000, None),
    "aliases": lambda: (BOMB, None),
    "route": lambda: (document(line(*[pipe()] * (limits.ROUTE_ELEMENTS + 1), flow="1 l/s")), None),
    "rows": lambda: (with_profile("data"), b"distance [m],elevation [m]\n" + b"1,1\n" * 2_000_000),
    "columns": lambda: (with_profile("data"), b"1," * 4_000_000 + b"1"),
    "workbook": lambda: (with_profile("data"), zip_bomb()),
    "logo bytes": lambda: (with_logo("data"), bytes(limits.LOGO_BYTES + 1)),
    "logo pixels": lambda: (with_logo("data"), vast_picture()),
}


@pytest.mark.parametrize("name", OVERSIZED)
@pytest.mark.slow
def test_beyond_a_limit_comes_a_refusal_within_a_gigabyte(tmp_path, name):
    case, data = OVERSIZED[name]()
    (tmp_path / "data").write_bytes(data or b"")
    run = cli(
        "calc",
        write(tmp_path / "case.yaml", case),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)),
    )
    assert run.returncode == 1
    assert "limi" in run.stderr and "Traceback" not in run.stderr


def test_the_tables_of_a_case_have_a_limit_together(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "CASE_TABLE_ROWS", 3)
    write(tmp_path / "a.csv", "distance [m],elevation [m]\n0,0\n100,1\n")
    case = document(line(pipe(profile="a.csv"), pipe(profile="a.csv"), flow="1 l/s"))
    assert codes(write(tmp_path / "case.yaml", case)) == ["too-many-rows"]


def test_an_alias_cannot_hold_itself():
    assert codes("lines: &a [*a]\n") == ["unknown-alias"]


@pytest.mark.parametrize(
    ("reference", "code"),
    [
        ("https://example.com/a.csv", "url"),
        ("file:///a.csv", "url"),
        ("../outside.csv", "outside-folder"),
        ("..\\outside.csv", "outside-folder"),
        ("C:\\a.csv", "outside-folder"),
        ("link.csv", "outside-folder"),
        ("missing.csv", "no-file"),
        ("pipe.csv", "no-file"),
    ],
)
def test_references_stay_in_the_folder(tmp_path, reference, code):
    (tmp_path / "outside.csv").write_text("distance [m],elevation [m]\n0,0\n100,1\n")
    path = write(tmp_path / "cases" / "case.yaml", with_profile(reference))
    (path.parent / "link.csv").symlink_to(tmp_path / "outside.csv")
    os.mkfifo(path.parent / "pipe.csv")
    assert codes(path) == [code]


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [
        ("a.png", b"not a picture", "bad-logo"),
        ("a.svg", b"<svg", "bad-logo"),
        ("a.svg", b'<svg><image href="b.png"/></svg>', "logo-refers-outside"),
    ],
)
def test_logos_that_could_not_be_printed(tmp_path, name, content, code):
    (tmp_path / name).write_bytes(content)
    assert codes(write(tmp_path / "case.yaml", with_logo(name))) == [code]
