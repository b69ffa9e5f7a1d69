"""Gathers the attachments: side by side in one folder, with every reference between them put right."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path, PurePosixPath
from typing import Any

from reportgen.attachments.cells import unambiguous, with_unit
from reportgen.attachments.prices import Prices, Source
from reportgen.attachments.revisions import FIGURES, Entry, Revision
from reportgen.attachments.tables import table_file
from reportgen.attachments.yaml_writer import yaml_of
from reportgen.case.model import Case
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.reading import bitmaps
from reportgen.reading.drawings import bare_drawing
from reportgen.reading.excerpts import Excerpt
from reportgen.reading.logo import Logo
from reportgen.reading.raw import Items, Keys, Place, Scalar
from reportgen.results.model import Results

DEFAULTS = "_defaults.yaml"
_LOSSLESS = {".webp": "WEBP", ".bmp": "BMP"}
_SUFFIXES = {"PNG": (".png",), "JPEG": (".jpg", ".jpeg")}


def attachments_of(results: Results, remarks: list[Message]) -> dict[str, bytes]:
    """By name, the case first. `remarks` gets what would keep them from giving the same dossier."""
    return _Bundle(results.case, results, remarks).files()


def files_of(case: Case) -> dict[str, bytes]:
    """A case with a price list is worked out, to see which prices it takes."""
    return _Bundle(case, None, []).files()


class _Bundle:
    """The defaults that all revisions have become one file. Any others go into the revision's own."""

    def __init__(self, case: Case, results: Results | None, remarks: list[Message]) -> None:
        self._case, self._remarks, self._words = case, remarks, Wording(case.language)
        self._revisions = [Revision(it) for it in (case, case.origin.previous) if it]
        self._shared = set.intersection(*({it.path for it in each.documents[1:]} for each in self._revisions))
        self._prices = Prices(self._revisions, self._shared)
        self._kept, is_enough = self._prices.needed(results)
        if not is_enough:
            remarks.append(Message("pdf.prices-joined"))
        self._files: dict[str, bytes] = {}
        self._names: dict[tuple[Place, str], str] = {}
        self._price_files: list[tuple[Path, Excerpt]] = []

    def files(self) -> dict[str, bytes]:
        names = [self._reserve(self._case.origin.path.name)]
        paths = [it.path for it in self._revisions[0].documents if it.path in self._shared]
        defaults_name = self._reserve(paths[0].name if paths else DEFAULTS)
        raw, defaults = self._case.origin.raw, Keys(Place(Path(DEFAULTS)))
        if previous := self._case.origin.previous:
            names.append(self._reserve(previous.origin.path.name, raw["project"]["previous"]))
        documents = [self._document(it, defaults) for it in self._revisions]
        self._add_tables()
        if self._case.contractor and (logo := self._case.contractor.logo):
            reference = raw["contractor"]["logo"]
            name, content = _logo_file(PurePosixPath(reference.strip().replace("\\", "/")), logo)
            self._files[self._reserve(name, reference)] = content
        for name, document in zip([*names, defaults_name], [*documents, defaults], strict=True):
            if document or document is not defaults:
                self._files[name] = yaml_of(self._renamed(document))
        return {name: content for name, content in self._files.items() if content}

    def _reserve(self, name: str, *references: Scalar) -> str:
        """A name that no other file has, in any letter case, as Windows demands."""
        # What is no text in a file's name cannot be written in a PDF.
        path = PurePosixPath(re.sub("[\ud800-\udfff]", "_", name))
        names = (path.name if number == 1 else f"{path.stem}-{number}{path.suffix}" for number in count(1))
        free = next(it for it in names if it.casefold() not in map(str.casefold, self._files))
        self._files[free] = b""
        self._names |= {(it.place, str(it)): free for it in references}
        return free

    def _renamed(self, value: Any) -> Any:
        """In place, so that what an anchor shares stays shared."""
        if isinstance(value, Scalar):
            name = self._names.get((value.place, str(value)))
            return Scalar(name, Place(Path(name))) if name else value
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            value[key] = self._renamed(value[key])
        return value

    def _document(self, revision: Revision, defaults: Keys) -> Keys:
        """Its own file. What it takes from the shared defaults is added to those."""
        written = revision.documents[0].keys
        own = written.without(*written)
        for entry in revision.entries():
            if self._is_used(entry.key) and (revision.case is self._case or _is_compared(entry)):
                _put(defaults if entry.document.path in self._shared else own, entry)
        for target, sources in zip((own, defaults), self._prices.lists(revision, self._kept), strict=True):
            if sources:
                _put(target, Entry(sources[0].document, None, "prices"))
                target["prices"] = self._price_list(sources)
        return own

    def _is_used(self, key: str) -> bool:
        """A figure that differs from the revision before is listed among the changes."""
        if key not in FIGURES or len({getattr(it.case, key) for it in self._revisions}) > 1:
            return True
        return any(it.uses(key, bool(self._kept)) for it in self._revisions)

    def _price_list(self, sources: Sequence[Source]) -> Any:
        first = sources[0]
        written, numbers = first.document.keys["prices"], first.numbers(self._kept)
        if not sources[1:] and first.excerpt:
            rows = [first.excerpt.rows[it]._replace(position=it) for it in numbers]
            self._price_files.append((first.path, replace(first.excerpt, rows=rows)))
            return written
        if not sources[1:] and isinstance(written, Keys):
            return written.without(*written.keys() - {list(written)[it] for it in numbers})
        return Items(written.place, (row for it in sources for row in _inline(it, it.numbers(self._kept))))

    def _add_tables(self) -> None:
        readings = [(file.path, it) for each in self._revisions for file, it in each.excerpts]
        by_file: dict[Path, dict[tuple[Place, str], list[Excerpt]]] = {}
        for path, excerpt in [*(it for it in readings if not it[1].kind.is_stock), *self._price_files]:
            same = by_file.setdefault(path, {}).setdefault(
                (excerpt.reference.place, str(excerpt.reference)), []
            )
            if all(it.criteria != excerpt.criteria for it in same):
                same.append(excerpt)
        # A table of links names other tables, so those get their names first.
        for path, uses in sorted(by_file.items(), key=lambda it: _holds_links(it[1].values())):
            if not self._add_table(path.name, [it for same in uses.values() for it in same]):
                for same in uses.values():
                    if len(uses) == 1 or not self._add_table(path.name, same):
                        self._reserve(path.name, same[0].reference)
                        self._remarks.append(Message("pdf.not-attached", file=path.name))

    def _add_table(self, name: str, excerpts: Sequence[Excerpt]) -> bool:
        renamed = [
            replace(it, rows=[row._replace(cells=self._renamed(dict(row.cells))) for row in it.rows])
            for it in excerpts
        ]
        if content := table_file(name, renamed, self._words):
            self._files[self._reserve(name, *(it.reference for it in excerpts))] = content
        return bool(content)


