"""Limits what a template may touch."""

from typing import Any

from jinja2.sandbox import ImmutableSandboxedEnvironment

from reportgen.language.wording import Wording

# Objects from these packages have methods that read or write files.
_BARRED_PACKAGES = ("pathlib", "numpy", "pandas", "scipy", "string")
_BARRED_METHODS = (
    "model_",
    "parse_",
    "from_",
    "construct",
    "schema",
    "validate",
    "copy",
    "update_forward_refs",
)


class Sandbox(ImmutableSandboxedEnvironment):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        if type(obj).__module__.partition(".")[0] in _BARRED_PACKAGES or isinstance(obj, type | Wording):
            return False
        if callable(value) and attr.startswith(_BARRED_METHODS):
            return False
        return super().is_safe_attribute(obj, attr, value)
