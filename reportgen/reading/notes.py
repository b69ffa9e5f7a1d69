"""Reports to the user what was left out of a table file, or chosen in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from reportgen.message_types import Detail
from reportgen.messages import Message, some, spans
from reportgen.reading.files import Reader


class UnusedColumns(Detail):
    """A remark that names columns which were not read. Unlike other remarks, it concerns no row."""

    __slots__ = ()


@dataclass(frozen=True)
class Notes:
    """The means to add remarks about one file to those of the reader."""

    reader: Reader
    path: Path

    def remark(self, code: str, /, **values: object) -> None:
        self.reader.remark(code, file=self.path.name, **values)

    def detail(self, code: str, /, **values: object) -> None:
        """Add a remark that the client's dossier leaves out."""
        self.reader.add_remark(Detail(code, file=self.path.name, **values))

    def chosen(self, code: str, client_code: str, choice: Mapping[str, object], /, **others: object) -> None:
        """Say what was chosen in the file. The client is not told what else the file holds."""
        values = {"file": self.path.name, **choice}
        remark = Detail(code, **values, **others)
        self.reader.add_remark(remark.with_client_version(Message(client_code, **values)))

    def left_out(self, reason: str, row_numbers: Sequence[int]) -> None:
        if row_numbers:
            code = "input.rows-left-out" if len(row_numbers) > 1 else "input.row-left-out"
            why = Message(f"input.left-out.{reason}")
            self.remark(code, rows=spans(row_numbers), count=len(row_numbers), reason=why)

    def unused_columns(self, columns: Sequence[str | int]) -> None:
        file = self.path.name
        if len(columns) == 1:
            self.reader.add_remark(UnusedColumns("input.column-ignored", file=file, column=columns[0]))
        elif columns:
            self.reader.add_remark(UnusedColumns("input.columns-ignored", file=file, columns=some(columns)))
