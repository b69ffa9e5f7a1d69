"""Arithmetic in Python's syntax, held as Python's own expression tree."""

import ast
import math
import re
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np

_NAMES = ("sqrt", "log10", "log", "exp", "sin", "cos", "tan", "tanh", "pi")
_FOR_FLOATS: dict[str, Any] = {name: getattr(math, name) for name in _NAMES}
_FOR_FLOATS |= {"min": min, "max": max, "abs": abs}
_FOR_ARRAYS: dict[str, Any] = {name: getattr(np, name) for name in _NAMES}
_FOR_ARRAYS |= {"min": np.minimum, "max": np.maximum, "abs": np.abs, "inverse_square": lambda x: 1 / (x * x)}
_WORD = re.compile(r"(?<![\w.])[A-Za-z]\w*")


class _InverseSquares(ast.NodeTransformer):
    """A rewrite of `x**-2`, in which every friction law ends. numpy is 15 times faster at 1 / (x * x)."""

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, ast.Pow) and ast.unparse(node.right) == "-2":
            return ast.Call(ast.Name("inverse_square"), [node.left], [])
        return node


class Expression:
    """The right-hand side of a formula. Its text comes from this package, never from a case."""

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
    def for_floats(self) -> Callable[..., Any]:
        return self._compile(self.text, _FOR_FLOATS)

    @cached_property
    def for_arrays(self) -> Callable[..., Any]:
        tree = _InverseSquares().visit(ast.parse(self.text, mode="eval"))
        return self._compile(ast.unparse(tree), _FOR_ARRAYS)

    def _compile(self, text: str, functions: dict[str, Any]) -> Callable[..., Any]:
        function: Callable[..., Any] = eval(f"lambda {', '.join(self.names)}: {text}", dict(functions))
        return function

    def filled_in(self, values: Mapping[str, float]) -> str:
        """Return the text with numbers in the place of the symbols."""

        def number(word: re.Match[str]) -> str:
            if word[0] not in values:
                return word[0]
            text = repr(values[word[0]]).removesuffix(".0")
            return f"({text})" if text.startswith("-") else text

        return _WORD.sub(number, self.text)
