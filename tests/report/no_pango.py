"""A computer without Pango, and browsers that misbehave."""

import os
import sys
from pathlib import Path

from tests.support import ROOT, document, line, pipe, write

NO_PANGO = "print('noise')\nraise OSError(\"cannot load library 'libgobject-2.0-0': error 0x7e\")"
SMALL = document(line(pipe(), flow="1 l/s", checks=False, brief=True), appendix=False)
# A fake browser notes its arguments in a file beside itself, and then does as it is told.
_FAKE = """#!{python}
import json, os, subprocess, sys, time
from pathlib import Path
pdf = Path(next(it for it in sys.argv if it.startswith("--print-to-pdf=")).partition("=")[2])
with open(__file__ + ".runs", "a") as runs:
    print(json.dumps(sys.argv), file=runs)
{does}
"""
PRINTS = """
import pypdf
written = pypdf.PdfWriter()
written.add_blank_page(595, 842)
written.metadata = {"/Producer": "Skia/PDF m%d"}
written.write(pdf)
"""
HANGS = """
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)", __file__])
Path(__file__ + ".hangs").touch()
time.sleep(300)
"""


def fake_browser(file, does=PRINTS % 140):
    write(file, _FAKE.format(python=sys.executable, does=does)).chmod(0o755)
    return file


def surroundings(folder, weasyprint=NO_PANGO, browsers=True):
    """Return the environment for a command in which importing WeasyPrint runs the source `weasyprint`."""
    write(folder / "shadow" / "weasyprint.py", weasyprint)
    if not browsers:
        hidden = "from reportgen.report.browser import find\nfind._on_path = list\n"
        write(folder / "shadow" / "sitecustomize.py", hidden)
    return os.environ | {"PYTHONPATH": f"{folder / 'shadow'}{os.pathsep}{ROOT}", "REPORTGEN_BROWSER": ""}


def processes_naming(folder):
    def command(file):
        try:
            return file.read_bytes()
        except OSError:
            return b""

    return [
        words for words in map(command, Path("/proc").glob("[0-9]*/cmdline")) if os.fsencode(folder) in words
    ]
