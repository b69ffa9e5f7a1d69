"""No sign is lost on its way to a file, a pipe or a terminal."""

import json
import os
import subprocess
import sys

import pytest

from tests.support import document, line, pipe, write

TITLE = "λ = 3 s⁻¹, Δp −1 bar → één m³ ≠ 中"
# As Python on Windows sets up a file or a pipe.
AS_ON_WINDOWS = """
import sys
from reportgen.cli import main
sys.stdout.reconfigure(encoding="cp1252")
sys.stderr.reconfigure(encoding="cp1252")
main()
"""


def calc(*arguments, start=("-m", "reportgen"), encoding=""):
    command = [sys.executable, *start, "calc", *arguments]
    return subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": encoding})


@pytest.fixture
def case(tmp_path):
    named = line(pipe(), flow="30 m3/h", name=TITLE, brief=True)
    return write(tmp_path / "a.yaml", document(named, project={"title": TITLE}))


def test_a_pipe_gets_utf_8(case):
    assert TITLE.encode() in calc(case, start=("-c", AS_ON_WINDOWS)).stdout
    assert TITLE.encode() in calc(case.with_stem(TITLE), start=("-c", AS_ON_WINDOWS)).stderr


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("cp1252", r"lambda = 3 s^-1, Deltap -1 bar -> één m³ \u2260 \u4e2d"),
        ("ascii:strict", r"lambda = 3 s^-1, Deltap -1 bar -> een m^3 \u2260 \u4e2d"),
    ],
)
def test_an_encoding_that_is_asked_for_spells_out_what_it_lacks(case, encoding, expected):
    assert expected.encode("cp1252") in calc(case, encoding=encoding).stdout
    assert expected.encode("cp1252") in calc(case.with_stem(TITLE), encoding=encoding).stderr


def test_json_is_the_same_in_any_encoding(case):
    assert json.loads(calc(case, "--json", encoding="ascii").stdout)["lines"][0]["name"] == TITLE


def test_a_file_name_that_is_no_text_is_still_told(tmp_path):
    run = calc(os.fsencode(tmp_path) + b"/caf\xe9.yaml")
    assert run.returncode == 1 and rb"caf\udce9.yaml" in run.stderr and b"Traceback" not in run.stderr
