"""Templates lay out: they do no sums, and a person can read them."""

import shutil
from unittest.mock import Mock, patch

import jinja2
import pytest
from jinja2 import nodes

from reportgen.language.wording import Wording
from reportgen.report import environment, template_names
from reportgen.report.dossier import Dossier
from reportgen.report.summary import Summary
from tests.support import LOBE, ROOT, line, pipe, results, write

TEMPLATES = sorted(ROOT.glob("templates/*.html"))
ARITHMETIC = (nodes.Add, nodes.Sub, nodes.Mul, nodes.Div, nodes.FloorDiv, nodes.Mod, nodes.Pow, nodes.Neg)


@pytest.mark.parametrize("path", TEMPLATES, ids=lambda path: path.name)
def test_a_template_does_no_sums_in_lines_that_can_be_read(path):
    source = path.read_text("utf-8")
    tree = jinja2.Environment().parse(source)
    sums = [
        node for node in tree.find_all(nodes.Filter) if node.name in ("sum", "min", "max", "abs", "round")
    ]
    assert [node.lineno for node in (*tree.find_all(ARITHMETIC), *sums)] == []
    assert max(map(len, source.splitlines())) <= 110


def test_screen_and_print_share_one_summary(monkeypatch):
    monkeypatch.setattr(template_names, "Summary", made := Mock(wraps=Summary))
    dossier = Dossier(results(line(LOBE, pipe(), brief=True)))
    assert all('class="summary"' in dossier.html(for_print) for for_print in (False, True))
    assert made.call_count == 1


def test_a_new_process_reuses_only_shipped_templates_that_are_unchanged(tmp_path, monkeypatch):
    def compiled_in_a_new_process():
        monkeypatch.setattr(environment, "_CACHE", cache := environment._TemplateCache())
        cache.directory = str(tmp_path / "cache")
        compiler.reset_mock()
        page = environment.Sandbox(Wording("en"), tmp_path / "own").render("page.html")
        return page, sorted(call.args[2] for call in compiler.call_args_list)

    monkeypatch.setattr(environment, "shipped_templates", lambda: tmp_path / "shipped")
    write(tmp_path / "shipped" / "page.html", '1{% include "own.html" %}')
    write(tmp_path / "own" / "own.html", "2")
    original = jinja2.Environment.compile
    with patch.object(jinja2.Environment, "compile", autospec=True, side_effect=original) as compiler:
        assert compiled_in_a_new_process() == ("12", ["own.html", "page.html"])
        assert compiled_in_a_new_process() == ("12", ["own.html"])
        write(tmp_path / "shipped" / "page.html", "3")
        assert compiled_in_a_new_process() == ("3", ["page.html"])
        # A file in the place of the folder stands in for an installation that cannot be written.
        shutil.rmtree(tmp_path / "cache")
        write(tmp_path / "cache", "")
        assert compiled_in_a_new_process() == ("3", ["page.html"])
