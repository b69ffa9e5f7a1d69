"""Typesets a formula's tree as HTML and CSS, in symbols or with its numbers filled in.

MathML is no option: WeasyPrint flattens it without a warning.
"""

import ast
from collections.abc import Mapping
from typing import NamedTuple

from markupsafe import Markup, escape

from reportgen.formula.formula import SHOWN_DIGITS, Step
from reportgen.formula.symbols import Symbol
from reportgen.language.wording import NO_BREAK, Wording

# These heights are in em: of a line of text above and below its baseline, and of the fraction bar.
_ASCENT, _DESCENT, _AXIS = 0.9, 0.3, 0.28
_SCRIPT_SIZE = 0.72
_TALLEST_PLAIN = 1.7
# These rank how tightly a piece binds. It gets brackets in a place that asks for a tighter binding.
_NEGATIVE, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_ALL_DIGITS = 15


class Box(NamedTuple):
    """A typeset piece of a formula. `closing` is the tall bracket that its HTML ends in, if any."""

    html: str
    binding: int = _ATOM
    ascent: float = _ASCENT
    descent: float = _DESCENT
    closing: str = ""


def symbol_html(symbol: Symbol) -> Markup:
    # Names of several letters, such as Re, stand upright.
    is_upright = len(symbol.letter.rstrip("′")) > 1
    letter = escape(symbol.letter) if is_upright else Markup("<i>{}</i>").format(symbol.letter)
    return letter + (Markup("<sub>{}</sub>").format(symbol.subscript) if symbol.subscript else "")


def number_box(value: float, words: Wording, digits: int = _ALL_DIGITS) -> Box:
    mantissa, exponent = words.scientific(value, digits)
    html = f"{mantissa}·10<sup>{words.number(exponent)}</sup>" if exponent else mantissa
    return Box(html, _NEGATIVE if value < 0 else _PRODUCT if exponent else _ATOM)


def step_html(step: Step, words: Wording) -> dict[str, Markup]:
    formula = step.formula
    symbols = {name: Box(str(symbol_html(symbol))) for name, symbol in formula.symbols.items()}
    numbers = {name: number_box(value, words) for name, value in step.printed_inputs.items()}
    return {
        "symbol": symbol_html(formula.result),
        "symbols": Markup(_Typesetter(symbols, words).set(formula.expression.tree).html),
        "numbers": Markup(_Typesetter(numbers, words).set(formula.expression.tree).html),
        "result": value_html(formula.result, step.shown, words),
    }


def value_html(symbol: Symbol, value: float, words: Wording) -> Markup:
    html = number_box(float(f"{value:.{SHOWN_DIGITS}g}"), words).html
    html += NO_BREAK + unit_html(symbol.unit, words) if symbol.unit else ""
    handier = words.in_unit(value, symbol.also, SHOWN_DIGITS) if symbol.also and value else "·"
    if "·" not in handier and "000" not in handier[:5]:
        html += f" ={NO_BREAK}{handier}{NO_BREAK}{unit_html(symbol.also, words)}"
    return Markup(html)


def unit_html(unit: str, words: Wording) -> str:
    """Return the unit with real superscripts, because the formula font lacks the raised signs."""
    return str(escape(words.unit(unit))).replace("⁻¹", "<sup>−1</sup>").replace("ⁿ", "<sup>n</sup>")


