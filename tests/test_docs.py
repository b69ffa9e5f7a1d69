"""The docs are kept in step with the program, and what they show is run."""

import os
import re
import shlex
import subprocess

import pytest

import reportgen
from reportgen.case.fluids import FLUID_TYPES
from reportgen.case.line import CHARTS
from reportgen.case.outline import keys_of, outline
from reportgen.checks.rules import FOR_GAS, FOR_NETWORKS
from reportgen.physics.friction import METHODS
from reportgen.reading import limits
from reportgen.units import find_unit
from tests.support import COMMAND, ROOT, SHIPPED, load, shipped

PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def blocks(kind):
    found = {path.name: re.findall(rf"```{kind}\n(.*?)```", text, re.DOTALL) for path, text in PAGES.items()}
    return [pytest.param(texts, id=name) for name, texts in found.items() if texts]


def named_in(page):
    return {
        word
        for span in re.findall(r"`([^`\n]+)`", PAGES[ROOT / "docs" / page])
        for word in re.findall(r"[\w-]+", span)
    }


@pytest.mark.parametrize("cases", blocks("yaml"))
def test_the_cases_pass(cases):
    assert {reportgen.calculate(load(case)).verdict for case in cases} == {"pass"}


@pytest.mark.pdf
@pytest.mark.parametrize("scripts", blocks("sh"))
def test_the_commands_run(scripts, tmp_path):
    script = f'reportgen() {{ {shlex.join(COMMAND)} "$@"; }}\n' + "".join(scripts)
    run = subprocess.run(["sh", "-ec", script], cwd=tmp_path, capture_output=True, text=True, env=os.environ)
    assert (run.returncode, run.stderr) == (0, "")


@pytest.mark.parametrize("programs", blocks("python"))
def test_the_python_runs(programs, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec("".join(programs), {})
    assert capsys.readouterr().out.startswith("pass ")


def test_the_reference_names_every_key():
    keys = {key for kinds in outline() for key in keys_of(kinds)}
    assert {*keys, *FLUID_TYPES.names, *METHODS, *CHARTS} - named_in("case-file.md") == set()


def test_the_reference_has_real_units_and_todays_limits():
    page = PAGES[ROOT / "docs" / "case-file.md"]
    units = set(re.findall(r"`([^`]+)`", page[page.index("| Quantity |") : page.index("### Tables")]))
    assert {unit for unit in units if not find_unit(unit)} == {"gal", "flow", "newtonian", "emulsion"}
    stated = page[page.index("## Input limits") :].replace(" 000", "000")
    for name, value in vars(limits).items():
        if name.isupper() and name not in ("MEGABYTE", "FAULTS_SHOWN"):
            assert re.search(
                rf"\b{value / 1e6 if name.endswith(('BYTES', 'PIXELS')) else value:g} ", stated
            ), name


def test_the_api_page_names_every_result_field_and_public_name():
    def keys(node):
        if isinstance(node, dict):
            yield from node
            node = [value for key, value in node.items() if key not in ("methods", "sources")]
        for item in node if isinstance(node, list) else ():
            yield from keys(item)

    fields = {key for path in SHIPPED for key in keys(shipped(path).to_dict())}
    assert {*fields, *reportgen.__all__} - {"__version__"} - named_in("api.md") == set()


def test_the_methods_page_names_every_check():
    assert {*FOR_NETWORKS, *FOR_GAS} <= named_in("methods.md")


def test_the_counts_of_published_values():
    counts = {path.stem: len(shipped(path).published) for path in SHIPPED if shipped(path).published}
    page = PAGES[ROOT / "docs" / "validation.md"]
    assert {
        name: int(count)
        for name, count in re.findall(r"\| `([\w-]+)` \| (\d+) \|", page.partition("## Published")[2])
    } == counts
    assert all(f"{sum(counts.values())} printed values" in text for text in (page, PAGES[ROOT / "README.md"]))


def test_links_lead_somewhere():
    for path, text in PAGES.items():
        for target in re.findall(r"\]\(([^)#]+)", text):
            assert (path.parent / target).exists(), (path.name, target)


def test_the_architecture_page_names_real_files_and_every_package():
    spans = set(
        re.findall(r"`([\w/]+(?:/|\.(?:py|po|md|csv|toml)))`", PAGES[ROOT / "docs" / "architecture.md"])
    )
    assert {
        span for span in spans if not any((top / span).exists() for top in (ROOT, ROOT / "reportgen"))
    } == set()
    assert {f"{path.parent.name}/" for path in ROOT.glob("reportgen/*/__init__.py")} <= spans
