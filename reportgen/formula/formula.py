"""A formula: one definition that computes, and records the step that prints it."""

import ast
import copy
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from reportgen.errors import Unsolvable
from reportgen.formula.symbols import Citation, Symbol
from reportgen.messages import Message
from reportgen.units import significant

_FUNCTIONS = ("sqrt", "log10", "log", "exp", "sin", "cos", "tan", "tanh", "pi")
_FOR_FLOATS: dict[str, Any] = {name: getattr(math, name) for name in _FUNCTIONS}
_FOR_FLOATS |= {"min": min, "max": max, "abs": abs}
_FOR_ARRAYS: dict[str, Any] = {name: getattr(np, name) for name in _FUNCTIONS}
_FOR_ARRAYS |= {"min": np.minimum, "max": np.maximum, "abs": np.abs, "inverse_square": lambda x: 1 / (x * x)}
_WORD = re.compile(r"(?<![\w.])[A-Za-z]\w*")

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Values = TypeVar("Values", float, Array)

SHOWN_DIGITS = 4
_PRINT_TOLERANCE = 1e-3
_SOLVE_TOLERANCE = 1e-12
_MOST_ITERATIONS = 60


class _InverseSquares(ast.NodeTransformer):
    """A rewrite of `x**-2`, in which every friction law ends. numpy is 15 times faster at 1 / (x * x)."""

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, ast.Pow) and ast.unparse(node.right) == "-2":
            return ast.Call(ast.Name("inverse_square"), [node.left], [])
        return node


class Expression:
    """The right-hand side of a formula, in Python's syntax. Its text never comes from a case."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.names = tuple(dict.fromkeys(word for word in _WORD.findall(text) if word not in _FOR_FLOATS))

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle only the text, since the compiled functions cannot be pickled and follow from it."""
        return type(self), (self.text,)

    @cached_property
    def tree(self) -> ast.expr:
        return ast.parse(self.text, mode="eval").body

    @cached_property
    def for_floats(self) -> Any:
        return eval(f"lambda {', '.join(self.names)}: {self.text}", dict(_FOR_FLOATS))

    @cached_property
    def for_arrays(self) -> Any:
        tree = _InverseSquares().visit(ast.parse(self.text, mode="eval"))
        return eval(f"lambda {', '.join(self.names)}: {ast.unparse(tree)}", dict(_FOR_ARRAYS))

    def filled_in(self, values: Mapping[str, float]) -> str:
        """Return the text with numbers in the place of the symbols."""

        def number(word: re.Match[str]) -> str:
            if word[0] not in values:
                return word[0]
            text = repr(values[word[0]]).removesuffix(".0")
            return f"({text})" if text.startswith("-") else text

        return _WORD.sub(number, self.text)


