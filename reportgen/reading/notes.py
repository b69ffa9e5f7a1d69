"""Tells what was left out of a table, or chosen in it: each kind of thing once."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from reportgen.messages import Message, spans
from reportgen.reading.files import Reader


@dataclass(frozen=True)
class Notes:
    reader: Reader
    path: Path

    def remark(self, code: str, /, **values: object) -> None:
        self.reader.remark(code, file=self.path.name, **values)

    def left_out(self, reason: str, numbers: Sequence[int]) -> None:
        if numbers:
            code = "input.rows-left-out" if numbers[1:] else "input.row-left-out"
            self.remark(
                code, rows=spans(numbers), count=len(numbers), reason=Message(f"input.left-out.{reason}")
            )
