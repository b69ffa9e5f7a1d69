"""Released results that were wrong, each with the right value and the reason."""

from pathlib import Path
from typing import NamedTuple

import yaml

from tests.support import RELEASES


class Correction(NamedTuple):
    """`case` is written as `e494c6e/pig-farm`, and `path` as `lines[0].checks[surge].status`."""

    case: str
    path: str
    value: float | str | None
    reason: str


CORRECTIONS = [
    Correction(f"{release.name}/{case}", path, value, group["reason"])
    for release in RELEASES
    for group in yaml.safe_load(
        Path(__file__).with_name(f"corrections-{release.name}.yaml").read_text("utf-8")
    )
    for case, values in group["cases"].items()
    for path, value in values.items()
]