class _Typesetter:
    """Typesets an expression. Inside fractions and exponents it is `flat`: a division then gets a slash."""

    def __init__(self, names: Mapping[str, Box], words: Wording) -> None:
        self.names, self.words = names, words

    def set(self, node: ast.expr, flat: bool = False) -> Box:
        match node:
            case ast.Constant(value=int() | float() as value):
                return number_box(value, self.words)
            case ast.Name(id=name):
                return Box("π") if name == "pi" else self.names[name]
            case ast.UnaryOp(op=ast.USub()):
                return _joined(_NEGATIVE, "−", self._operand(node.operand, _PRODUCT, flat))
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                sign, binding = ("+", _SUM) if isinstance(node.op, ast.Add) else ("−", _PRODUCT)
                right = self._operand(node.right, binding, flat)
                return _joined(_SUM, self.set(node.left, flat), f" {sign}{NO_BREAK}", right)
            case ast.BinOp(op=ast.Mult()):
                left = self._first_factor(node.left, flat)
                right = self._operand(node.right, _PRODUCT, flat)
                return _joined(min(left.binding, _PRODUCT), left, f" ·{NO_BREAK}", right)
            case ast.BinOp(op=ast.Div()) if flat:
                left = self._first_factor(node.left, flat)
                right = self._operand(node.right, _POWER, flat)
                return _joined(min(left.binding, _PRODUCT), left, "/", right)
            case ast.BinOp(op=ast.Div()):
                return _fraction(self.set(node.left, True), self.set(node.right, True))
            case ast.BinOp(op=ast.Pow()):
                return _raised(self._operand(node.left, _ATOM, flat), self.set(node.right, True))
            case ast.Call(func=ast.Name(id=name)):
                return self._call(name, [self.set(argument, flat) for argument in node.args])
        raise TypeError(f"cannot typeset {ast.dump(node)}")

    def _operand(self, node: ast.expr, binding: int, flat: bool) -> Box:
        box = self.set(node, flat)
        return box if box.binding >= binding else _bracketed(box)

    def _first_factor(self, node: ast.expr, flat: bool) -> Box:
        """Typeset the left of a product: a minus needs no brackets, and a division gets them for clarity."""
        box = self.set(node, flat)
        divides = flat and isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div)
        return _bracketed(box) if box.binding == _SUM or divides else box

    def _call(self, name: str, arguments: list[Box]) -> Box:
        if name == "sqrt":
            inner = arguments[0]
            html = f'<span class="root"><span>{inner.html}</span></span>'
            return Box(html, _POWER, inner.ascent + 0.15, inner.descent)
        separator = "; " if self.words.decimal_sign == "," else ", "
        pieces = [piece for argument in arguments for piece in (separator, argument)][1:]
        label = {"log10": "log<sub>10</sub>", "log": "ln"}.get(name, name)
        return _joined(_POWER, label, _bracketed(_joined(_ATOM, *pieces)))


def _joined(binding: int, *pieces: Box | str) -> Box:
    boxes = [piece if isinstance(piece, Box) else Box(piece) for piece in pieces]
    html = "".join(box.html for box in boxes)
    return Box(html, binding, max(box.ascent for box in boxes), max(box.descent for box in boxes))


def _fraction(top: Box, bottom: Box) -> Box:
    # An inline block sits on its last baseline, the denominator's; lower it until the bar is on the axis.
    drop = bottom.ascent - _AXIS
    html = (
        f'<span class="frac" style="vertical-align:-{drop:.2f}em">'
        f"<span>{top.html}</span><span>{bottom.html}</span></span>"
    )
    return Box(html, _POWER, _AXIS + top.ascent + top.descent, drop + bottom.descent)


def _raised(base: Box, exponent: Box) -> Box:
    lift = base.ascent - 0.5
    style = f' style="vertical-align:{lift / _SCRIPT_SIZE:.2f}em"' if base.ascent != _ASCENT else ""
    tight = exponent.html
    for sign in "·+−":
        tight = tight.replace(f" {sign}{NO_BREAK}", sign)
    end = f"{base.closing}<sup{style}>{tight}</sup>"
    if base.closing:
        # A line may break after a tall bracket, which would strand its exponent.
        end = f'<span class="closing">{end}</span>'
    html = base.html.removesuffix(base.closing) + end
    return Box(html, _POWER, lift + _SCRIPT_SIZE * exponent.ascent, base.descent)


def _bracketed(inner: Box) -> Box:
    height = inner.ascent + inner.descent
    if height <= _TALLEST_PLAIN:
        return Box(f"({inner.html})", _ATOM, inner.ascent, inner.descent)
    lift = (inner.ascent - inner.descent - _ASCENT + _DESCENT) / 2
    tall = f'<span class="tall" style="transform:scaleY({height / 1.05:.2f});vertical-align:{lift:.2f}em">'
    opening, closing = f"{tall}(</span>", f"{tall})</span>"
    return Box(f"{opening}{inner.html}{closing}", _ATOM, inner.ascent, inner.descent, closing)
