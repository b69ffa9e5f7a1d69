"""Rewrites the dossier's print styles in the terms that a browser knows."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import tinycss2

from reportgen.reading.drawings import data_url
from reportgen.report import fonts, markup

_FAMILIES = ("Dossier Sans", "Dossier Serif")
_RUNNING = ("title", "reference", "contractor")


def rewritten(css: str, texts: Mapping[str, str]) -> str:
    """Return the style sheet for a browser, with `texts` in the place of `string()`."""
    rules = "".join(_rewritten(tinycss2.parse_component_value_list(css), texts))
    # Parsing has undone the escapes, so a string could otherwise close the <style> element.
    return rules.replace("</", "<\\/")


def _rewritten(tokens: Iterable[Any], texts: Mapping[str, str], in_appendix: bool = False) -> Iterator[str]:
    follows_at_page = False
    for token in tokens:
        if token.type == "{} block":
            yield from ("{", *_rewritten(token.content, texts, in_appendix), "}")
            if follows_at_page:
                # A browser's heads and feet are fixed texts, so the appendix gets a named page of its own.
                yield from (" @page appendix {", *_rewritten(token.content, texts, in_appendix=True), "}")
        elif token.type == "function":
            yield _function(token, texts if in_appendix else {**texts, "part": ""})
        elif token.type == "string" and token.value in _FAMILIES:
            # Each face falls back on the other, before any font of the machine.
            yield ", ".join(f'"{family}"' for family in (token.value, *_FAMILIES))
        else:
            yield token.serialize()
        if token.type != "whitespace":
            follows_at_page = token.type == "at-keyword" and token.lower_value == "page"


def _function(token: Any, texts: Mapping[str, str]) -> str:
    names = [argument.value for argument in token.arguments if argument.type == "ident"]
    match token.lower_name, names:
        case "string", [name, *_]:
            return _as_string(texts.get(name, ""))
        case "target-counter", ["page"]:
            return "attr(data-page)"
        case "leader", _:
            # The dots are drawn by print.css.
            return ""
    return str(token.serialize())


@cache
def fixed_rules() -> str:
    """Return the fonts and print.css. They go before the dossier's rules, so an office's own still win."""
    faces = fonts.FONT_FACES
    for address, file in fonts.font_files().items():
        faces = faces.replace(address, data_url("font/ttf", file.read_bytes()))
    return faces + Path(__file__).with_name("print.css").read_text("utf-8")


def running_texts(root: Element) -> dict[str, str]:
    """Return the texts that `string-set` would give to the heads and feet of the pages."""
    appendix = markup.with_class(root, "appendix")
    part = "" if appendix is None else markup.text_of(markup.with_class(appendix, "part"))
    texts = {name: markup.text_of(markup.with_class(root, f"running-{name}")) for name in _RUNNING}
    return texts | {"part": part and f"{part} · "}


def _as_string(text: str) -> str:
    """Return a user's text as a CSS string, escaped so that it cannot end the string or the style sheet."""
    return '"' + "".join(char if char.isalnum() else f"\\{ord(char):06x}" for char in text) + '"'
