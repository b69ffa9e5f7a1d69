import math

import numpy as np
import pytest

from reportgen.errors import Unsolvable
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import DEFINITION
from reportgen.messages import Message
from reportgen.physics.glossary import formula
from tests.support import SHIPPED, shipped

CALCULATOR = {
    name: getattr(math, name) for name in ("sqrt", "log10", "log", "exp", "sin", "cos", "tan", "tanh", "pi")
}


def step_of(equation, **inputs):
    sheet = Worksheet(Message("sheet.fluid"))
    formula("test", equation, DEFINITION)(sheet, **inputs)
    return sheet.steps[0]


def test_one_definition_takes_floats_and_arrays():
    root = formula("test", "v = sqrt(2 * g * H)", DEFINITION)
    assert root(g=10.0, H=5.0) == 10
    assert root(g=10.0, H=np.array([5.0, 20.0])).tolist() == [10, 20]


@pytest.mark.parametrize("equation", ["v = sqrt(H)", "v = H**0.5", "v = 1 / (H + 1)", "v = log10(H)"])
@pytest.mark.parametrize("head", [-1.0, np.array([1.0, -1.0])])
def test_a_domain_error_raises(equation, head):
    with pytest.raises(Unsolvable):
        formula("test", equation, DEFINITION)(H=head)


def test_the_valid_range_is_enforced():
    with pytest.raises(Unsolvable):
        formula("test", "zeta = 1 - m", DEFINITION, m=(0, 1))(m=1.5)


def test_an_implicit_formula_prints_its_solution_put_back():
    sheet = Worksheet(Message("sheet.fluid"))
    assert formula("test", "x = cos(x)", DEFINITION).solve(1.0, sheet) == pytest.approx(0.7390851332)
    assert (sheet.steps[0].substituted, sheet.steps[0].shown) == ("cos(0.7391)", 0.7391)


def test_digits_are_added_where_they_cancel():
    assert step_of("dz = H - H_0", H=1000.123456, H_0=1000.0).substituted == "1000.1235 - 1000"


def test_negative_numbers_get_brackets():
    assert step_of("dz = H**2", H=-3.0).substituted == "(-3)**2"


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_every_printed_step_gives_its_printed_result(path):
    document = shipped(path).to_dict()
    steps = [
        step
        for part in document["lines"] + document["networks"] + document["drains"]
        for step in part["steps"]
    ]
    assert steps
    for step in steps:
        assert eval(step["substituted"], dict(CALCULATOR)) == pytest.approx(step["shown"], rel=0.005), step
        assert step["shown"] == pytest.approx(step["value"], rel=0.001)
