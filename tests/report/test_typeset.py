"""Reads the typeset form back as a person would, and holds it against the arithmetic."""

import math
import re
from html.parser import HTMLParser

import pytest

from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import DEFINITION
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.physics.glossary import formula
from reportgen.report.typeset import step_html
from tests.support import SHIPPED, shipped


class Reader(HTMLParser):
    """Turns HTML into arithmetic, and brackets only what the eye groups: fractions, roots, exponents."""

    def __init__(self, html):
        super().__init__()
        self.text, self.open = "", []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        kind, parent = dict(attributes).get("class", tag), self.open[-1] if self.open else None
        opening = {"frac": "(", "root": "sqrt(", "sup": "**("}.get(kind, "")
        if parent and parent["kind"] == "frac":
            opening = "/(" if parent["halves"] else "("
            parent["halves"] += 1
        self.text += opening
        self.open.append({"kind": kind, "halves": 0, "closing": ")" if opening else ""})

    def handle_endtag(self, tag):
        self.text += self.open.pop()["closing"]

    def handle_data(self, data):
        self.text += data


def read(html, language):
    text = Reader(html).text.replace("·", "*").replace("−", "-").replace("π", "pi").replace("\u00a0", "")
    text = text.replace(",", ".").replace(";", ",") if language == "nl" else text
    return eval(re.sub(r"\bln\(", "log(", text), dict(vars(math)))


@pytest.mark.parametrize("language", ["nl", "en"])
@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_every_shipped_step_reads_back_to_its_result(path, language):
    outcome = shipped(path)
    for step in (step for part in outcome.lines + outcome.drains for step in part.steps):
        assert read(step_html(step, Wording(language))["numbers"], language) == pytest.approx(
            step.shown, rel=0.005
        ), step.id


@pytest.mark.parametrize(
    "expression",
    [
        "a - (b - c)",
        "a - (b + c)",
        "(a + b) * c",
        "a * (b - c)",
        "(a * b)**c",
        "(a / b)**c",
        "a**(b * c)",
        "(a**b)**c",
        "-(a + b)",
        "(-a)**b",
        "-a**b",
        "1 / (a / (b * c))",
        "1 / (a / (b / c))",
        "1 / ((a + b) / c)",
        "b**(a / c * 1e-7)",
        "a * -b",
        "a - -b * c",
        "sqrt(a * a + b) * c",
        "max(a, b) * log(b)",
        "1 / (b / a**c)",
        "a + -b",
    ],
)
@pytest.mark.parametrize("first", [3.5, -3.5, 2.5e-7])
def test_brackets_that_the_arithmetic_needs_are_kept(expression, first):
    values, sheet = {"a": first, "b": 2.0, "c": 4.0}, Worksheet(Message("sheet.fluid"))
    definition = formula("test", f"v = {expression}", DEFINITION)
    definition(sheet, **{name: values[name] for name in definition.symbols})
    html = step_html(sheet.steps[0], Wording("nl"))["numbers"]
    assert read(html, "nl") == pytest.approx(eval(expression, vars(math) | values), rel=1e-9, abs=0)


def test_a_symbol_keeps_its_exponent_as_markup():
    sheet = Worksheet(Message("sheet.fluid"))
    formula("test", "v = a**2", DEFINITION)(sheet, a=3.0)
    assert step_html(sheet.steps[0], Wording("en"))["symbols"] == "<i>a</i><sup>2</sup>"
