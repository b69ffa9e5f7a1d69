"""The docs are kept in step with the program, and what they show is run."""

import os
import re
import shlex
import subprocess

import pytest
from reportgen.checks.rules import FOR_GAS, FOR_NETWORKS

import reportgen
from reportgen.case.outline import keys_of, outline
from reportgen.editing.slots import slots_of
from reportgen.language.catalogues import LANGUAGES
from reportgen.language.terms import names_in
from reportgen.language.wording import Wording
from reportgen.reading import limits
from reportgen.units import find_unit
from scripts import key_reference
from tests.support import COMMAND, ROOT, SHIPPED, check, load, shipped

PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
DUTCH = {path: path.read_text("utf-8") for path in sorted(ROOT.glob("docs/nl/*.md"))}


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


@pytest.mark.parametrize("language", key_reference.PAGES)
def test_the_reference_is_current(language):
    written = key_reference.PAGES[language].read_text("utf-8")
    assert written == key_reference.Reference(language).text(), "run python -m scripts.key_reference"


@pytest.mark.parametrize("language", key_reference.PAGES)
def test_the_reference_names_every_key_and_choice_in_both_languages(language):
    named = set(re.findall(r"`([^`\n]+)`", key_reference.PAGES[language].read_text("utf-8")))
    terms = {
        ("key", key, path[-1] if path else "") for kinds, path in outline().items() for key in keys_of(kinds)
    }
    choices = (it.choice for kinds in outline() for kind in kinds for it in slots_of(kind).values())
    terms |= {(it.group, name, "") for it in choices if it and it.group != "switch" for name in it.names}
    assert {names_in(it, *term)[0] for term in terms for it in LANGUAGES} - named == set()


def test_the_reference_has_every_section_and_units_that_can_be_typed():
    sections = [name for it in key_reference.NOTES["sections"] for name in it["of"]]
    assert sorted(sections) == sorted(key_reference.KINDS)
    units = {
        it.measure.unit
        for kind, _ in key_reference.KINDS.values()
        for it in slots_of(kind).values()
        if it.measure
    }
    shown = {(Wording(language).unit(it.name), it) for it in units if it.name for language in LANGUAGES}
    assert {text for text, unit in shown if find_unit(text) != unit} == set()


def test_the_reference_has_real_units_and_todays_limits():
    page = PAGES[ROOT / "docs" / "case-file.md"]
    units = set(re.findall(r"`([^`]+)`", page[page.index("| Quantity |") : page.index("## Tables")]))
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


def test_the_peaks_beside_those_of_other_programs():
    page = PAGES[ROOT / "docs" / "validation.md"]
    rows = re.findall(
        r"\| `([\w-]+)` \| [\d.]+ \| ([\d.]+) \|",
        page[page.index("| Design |") : page.index("| Closure peak")],
    )
    found = {}
    for name, _ in rows:
        (line,) = shipped(ROOT / "tests" / "checks" / "verdicts" / f"{name}.yaml").lines
        found[name] = f"{check(line, 'pump-trip' if name.startswith('trip') else 'surge').value / 1e5:#.3g}"
    assert rows and dict(rows) == found


def test_links_lead_somewhere():
    pages = PAGES | DUTCH
    for path, text in pages.items():
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            target = (path.parent / file).resolve() if file else path
            assert target.exists(), (path.name, file)
            if anchor:
                headings = re.findall(r"^#+ (.+)", pages[target], re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", it.lower()).replace(" ", "-") for it in headings]
                assert anchor in anchors, (path.name, file, anchor)


def test_every_page_is_listed():
    listing = (
        PAGES[ROOT / "README.md"].partition("## Documentation")[2] + PAGES[ROOT / "docs" / "snelstart.md"]
    )
    pages = (PAGES | DUTCH).keys() - {ROOT / "README.md"}
    assert {it.name for it in pages if f"/{it.name})" not in listing} == set()


def test_the_upgrade_is_to_this_version():
    assert PAGES[ROOT / "docs" / "upgrading.md"].startswith(f"# Upgrading to {reportgen.__version__}\n")


def test_the_architecture_page_names_real_files_and_every_package():
    text = PAGES[ROOT / "docs" / "architecture.md"] + PAGES[ROOT / "docs" / "extending.md"]
    spans = set(re.findall(r"`([\w/]+(?:/|\.(?:py|po|md|csv|toml|yaml)))`", text))
    assert {
        span for span in spans if not any((top / span).exists() for top in (ROOT, ROOT / "reportgen"))
    } == set()
    assert {f"{path.parent.name}/" for path in ROOT.glob("reportgen/*/__init__.py")} <= spans
