"""Sets up Jinja: sandboxed, escaped and strict, with a user's templates taken before the shipped ones."""

import traceback
from collections.abc import Iterable
from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path
from typing import Any

import jinja2
from jinja2.bccache import Bucket

from reportgen.errors import RenderError, ReportgenError, Unsolvable
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.report.locations import shipped_templates
from reportgen.report.sandbox import Sandbox


class _TemplateCache(jinja2.FileSystemBytecodeCache):
    """Keeps compiled templates in memory, and the shipped ones also in `__pycache__` if it can be written.

    Compiling them takes a tenth of a build. Jinja checks each entry against the template's source.
    """

    def __init__(self) -> None:
        super().__init__(str(Path(cache_from_source(__file__)).parent), "template-%s.cache")
        self._in_memory: dict[str, bytes] = {}

    def get_source_checksum(self, source: str) -> str:
        # The options in this file shape the compiled code too.
        return super().get_source_checksum(f"{Path(__file__).stat().st_mtime} {source}")

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self._in_memory:
            bucket.bytecode_from_string(self._in_memory[bucket.key])
            return
        with suppress(OSError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._in_memory[bucket.key] = bucket.bytecode_to_string()
        if bucket.code and Path(bucket.code.co_filename).parent == shipped_templates():
            with suppress(OSError):
                Path(self.directory).mkdir(exist_ok=True)
                super().dump_bytecode(bucket)


_CACHE = _TemplateCache()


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
        bytecode_cache=_CACHE,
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
    """Return the template `name`, filled in with `values`. Templates that are `left_out` print nothing."""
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