def _is_compared(entry: Entry) -> bool:
    """Of the revision before, the dossier shows no more than that."""
    return entry.section != "contractor" and entry.key not in ("notes", "changes", "previous")


def _holds_links(uses: Iterable[list[Excerpt]]) -> bool:
    return any(it.kind.subject == "links" for same in uses for it in same)


def _put(target: Keys, entry: Entry) -> None:
    if entry.section:
        if entry.section not in target:
            target.take(entry.document.keys, entry.section)
            target[entry.section] = Keys(entry.holder.place)
        target = target[entry.section]
    target.take(entry.holder, entry.key)


def _inline(source: Source, numbers: Sequence[int]) -> Iterator[Any]:
    """Rows as a case would list them."""
    written = source.document.keys["prices"]
    if isinstance(written, Items):
        yield from (written[it] for it in numbers)
        return
    for number in numbers:
        if source.excerpt:
            measures = source.excerpt.kind.measures
            cells = {
                key: with_unit(unambiguous(it, measures[key]), it.unit) if measures.get(key) else it
                for key, it in source.excerpt.rows[number].cells.items()
                if it
            }
        else:
            item = list(written)[number]
            cells = {"item": written.spelling(item), "price": written[item]}
        row = Keys(written.place)
        for key, text in cells.items():
            row.put(key, Scalar(text, written.place), written.place)
            row.written[key] = source.document.keys.style.key(key, "prices")
        yield row


def _logo_file(path: PurePosixPath, logo: Logo) -> tuple[str, bytes]:
    """As the dossier shows it. A GIF has too few colours for that, and becomes a PNG."""
    if logo.is_svg:
        return path.name, bare_drawing(logo.content)
    bitmap, suffix = bitmaps.bare(logo.content), path.suffix.lower()
    if bitmap.format == "PNG" and suffix in _LOSSLESS:
        picture = bitmaps.opened(bitmap.content)
        return path.name, bitmaps.saved(picture, _LOSSLESS[suffix], lossless=True).content
    own = _SUFFIXES[bitmap.format]
    return path.name if suffix in own else path.stem + own[0], bitmap.content
