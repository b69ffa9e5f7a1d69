"""Templates lay out: they do no sums, and a person can read them."""

from unittest.mock import Mock

import jinja2
import pytest
from jinja2 import nodes

from reportgen.report import template_names
from reportgen.report.dossier import Dossier
from reportgen.report.summary import Summary
from tests.support import LOBE, ROOT, line, pipe, results

TEMPLATES = sorted(ROOT.glob("templates/*.html"))
ARITHMETIC = (nodes.Add, nodes.Sub, nodes.Mul, nodes.Div, nodes.FloorDiv, nodes.Mod, nodes.Pow, nodes.Neg)


@pytest.mark.parametrize("path", TEMPLATES, ids=lambda path: path.name)
def test_a_template_does_no_sums_in_lines_that_can_be_read(path):
    source = path.read_text("utf-8")
    tree = jinja2.Environment().parse(source)
    sums = [it for it in tree.find_all(nodes.Filter) if it.name in ("sum", "min", "max", "abs", "round")]
    assert [node.lineno for node in (*tree.find_all(ARITHMETIC), *sums)] == []
    assert max(map(len, source.splitlines())) <= 110


def test_screen_and_print_share_one_summary(monkeypatch):
    monkeypatch.setattr(template_names, "Summary", made := Mock(wraps=Summary))
    dossier = Dossier(results(line(LOBE, pipe())))
    assert all('class="summary"' in dossier.html(for_print) for for_print in (False, True))
    assert made.call_count == 1
