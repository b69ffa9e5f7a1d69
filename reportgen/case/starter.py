"""Commented cases to start from. Their words come from the `starter` catalogue."""

import re
from pathlib import Path

from reportgen.language.wording import Wording

KINDS = ("slurry", "drag-hose", "quotation", "water", "network", "sewer", "gas", "drain")
_FOLDER = Path(__file__).parent / "starters"


def starter(kind: str, language: str) -> str:
    """Return the text of a new case of this kind.

    A template has the model's keys, `<@fitting.exit>` for a choice, and `<code>` for words.
    """
    words = Wording(language)
    text = "".join((_FOLDER / f"{name}.txt").read_text(encoding="utf-8") for name in ("head", kind))
    text = re.sub(r"\b[a-z_]+(?=:\s)", lambda key: words.spelling.key(key[0]), words.typed(text))
    text = re.sub(r"<(@[\w.-]+)>", lambda term: words.format(f"{{{term[1]}}}"), text)
    text = text.replace("<language>", language).replace("<title>", f"<{kind}.title>")
    return re.sub(r"<([\w.-]+)>", lambda code: words(f"starter.{code[1]}"), text)
