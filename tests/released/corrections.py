"""Released results that were wrong, each with the right value and the reason."""

from pathlib import Path
from typing import NamedTuple

import yaml


class Correction(NamedTuple):
    """`path` is as a failing test prints it: `lines[0].checks[surge].status`."""

    case: str
    path: str
    value: float | str | None
    reason: str


CORRECTIONS = [
    Correction(case, path, value, group["reason"])
    for group in yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text("utf-8"))
    for case, values in group["cases"].items()
    for path, value in values.items()
]
