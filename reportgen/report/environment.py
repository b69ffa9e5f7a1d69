"""The Jinja environment: sandboxed, escaped and strict, with a user's templates before the shipped ones."""

import traceback
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import jinja2
from jinja2.bccache import Bucket

from reportgen.errors import RenderError, ReportgenError, Unsolvable
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.report.locations import shipped_templates
from reportgen.report.sandbox import Sandbox


class _Compiled(jinja2.BytecodeCache):
    """Keeps compiled templates for the life of the process. Jinja checks each against its source."""

    def __init__(self) -> None:
        self._code: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self._code:
            bucket.bytecode_from_string(self._code[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()


_COMPILED = _Compiled()


def _environment(
    words: Wording, folders: list[Path], sandbox: type[Sandbox], left_out: Iterable[str]
) -> Sandbox:
    blanks = jinja2.DictLoader(dict.fromkeys(left_out, ""))
    environment = sandbox(
        loader=jinja2.ChoiceLoader([blanks, jinja2.FileSystemLoader(folders, encoding="utf-8-sig")]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        bytecode_cache=_COMPILED,
        # Whatever a template prints comes out in the reader's language.
        finalize=lambda value: (
            value
            if hasattr(type(value), "__html__") or isinstance(value, jinja2.Undefined)
            else words.say(value)
        ),
    )
    environment.globals.update(t=words.__call__, language=words.language)
    environment.filters.update(
        say=words.say, number=words.number, in_unit=words.in_unit, quantity=words.quantity, unit=words.unit
    )
    return environment


def render(
    name: str,
    words: Wording,
    templates: Path | None,
    sandbox: type[Sandbox] = Sandbox,
    left_out: Iterable[str] = (),
    /,
    **values: Any,
) -> str:
    """The templates that are `left_out` print nothing."""
    if templates and not templates.is_dir():
        raise RenderError(Message("error.no-templates", folder=str(templates)), words.language)
    folders = [folder for folder in (templates, shipped_templates()) if folder]
    environment = _environment(words, folders, sandbox, left_out)
    environment.globals.update(values)
    try:
        return environment.get_template(name).render()
    except (ReportgenError, Unsolvable):
        raise
    except Exception as error:
        # A template can fail with any error at all; the user needs its file and line.
        frames = [
            frame
            for frame in traceback.extract_tb(error.__traceback__)
            if any(map(Path(frame.filename).is_relative_to, folders))
        ]
        place = f"{frames[-1].filename}:{frames[-1].lineno}" if frames else name
        problem = Message("error.template", place=place, reason=f"{type(error).__name__}: {error}")
        raise RenderError(problem, words.language) from error
