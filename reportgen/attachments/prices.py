"""Which rows of the price lists a dossier came from.

Choosing a size looks up the price of every size. Those that the dossier does not show are left out, unless
working the case out without them gives other results.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from reportgen.attachments.revisions import Document, Revision
from reportgen.case.labels import designation
from reportgen.case.model import Case
from reportgen.case.prices import PriceList, PriceRow, PriceTable, Use
from reportgen.messages import Message
from reportgen.reading.excerpts import Excerpt
from reportgen.results.fill.calculate import calculate
from reportgen.results.line import LineResult
from reportgen.results.model import Results

# Each takes as long as the case itself. It is enough to find one or two rows among a hundred.
_MOST_TRIALS = 14

# The file that holds it, and its number there.
Row = tuple[Path, int]


class Source(NamedTuple):
    """A price list: in a document itself, or else in the table that it names."""

    document: Document
    path: Path
    excerpt: Excerpt | None
    rows: Sequence[PriceRow]

    def numbers(self, kept: Collection[Row]) -> list[int]:
        return [number for number in range(len(self.rows)) if (self.path, number) in kept]


class Prices:
    """The price lists of a case and of the revision before it. `shared` are the defaults that both have."""

    def __init__(self, revisions: Sequence[Revision], shared: Collection[Path]) -> None:
        self._revisions, self._shared = revisions, shared
        self._sources = {it: list(_sources_of(it)) for it in revisions}

    def lists(self, revision: Revision, kept: Collection[Row]) -> tuple[list[Source], list[Source]]:
        """Those that go into its own file, and into the defaults. Each holds one list, so more are joined."""
        live = [it for it in self._sources[revision] if it.numbers(kept)]
        count = sum(it.document.path not in self._shared for it in live)
        if not count and live[1:] and len(self._revisions) == 1:
            count = 1
        return live[:count], live[count:]

    def needed(self, results: Results | None) -> tuple[set[Row], bool]:
        """The rows, and whether they give the same results."""
        if not any(it.case.origin.prices for it in self._revisions):
            return set(), True
        results = results or calculate(self._revisions[0].case)
        wanted, sizes = results.to_dict(), list(_sizes_with_cost(results.pipework))
        shown: set[Row] = set()
        compared: list[frozenset[Row]] = []
        for revision in self._revisions:
            taken, sources = revision.case.origin.prices.taken, self._sources[revision]
            # A fitting counts in a comparison only if it has a price in every size.
            uncounted = [use.fitting for use, rows in taken.items() if use.fitting and not rows]
            for use, numbers in taken.items():
                rows = frozenset((sources[table].path, number) for table, number in numbers)
                is_in_advice = revision is self._revisions[0] and use.pipe and designation(use.pipe) in sizes
                if use == Use() or (is_in_advice and use.fitting not in uncounted):
                    shown |= rows
                else:
                    compared.append(rows)

        def holds(further: Iterable[frozenset[Row]]) -> bool:
            return calculate(self._case_with(shown.union(*further))).to_dict() == wanted

        compared = [it for it in dict.fromkeys(compared) if it - shown]
        if (not compared and not self._are_joined(shown)) or holds([]):
            return shown, True
        if self._are_joined(everything := shown.union(*compared)) and not holds(compared):
            return everything, False
        return shown.union(*_fewest(compared, holds)), True

    def _are_joined(self, kept: Collection[Row]) -> bool:
        return any(sources[1:] for it in self._revisions for sources in self.lists(it, kept))

    def _case_with(self, kept: Collection[Row]) -> Case:
        previous = None
        for revision in reversed(self._revisions):
            tables = (
                PriceTable.model_construct(
                    prices=tuple(it.rows[n] for it in sources for n in it.numbers(kept))
                )
                for sources in self.lists(revision, kept)
            )
            case = revision.case.model_copy()
            case._origin = replace(case.origin, prices=PriceList(tables), previous=previous)
            previous = case
        return case


def _sources_of(revision: Revision) -> Iterator[Source]:
    documents = (it for it in revision.documents if it.keys.has("prices"))
    for document, table in zip(documents, revision.case.origin.prices.tables, strict=False):
        written = document.keys["prices"]
        files = (
            (file.path, it)
            for file, it in revision.excerpts
            if it.kind.is_stock and it.reference.place == written.place
        )
        path, excerpt = next(files, (document.path, None))
        yield Source(document, path, excerpt, table.prices)


def _sizes_with_cost(lines: Iterable[LineResult]) -> Iterator[Message]:
    for line in lines:
        sizes = line.advice.sizes if line.advice else ()
        yield from (it.designation.message for it in sizes if it.total_cost is not None)
        yield from _sizes_with_cost((*line.alternatives, *line.situations))


def _fewest(
    groups: list[frozenset[Row]], holds: Callable[[list[frozenset[Row]]], bool]
) -> list[frozenset[Row]]:
    """By halving. It holds with all of them, and not with none."""
    kept, doubtful, trials = groups, [groups], 0
    while doubtful and trials < _MOST_TRIALS:
        part = doubtful.pop(0)
        halves = [part[len(part) // 2 :], part[: len(part) // 2]] if part[1:] else []
        for half in halves:
            trials += 1
            if holds(without := [it for it in kept if it not in half]):
                kept = without
                halves.remove(half)
                break
        doubtful += halves
    return kept
