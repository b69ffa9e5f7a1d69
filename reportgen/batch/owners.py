"""Finds which case a dossier belongs to, on a disk that may take `Silo` and `silo` for the same name."""

from collections import defaultdict
from functools import cached_property

from reportgen.batch.disk import folded, is_one_file
from reportgen.batch.records import Freshness, Record
from reportgen.batch.store import Store


class Owners:
    """The records of an output folder. Each is filed by a name as typed, so several may share files."""

    def __init__(self, store: Store, freshness: Freshness) -> None:
        self._store, self._freshness = store, freshness

    def last_written(self, stem: str, filed: Record | None) -> Record | None:
        """Return the record of the build that last wrote the files of `stem`.

        `filed` is the record that is filed under exactly that name.
        """
        if filed and self._freshness.outputs_match(filed):
            return filed
        records = [filed] if filed else []
        for record in self._by_folded_stem[folded(stem)]:
            if self._shares_files(record, stem):
                records.append(record.renamed(stem))
        return max(
            records, key=lambda record: (self._freshness.outputs_match(record), record.written), default=None
        )

    @cached_property
    def _by_folded_stem(self) -> dict[str, list[Record]]:
        records = defaultdict(list)
        for record in self._store.records():
            records[folded(record.stem)].append(record)
        return records

    def _shares_files(self, record: Record, stem: str) -> bool:
        return record.stem != stem and any(
            is_one_file(self._store.folder, stem + name.removeprefix(record.stem), name)
            for name in record.origins
        )
