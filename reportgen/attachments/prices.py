"""Which rows of the price lists a dossier came from.

Choosing a size looks up the price of every size. Those that the dossier does not show are left out, unless
working the case out without them gives other results.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from reportgen.attachments.revisions import Document, Revision
from reportgen.case.labels import designation
from reportgen.case.model import Case
from reportgen.case.prices import PriceList, PriceRow, PriceTable, Use
from reportgen.catalog.pipes import CataloguePipe, family_of
from reportgen.engine.calculate import calculate
from reportgen.reading.excerpts import Excerpt
from reportgen.results.advice import SizeResult
from reportgen.results.line import LineResult
from reportgen.results.model import Results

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

    def needed(self, results: Results | None) -> tuple[Collection[Row], bool]:
        """The rows, and whether they give the same results."""
        if not any(it.case.origin.prices for it in self._revisions):
            return set(), True
        results = results or calculate(self._revisions[0].case)
        sizes = list(_sizes_in(results.pipework))
        each = [self._choices(it, sizes if it is self._revisions[0] else []) for it in self._revisions]
        choices = [frozenset[Row]().union(*same) for same in zip(*each, strict=True)]
        wanted, everything = results.to_dict(), choices[-1]
        for kept in dict.fromkeys(choices):
            is_sure = kept == everything and not self._are_joined(kept)
            if is_sure or calculate(self._case_with(kept)).to_dict() == wanted:
                return kept, True
        return everything, False

    def _choices(self, revision: Revision, sizes: Sequence[SizeResult]) -> list[set[Row]]:
        """The rows that show; those that the advice speaks of as well; and all that were looked up."""
        sources = self._sources[revision]
        taken = {
            use: {(sources[table].path, number) for table, number in numbers}
            for use, numbers in revision.case.origin.prices.taken.items()
        }
        bought = taken.pop(Use(), set())
        # A fitting counts in a comparison only if it has a price in every size.
        uncounted = [use.fitting for use, rows in taken.items() if use.fitting and not rows]
        by_pipe: dict[Any, set[Row]] = {}
        for use in (it for it in taken if taken[it] and it.fitting not in uncounted):
            by_pipe.setdefault(use.pipe, set()).update(taken[use])

        def pipes(listed: Iterable[SizeResult]) -> list[Any]:
            names = [it.designation.message for it in listed]
            return [it for it in by_pipe if designation(it) in names]

        best = pipes(it for it in sizes if it.recommended)
        best += (it for it in by_pipe if taken[Use(it)] <= bought)
        # The advice tells why the pipes just before the best lost, or else if any has a price that it lacks.
        narrower = [it for it in by_pipe if any(_comes_before(it, other) for other in best)]
        rivals = narrower or list(by_pipe)[:1]
        costed = pipes(it for it in sizes if it.total_cost is not None)
        return [
            *(bought.union(*(by_pipe[it] for it in own)) for own in (costed, [*pipes(sizes), *rivals])),
            bought.union(*taken.values()),
        ]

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


def _sizes_in(lines: Iterable[LineResult]) -> Iterator[SizeResult]:
    for line in lines:
        yield from line.advice.sizes if line.advice else ()
        yield from _sizes_in((*line.alternatives, *line.situations))


def _comes_before(pipe: Any, other: Any) -> bool:
    """Whether it is of the same family, and one size narrower or of the same size and no stronger."""
    if not isinstance(pipe, CataloguePipe) or not isinstance(other, CataloguePipe):
        return False
    next_down = max((it.outside for it in family_of(other) if it.outside < other.outside), default=0.0)
    return pipe.family == other.family and (next_down, 0) <= (pipe.outside, pipe.rating) <= (
        other.outside,
        other.rating,
    )
