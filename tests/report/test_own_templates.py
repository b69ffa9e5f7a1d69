"""An office's copy of any one released template neither loses nor repeats what the two parts hold."""

import shutil

import pytest

import reportgen
from reportgen.report.dossier import Dossier
from tests.report.pages import client_text, text_of
from tests.support import CATTLE, LOBE, RELEASED, line, pipe, results

ONCE = (
    "What will be built",
    "The route, in the direction of flow",
    "take at least 10 s from open to shut",
    "Summer 100 60",
    "Size or type",
    "Signature",
)
NAMES = ["dossier.html", "summary.html", "line.html", "parts.html", "sign-off.html", "macros.html"]


@pytest.fixture(scope="module")
def outcome():
    uses = [{"name": "Summer"}, {"name": "Winter"}]
    return results(line(LOBE, pipe(spec="PVC 125 PN16"), fluid=CATTLE, closing_time="10 s", situations=uses))


def copied(folder, *names):
    for name in names:
        shutil.copy(RELEASED / "templates" / name, folder)
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_everything_stands_once(outcome, name, tmp_path):
    text = text_of(reportgen.render_html(outcome, templates=copied(tmp_path, name)))
    assert {words: text.count(words) for words in ONCE} == dict.fromkeys(ONCE, 1)


def test_an_own_page_leaves_the_appendix_out_too(outcome, tmp_path):
    text = client_text(outcome, templates=copied(tmp_path, "dossier.html", "line.html", "contents.html"))
    assert all(words in text for words in ONCE)
    assert not any(words in text for words in ("Design basis", "Worked calculation", "Contents", "Sources"))


@pytest.mark.parametrize("names", [(), ("style.css",), ("dossier.html",)])
def test_the_style_of_the_two_parts_comes_with_either_page_or_style_sheet(names, tmp_path):
    outcome = results(line(pipe(), flow="5 l/s", checks=False), appendix=False)
    assert Dossier(outcome, templates=copied(tmp_path, *names)).html(True).count(".facts div { padding") == 1
