"""The page's own templates. They are given words, and only lay them out."""

from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from reportgen.language.wording import Wording


@cache
def _environment(language: str) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.policies["json.dumps_kwargs"] = {"sort_keys": False}
    environment.globals.update(t=Wording(language).__call__, language=language)
    return environment


def render(name: str, language: str, /, **values: Any) -> str:
    html = _environment(language).get_template(name).render(values)
    # A file's name may hold bytes that are not valid text.
    return html.encode(errors="replace").decode()
