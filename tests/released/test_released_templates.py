"""A folder of own templates, made for a release, still replaces the shipped ones."""

import html
import re
import shutil

import pytest

import reportgen
from reportgen.language.wording import Wording
from reportgen.report.findings import longest_line
from reportgen.report.installation import shipped_templates
from reportgen.report.summary import headline
from tests.support import RELEASED, SECOND_RELEASE, shipped

NAMES = sorted(path.name for path in (RELEASED / "templates").iterdir())
# Between them, these reach every template of a dossier.
CASES = [
    RELEASED / "cases" / f"{name}.yaml"
    for name in ("farms/whole-farm", "farms/measured-slurry", "published/imag-least-velocity")
]


def test_every_name_is_still_the_one_that_is_used(tmp_path):
    folder = shutil.copytree(shipped_templates(), tmp_path / "own")
    for name in NAMES:
        mark = f"[own {name}]"
        text = (folder / name).read_text("utf-8")
        # What stands outside a macro is never printed.
        marked = text.replace("<h2 ", f"{mark}<h2 ") if name == "macros.html" else f"{text}\n{mark}"
        (folder / name).write_text(marked, "utf-8")
    (tmp_path / "cases").mkdir()
    (tmp_path / "cases" / "broken.yaml").touch()
    pages = [reportgen.render_html(shipped(case), templates=folder) for case in CASES]
    pages.append(
        reportgen.build(tmp_path / "cases", tmp_path / "out", templates=folder).index.read_text("utf-8")
    )
    assert sorted(set(re.findall(r"\[own (.*?)\]", "".join(pages)))) == NAMES


def test_a_template_has_the_promised_names(tmp_path):
    (tmp_path / "cover.html").write_text(
        "[{{ results.lines[0].pipes[0].length }} {{ case.project.reference }} {{ case.contractor.colour }}"
        " {{ language }}]"
    )
    page = reportgen.render_html(shipped(RELEASED / "cases/farms/dairy-pit-to-silo.yaml"), "en", tmp_path)
    assert "[6 2026-041 #1f5c46 en]" in page


@pytest.mark.parametrize(
    "case", [*CASES, RELEASED / "cases/farms/drag-hose.yaml"], ids=lambda path: path.stem
)
@pytest.mark.slow
def test_copies_of_the_released_templates_show_what_the_shipped_ones_do(case, tmp_path):
    # Every other one, so that each is also included by, or includes, a shipped one.
    halves = [tmp_path / "odd", tmp_path / "even"]
    for number, name in enumerate(NAMES):
        halves[number % 2].mkdir(exist_ok=True)
        shutil.copy(RELEASED / "templates" / name, halves[number % 2])
    results = shipped(case)

    def figures(templates):
        return set(re.findall(r'<td class="n">[^<]+', reportgen.render_html(results, templates=templates)))

    # The shipped ones have tables that the released ones did not.
    then, now = figures(RELEASED / "templates"), figures(None)
    assert len(then) > 20
    assert all(then <= figures(folder) <= now for folder in halves)


@pytest.mark.parametrize("name", ["drag-hose", "dairy-pit-to-silo"])
def test_the_released_templates_still_tell_remedies_advice_and_parts(name):
    results = shipped(RELEASED / f"cases/farms/{name}.yaml")
    (line,), words = results.lines, Wording("en")
    told = [check.what_to_do for check in line.checks] + [check.circumstances for check in line.checks]
    told += [part.item for part in results.parts] + [size.designation for size in line.advice.sizes]
    best = next((size for size in line.advice.sizes if size.recommended), None)
    code = "text.no-size" if not best else "text.keep-size" if best.chosen else "text.other-size"
    told += [words(code, pipe=best and best.designation), longest_line(line, line.advice.reach)]
    page = html.unescape(reportgen.render_html(results, "en", RELEASED / "templates"))
    assert [text for text in map(words.say, filter(None, told)) if text not in page] == []


def test_every_name_of_the_second_release_is_still_shipped():
    names = [
        {path.name for path in folder.iterdir()}
        for folder in (SECOND_RELEASE / "templates", shipped_templates())
    ]
    assert names[0] <= names[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    "case", sorted(SECOND_RELEASE.glob("cases/[fu]*/[!_]*.yaml")), ids=lambda path: path.stem
)
def test_copies_of_the_second_release_tell_verdict_remedies_and_parts(case):
    results, words = shipped(case), Wording("en")
    told = [headline(results), *(part.item for part in results.parts)]
    told += [check.what_to_do for line in results.pipework for check in line.checks]
    page = html.unescape(reportgen.render_html(results, "en", SECOND_RELEASE / "templates"))
    assert [text for text in map(words.say, filter(None, told)) if text not in page] == []
