"""The docs are kept in step with the program, and what they show is run."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest

import reportgen
from reportgen.case.outline import keys_of, outline
from reportgen.checks.check import GasCheck, LiquidCheck
from reportgen.checks.registry import all_checks
from reportgen.editing.slots import slots_of
from reportgen.language.catalogues import LANGUAGES
from reportgen.language.terms import names_in
from reportgen.language.wording import Wording
from reportgen.reading import limits
from reportgen.units import find_unit
from scripts import key_reference
from tests.support import COMMAND, ROOT, SHIPPED, check, load, shipped, write

README, DOCS = ROOT / "README.md", ROOT / "docs"
PAGES = {path: path.read_text("utf-8") for path in [README, *sorted(DOCS.glob("*.md"))]}
DUTCH = {path: path.read_text("utf-8") for path in sorted(DOCS.glob("nl/*.md"))}
ON_THE_SOURCE = PAGES[DOCS / "architecture.md"] + PAGES[DOCS / "extending.md"]
# A block of Python that starts with a path in a comment is a file to be added, and no program to be run.
SOURCE_FILE = re.compile(r"```python\n# (\S+\.py)\n(.*?)```", re.DOTALL)


def blocks(kind):
    """Return a parameter for each page that has code blocks of this kind, with the list of those blocks."""
    by_page = {
        path.name: re.findall(rf"```{kind}\n(.*?)```", SOURCE_FILE.sub("", text), re.DOTALL)
        for path, text in PAGES.items()
    }
    return [pytest.param(texts, id=name) for name, texts in by_page.items() if texts]


def code_spans(text):
    return set(re.findall(r"`([^`\n]+)`", text))


def named_in(page):
    return {word for span in code_spans(PAGES[DOCS / page]) for word in re.findall(r"[\w-]+", span)}


@pytest.mark.parametrize("cases", blocks("yaml"))
def test_the_cases_pass(cases):
    assert {reportgen.calculate(load(case)).verdict for case in cases} == {"pass"}


@pytest.mark.pdf
@pytest.mark.parametrize("scripts", blocks("sh"))
def test_the_commands_run(scripts, tmp_path):
    script = f'reportgen() {{ {shlex.join(COMMAND)} "$@"; }}\n' + "".join(scripts)
    run = subprocess.run(["sh", "-ec", script], cwd=tmp_path, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")


@pytest.mark.parametrize("programs", blocks("python"))
def test_the_python_runs(programs, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec("".join(programs), {})
    assert capsys.readouterr().out.startswith("pass ")


def add_the_example_check(root):
    """Write the files and the messages of the example in extending.md into a tree, and return the paths."""
    page = PAGES[DOCS / "extending.md"]
    messages = re.findall(r"^\| (\w+\.po) \| `(.+)` \| (.+) \| (.+) \|$", page, re.MULTILINE)
    for file, code, english, dutch in messages:
        for language, text in (("en", english), ("nl", dutch)):
            with (root / "reportgen" / "language" / language / file).open("a", encoding="utf-8") as catalogue:
                catalogue.write(f'\nmsgid "{code}"\nmsgstr "{text}"\n')
    return [write(root / path, source) for path, source in SOURCE_FILE.findall(page)]


@pytest.mark.slow
def test_the_example_of_a_new_check_works_as_printed(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "reportgen", tmp_path / "reportgen")
    for name in ("tests/support.py", "tests/language/test_catalogues.py"):
        write(tmp_path / name, (ROOT / name).read_text("utf-8"))
    _, its_test = add_the_example_check(tmp_path)
    on_messages = "tests/language/test_catalogues.py::test_every_name_that_is_looked_up_has_a_message"
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    command = [sys.executable, "-m", "pytest", "-q", str(its_test), on_messages]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.mark.parametrize("language", key_reference.PAGES)
def test_the_reference_is_current(language):
    written = key_reference.PAGES[language].read_text("utf-8")
    assert written == key_reference.Reference(language).text(), "run python -m scripts.key_reference"


@pytest.mark.parametrize("language", key_reference.PAGES)
def test_the_reference_names_every_key_and_choice_in_both_languages(language):
    terms = set()
    for kinds, path in outline().items():
        terms |= {("key", key, path[-1] if path else "") for key in keys_of(kinds)}
        for choice in (slot.choice for kind in kinds for slot in slots_of(kind).values()):
            if choice and choice.group != "switch":
                terms |= {(choice.group, name, "") for name in choice.names}
    names = {names_in(spelt_in, *term)[0] for term in terms for spelt_in in LANGUAGES}
    assert names - code_spans(key_reference.PAGES[language].read_text("utf-8")) == set()


def test_the_reference_has_every_section_and_units_that_can_be_typed():
    sections = [name for section in key_reference.NOTES["sections"] for name in section["of"]]
    assert sorted(sections) == sorted(key_reference.KINDS)
    slots = (slot for kind, _ in key_reference.KINDS.values() for slot in slots_of(kind).values())
    units = {slot.measure.unit for slot in slots if slot.measure and slot.measure.unit.name}
    shown = {(Wording(language).unit(unit.name), unit) for unit in units for language in LANGUAGES}
    assert {text for text, unit in shown if find_unit(text) != unit} == set()


def test_the_reference_has_real_units_and_todays_limits():
    page = PAGES[DOCS / "case-file.md"]
    units = code_spans(page[page.index("| Quantity |") : page.index("## Defaults")])
    assert {unit for unit in units if not find_unit(unit)} == {"gal", "flow", "newtonian", "emulsion"}
    stated = page[page.index("## Input limits") :].replace(" 000", "000")
    for name, value in vars(limits).items():
        if name.isupper() and name not in ("MEGABYTE", "FAULTS_SHOWN"):
            figure = value / 1e6 if name.endswith(("BYTES", "PIXELS")) else value
            assert re.search(rf"\b{figure:g} ", stated), name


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
    assert {*all_checks(LiquidCheck), *all_checks(GasCheck)} <= named_in("methods.md")


def test_the_counts_of_published_values():
    counts = {path.stem: len(shipped(path).published) for path in SHIPPED if shipped(path).published}
    page = PAGES[DOCS / "validation.md"]
    rows = re.findall(r"\| `([\w-]+)` \| (\d+) \|", page.partition("## Published")[2])
    assert {name: int(count) for name, count in rows} == counts
    assert all(f"{sum(counts.values())} printed values" in text for text in (page, PAGES[README]))


def test_the_peaks_beside_those_of_other_programs():
    page = PAGES[DOCS / "validation.md"]
    table = page[page.index("| Design |") : page.index("| Closure peak")]
    printed = dict(re.findall(r"\| `([\w-]+)` \| [\d.]+ \| ([\d.]+) \|", table))
    computed = {}
    for name in printed:
        (line,) = shipped(ROOT / "tests" / "checks" / "verdicts" / f"{name}.yaml").lines
        peak = check(line, "pump-trip" if name.startswith("trip") else "surge").value
        computed[name] = f"{peak / 1e5:#.3g}"
    assert printed and printed == computed


def test_links_lead_somewhere():
    pages = PAGES | DUTCH
    for path, text in pages.items():
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            target = (path.parent / file).resolve() if file else path
            assert target.exists(), (path.name, file)
            if anchor:
                headings = re.findall(r"^#+ (.+)", pages[target], re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
                assert anchor in anchors, (path.name, file, anchor)


def test_every_page_is_listed():
    listing = PAGES[README].partition("## Documentation")[2] + PAGES[DOCS / "snelstart.md"]
    pages = (PAGES | DUTCH).keys() - {README}
    assert {page.name for page in pages if f"/{page.name})" not in listing} == set()


def test_the_upgrade_is_to_this_version():
    assert PAGES[DOCS / "upgrading.md"].startswith(f"# Upgrading to {reportgen.__version__}\n")


def test_the_pages_on_the_source_name_real_files_and_every_package():
    paths = set(re.findall(r"`([\w/]+(?:/|\.(?:py|po|md|csv|toml|yaml)))`", ON_THE_SOURCE))
    missing = {path for path in paths if not any((top / path).exists() for top in (ROOT, ROOT / "reportgen"))}
    assert missing == set()
    assert {f"{path.parent.name}/" for path in ROOT.glob("reportgen/*/__init__.py")} <= paths


def test_the_pages_on_the_source_use_real_names():
    source = "".join(path.read_text("utf-8") for path in ROOT.glob("reportgen/**/*.py"))
    spans = re.findall(r"`(\w+(?:\.(?!py`|toml`)\w+)?)`", ON_THE_SOURCE)
    names = {name for span in spans for name in span.split(".")}
    assert names - set(re.findall(r"\w+", source)) == {"msgid", "msgstr", "sampled"}
