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


class Redone(NamedTuple):
    """The fields of a case whose path has `part` in it. They stay, but their values are not compared."""

    case: str
    part: str


_GROUPS = [
    (release.name, group)
    for release in RELEASES
    for group in yaml.safe_load(
        Path(__file__).with_name(f"corrections-{release.name}.yaml").read_text("utf-8")
    )
]
CORRECTIONS = [
    Correction(f"{release}/{case}", path, value, group["reason"])
    for release, group in _GROUPS
    for case, values in group.get("cases", {}).items()
    for path, value in values.items()
]
REDONE = [
    Redone(f"{release}/{case}", part)
    for release, group in _GROUPS
    for part, cases in group.get("redone", {}).items()
    for case in cases
]
