"""Sets up Jinja: sandboxed, escaped and strict, with a user's templates taken before the shipped ones."""

import re
import traceback
from collections.abc import Iterable
from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from jinja2.sandbox import ImmutableSandboxedEnvironment

from reportgen.errors import RenderError, ReportgenError, Unsolvable
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.report.installation import shipped_templates

# Objects from these packages have methods that read or write files.
_BARRED_PACKAGES = ("pathlib", "numpy", "pandas", "scipy", "string")
# Methods whose names start like this make or copy models.
_BARRED_METHODS = re.compile("model_|parse_|from_|construct|schema|validate|copy|update_forward_refs")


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


class Sandbox(ImmutableSandboxedEnvironment):
    """Renders templates, and limits what they may touch. Those that are `left_out` print nothing."""

    def __init__(self, words: Wording, templates: Path | None, left_out: Iterable[str] = ()) -> None:
        if templates and not templates.is_dir():
            raise RenderError(Message("error.no-templates", folder=str(templates)), words.language)
        self._words, self._folders = words, list(filter(None, (templates, shipped_templates())))
        files = jinja2.FileSystemLoader(self._folders, encoding="utf-8-sig")
        super().__init__(
            loader=jinja2.ChoiceLoader([jinja2.DictLoader(dict.fromkeys(left_out, "")), files]),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            bytecode_cache=_CACHE,
            finalize=self._in_words,
        )
        self.globals.update(t=words.__call__, language=words.language)
        for method in (words.say, words.number, words.in_unit, words.quantity, words.unit):
            self.filters[method.__name__] = method

    def _in_words(self, value: Any) -> Any:
        is_final = hasattr(type(value), "__html__") or isinstance(value, jinja2.Undefined)
        return value if is_final else self._words.say(value)

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        if type(obj).__module__.partition(".")[0] in _BARRED_PACKAGES or isinstance(obj, type | Wording):
            return False
        if callable(value) and _BARRED_METHODS.match(attr):
            return False
        return super().is_safe_attribute(obj, attr, value)

    def render(self, name: str, /, **values: Any) -> str:
        self.globals.update(values)
        try:
            return self.get_template(name).render()
        except (ReportgenError, Unsolvable):
            raise
        except Exception as error:
            # A template can fail with any error at all; the user needs its file and line.
            stack = traceback.extract_tb(error.__traceback__)
            ours = [frame for frame in stack if any(map(Path(frame.filename).is_relative_to, self._folders))]
            place = f"{ours[-1].filename}:{ours[-1].lineno}" if ours else name
            problem = Message("error.template", place=place, reason=f"{type(error).__name__}: {error}")
            raise RenderError(problem, self._words.language) from error
