"""Selects the rows of the price lists that the results depend on.

The price of every part is kept. Choosing a size also looks up the price of every other size, and of those
only the pipes that the dossier tells about are kept. Leaving out another pipe cannot make that pipe the
choice, because a pipe without a price ranks below the same pipe with one.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from reportgen.attachments.revisions import Document, Revision
from reportgen.case.labels import designation
from reportgen.case.money import PART_DECIMALS, PricedPart
from reportgen.case.price_list import PriceList, Use
from reportgen.case.prices import PriceRow, PriceTable
from reportgen.catalog.pipes import CataloguePipe
from reportgen.messages import Text
from reportgen.reading.excerpts import Excerpt
from reportgen.reading.raw import Items, Keys, Scalar
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.parts import decimals_in

# A row is known by the file that holds it and its number there.
Row = tuple[Path, int]


class Source(NamedTuple):
    """A price list, which stands in a document itself or in the table that the document names."""

    document: Document
    path: Path
    excerpt: Excerpt | None
    rows: Sequence[PriceRow]
    # This has the selling price of each row that gave one, with the kind of part that it was for.
    sold_at: Mapping[int, tuple[float, PricedPart]]

    def numbers(self, kept: Collection[Row]) -> list[int]:
        return [number for number in range(len(self.rows)) if (self.path, number) in kept]


class Prices:
    """The price lists of a case and of its previous revision, with the rows of them that are `kept`.

    `shared` are the paths of the defaults that both revisions have.
    """

    def __init__(self, results: Results, revisions: Sequence[Revision], shared: Collection[Path]) -> None:
        self._shared = shared
        self._sources = {revision: list(_sources_of(revision)) for revision in revisions}
        self.kept: set[Row] = set()
        for revision, sources in self._sources.items():
            prices = revision.case.origin.prices
            # The dossier prints no advice on the previous revision, so that needs only its parts.
            lines = list(_with_variants(results.pipework)) if revision.case is results.case else []
            for use in _uses_that_matter(prices, lines):
                self.kept |= {(sources[table].path, number) for table, number in prices.taken.get(use, ())}

    def lists(self, revision: Revision) -> tuple[list[Source], list[Source]]:
        """Return the lists that go into the revision's own file, and those that go into the defaults.

        Each file holds one list, so several for one file are joined.
        """
        used = [source for source in self._sources[revision] if source.numbers(self.kept)]
        count = sum(source.document.path not in self._shared for source in used)
        if not count and len(used) > 1 and len(self._sources) == 1:
            count = 1
        return used[:count], used[count:]

    def as_sold(self, sources: Sequence[Source]) -> Items:
        """Return the kept rows of these lists, each with the selling price of one metre or one piece."""
        document = sources[0].document.keys
        rows = Items(document.place)
        for source in sources:
            # A list that both revisions share may have given a price to the other one only.
            alike = [other for other in chain(*self._sources.values()) if other.path == source.path]
            for number in source.numbers(self.kept):
                price, part = next(
                    other.sold_at[number] for other in (source, *alike) if number in other.sold_at
                )
                rows.append(_sold_row(source.rows[number], price, part, document))
        return rows

    def joining_changes_a_price(self) -> bool:
        """Tell whether a look-up gets another price from joined lists, where the nearest no longer wins."""
        for revision, sources in self._sources.items():
            apart = PriceList(self._table([source]) for source in sources)
            joined = PriceList(map(self._table, self.lists(revision)))
            lookups = revision.case.origin.prices.lookups
            if any(apart.prices_of(*lookup) != joined.prices_of(*lookup) for lookup in lookups):
                return True
        return False

    def _table(self, sources: Iterable[Source]) -> PriceTable:
        rows = (source.rows[number] for source in sources for number in source.numbers(self.kept))
        return PriceTable.model_construct(prices=tuple(rows))


def _sold_row(row: PriceRow, price: float, part: PricedPart, document: Keys) -> Keys:
    # Three decimals could be read as thousands.
    decimals = 2 if decimals_in(price) <= 2 else PART_DECIMALS
    figure = f"{price:.{decimals}f} {'EUR/m' if part == 'metre' else 'EUR'}"
    place, keys = document.place, Keys(document.place)
    for key, text in (("item", row.item), ("size", row.size), ("grade", row.grade), ("price", Text(figure))):
        if text:
            versions = {language: Scalar(version, place) for language, version in text.versions.items()}
            keys.put(key, Keys(place, **versions) if versions else Scalar(text, place))
            keys.written[key] = document.style.key(key, "prices")
    return keys


def _sources_of(revision: Revision) -> Iterator[Source]:
    documents = (document for document in revision.documents if document.keys.has("prices"))
    prices = revision.case.origin.prices
    for number, (document, table) in enumerate(zip(documents, prices.tables, strict=False)):
        place = document.keys["prices"].place
        lists = ((path, excerpt) for path, excerpt in revision.excerpts if excerpt.kind.is_price_list)
        named = ((path, excerpt) for path, excerpt in lists if excerpt.reference.place == place)
        path, excerpt = next(named, (document.path, None))
        sold_at = {row: price for (of_table, row), price in prices.sold_at.items() if of_table == number}
        yield Source(document, path, excerpt, table.prices, sold_at)


def _with_variants(lines: Iterable[LineResult]) -> Iterator[LineResult]:
    for line in lines:
        yield line
        yield from _with_variants((*line.alternatives, *line.situations))


def _uses_that_matter(prices: PriceList, lines: Sequence[LineResult]) -> list[Use]:
    """Return the look-ups for the parts, and those for the pipes that matter with their fittings."""
    taken = prices.taken
    priced = [use.pipe for use, rows in taken.items() if use.pipe and not use.fitting and rows]
    pipes = {pipe for line in lines for pipe in _pipes_that_matter(line, priced)}
    # A fitting counts in a comparison only if it has a price in every size of the pipe.
    uncounted = [(_family(use.pipe), use.fitting) for use, rows in taken.items() if use.fitting and not rows]
    compared = [use for use in taken if use.pipe in pipes]
    return [Use(), *(use for use in compared if (_family(use.pipe), use.fitting) not in uncounted)]


def _pipes_that_matter(line: LineResult, priced: Sequence[Any]) -> Iterator[Any]:
    """Yield the `priced` pipes that the advice on this line, or the choice of its pipes, rests on."""
    in_table = [size.designation.message for size in line.advice.sizes] if line.advice else []
    yield from (pipe for pipe in priced if designation(pipe) in in_table)
    if not line.choices:
        return
    for chosen in {pipe.given.pipe for pipe in line.pipes}:
        if isinstance(chosen, CataloguePipe):
            family = [pipe for pipe in priced if _family(pipe) == chosen.family]
            # If no size passes, the dossier tells what stops the others too.
            yield from family if line.verdict == "fail" else _rivals(chosen, family)


def _rivals(chosen: CataloguePipe, family: Sequence[CataloguePipe]) -> list[CataloguePipe]:
    """Return the pipes that the dossier weighs the chosen one against: its own size and the next smaller.

    If only larger sizes have a price, the nearest shows that the price list was tried first.
    """
    sizes = {pipe.outside for pipe in family}
    smaller = [size for size in sizes if size < chosen.outside]
    nearest = max(smaller) if smaller else min(sizes, default=None)
    return [pipe for pipe in family if pipe.outside in (chosen.outside, nearest)]


def _family(pipe: Any) -> str | None:
    return pipe.family if isinstance(pipe, CataloguePipe) else None