class Formula:
    """An equation "result = expression" with its source. It is implicit if the result is on both sides.

    `valid` gives the range of each symbol that has one. Outside it, or without a finite result, a call raises
    `Unsolvable`.
    """

    def __init__(
        self,
        id: str,
        equation: str,
        source: Citation,
        glossary: Mapping[str, Symbol],
        valid: Mapping[str, tuple[float, float]] | None = None,
    ) -> None:
        result, _, right = equation.partition(" = ")
        self.id = id
        self.source = source
        self.expression = Expression(right)
        self.result = glossary[result]
        self.symbols = {name: glossary[name] for name in self.expression.names}
        self.implicit = result in self.symbols
        self._valid = tuple((valid or {}).items())

    def cited(self, source: Citation) -> "Formula":
        """Return the same formula with another source."""
        formula = copy.copy(self)
        formula.source = source
        return formula

    def __call__(self, sheet: "Worksheet | None" = None, /, **inputs: Any) -> Any:
        """Return the result for floats or arrays. For floats, the step is recorded on `sheet` if given."""
        if np.ndarray in map(type, inputs.values()):
            return self._of_arrays(inputs)
        for name, (low, high) in self._valid:
            if not low <= inputs[name] <= high:
                raise self._outside_domain()
        try:
            value = self.expression.for_floats(**inputs)
        except (ArithmeticError, ValueError) as error:
            raise self._outside_domain() from error
        if isinstance(value, complex) or not math.isfinite(value):
            raise self._outside_domain()
        if sheet is not None:
            sheet.entries.append(Step(self, {name: float(x) for name, x in inputs.items()}, float(value)))
        return value

    def _of_arrays(self, inputs: dict[str, Any]) -> Any:
        for name, (low, high) in self._valid:
            if np.any(inputs[name] < low) or np.any(inputs[name] > high):
                raise self._outside_domain()
        with np.errstate(all="ignore"):
            values = self.expression.for_arrays(**inputs)
        if not np.isfinite(values).all():
            raise self._outside_domain()
        return values

    def solve(self, start: Any, sheet: "Worksheet | None" = None, /, **inputs: Any) -> Any:
        """Return the solution of an implicit formula by the secant method, and record it put back in.

        scipy's solvers take a hundred times as long on one float as this loop does.
        """
        name = self.result.name
        on_arrays = np.ndarray in map(type, (start, *inputs.values()))
        previous = start
        guess = self(**inputs, **{name: previous})
        previous_gap = guess - previous
        for _ in range(_MOST_ITERATIONS):
            value = self(**inputs, **{name: guess})
            gap = value - guess
            converged = abs(gap) <= _SOLVE_TOLERANCE * abs(guess)
            if converged.all() if on_arrays else converged:
                return value if sheet is None else self(sheet, **inputs, **{name: guess})
            change = gap - previous_gap
            # Array elements that have converged no longer change: keep them from dividing by zero.
            step = gap * (guess - previous) / (change + (change == 0))
            previous, previous_gap, guess = guess, gap, guess - step
        raise self._outside_domain()

    def _outside_domain(self) -> Unsolvable:
        return Unsolvable("error.domain", formula=Message(f"step.{self.id}"))


@dataclass(frozen=True)
class Step:
    """One printed line: symbols = numbers = result."""

    formula: Formula
    inputs: Mapping[str, float]
    value: float

    @property
    def id(self) -> str:
        return self.formula.id

    @property
    def source(self) -> str:
        return str(self.formula.source)

    @property
    def unit(self) -> str:
        return self.formula.result.unit

    @property
    def shown(self) -> float:
        return significant(self.value, SHOWN_DIGITS)

    @cached_property
    def printed_inputs(self) -> Mapping[str, float]:
        """Return the inputs with the fewest digits at which a calculator gives the shown result."""
        for digits in range(SHOWN_DIGITS, 16):
            rounded = {name: significant(value, digits) for name, value in self.inputs.items()}
            try:
                if math.isclose(self.formula(**rounded), self.shown, rel_tol=_PRINT_TOLERANCE):
                    return rounded
            except Unsolvable:
                continue
        return self.inputs

    @property
    def substituted(self) -> str:
        return self.formula.expression.filled_in(self.printed_inputs)


@dataclass(frozen=True)
class Given:
    """A value that is looked up or assumed instead of calculated."""

    symbol: Symbol
    value: float
    source: Citation


class Worksheet:
    """The steps, looked-up values and remarks under one heading, in the order of the work."""

    def __init__(self, title: Message) -> None:
        self.title = title
        self.entries: list[Step | Given | Message] = []

    @property
    def steps(self) -> list[Step]:
        return [entry for entry in self.entries if isinstance(entry, Step)]


def note(sheet: Worksheet | None, code: str, /, **values: Any) -> None:
    """Record a remark on the sheet, if there is one."""
    if sheet is not None:
        sheet.entries.append(Message(code, **values))


def given(sheet: Worksheet | None, symbol: Symbol, value: float, source: Citation) -> float:
    """Return `value`, and record on the sheet, if there is one, that it comes from `source`."""
    if sheet is not None:
        sheet.entries.append(Given(symbol, value, source))
    return value
