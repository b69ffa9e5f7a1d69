"""Read a case file with its defaults, and report all its faults at once."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from reportgen.case.document import read_document
from reportgen.case.extras import Extras
from reportgen.case.line import LIQUID_KEYS, Line
from reportgen.case.model import FORMAT, LANGUAGE, Case, Origin, format_number
from reportgen.case.network import Network
from reportgen.case.price_list import PriceList
from reportgen.case.prices import PriceTable, item_key
from reportgen.case.ring_hint import with_rings_as_networks
from reportgen.case.section import Context, Section, unknown_keys
from reportgen.case.shorthand import gather_fluid
from reportgen.errors import CaseError, Fault
from reportgen.language.catalogues import DEFAULT_LANGUAGE
from reportgen.language.terms import name_for
from reportgen.message_types import Detail
from reportgen.messages import Message, some
from reportgen.reading import limits
from reportgen.reading.files import Reader, SourceFile, absolute, is_defaults, is_kept_revision
from reportgen.reading.numbers import UnitProblem
from reportgen.reading.raw import Finding, Keys, MissingValue, Place, Refusal, finding, locate, refuse, scalar
from reportgen.reading.text import decode

# The keys of these sections are inherited one by one.
MERGED_SECTIONS = ("project", "contractor", "line_defaults", "quotation")
_LANGUAGE_LINE = re.compile(
    r"^[\"']?(?:language|taal)[\"']?\s*:\s*[\"']?([\w-]+)", re.IGNORECASE | re.MULTILINE
)
# To YAML, the rest of `client: Plot #3` is a comment.
_CUT_TEXT = re.compile(r"^[ -]*(\w+):(?! *[\"'{|>])[^#\n]* (#\d.*)", re.MULTILINE)
_TEXT_KEYS = ("title", "client", "location", "reference", "revision", "notes", "name", "address", "number")
_AN_OPTION = re.compile(r"(?:variant|alternatief|alternative|optie|option)\b", re.IGNORECASE)
# This many like faults are reported as one: in a table's column, and in the case file itself.
_MANY_IN_COLUMN, _MANY_IN_CASE = 3, 6


class _StandingExtras(Section):
    extras: Extras = ()


def load_case(path: str | os.PathLike[str]) -> Case:
    """Read and validate a case file. Raises `CaseError` with everything that is wrong with it."""
    return load_with(Reader(), Path(path))


def load_alone(path: Path) -> Case:
    """Return the case without loading the revision that it names as `previous`."""
    return load_with(Reader(), path, with_previous=False)


def load_with(reader: Reader, path: Path, with_previous: bool = True) -> Case:
    """Return the case, with every file read through `reader`."""
    documents, findings, written_language = _read_with_defaults(path, reader)
    raw = _merged(documents) if documents else Keys(Place(path))
    language = LANGUAGE.find(str(raw.get("language", written_language))) or DEFAULT_LANGUAGE
    if not documents:
        raise _error(findings, raw, language)
    if format_number(raw.get("format")) > FORMAT:
        # The other keys of a newer file cannot be judged.
        raise _error([finding("format", "input.newer-format", format=FORMAT)], raw, language)
    context = Context(language, reader)
    findings += _apply_line_defaults(raw)
    case, faults = Case.try_to_read(raw, context)
    findings += faults
    if findings or not case:
        raise _error(with_rings_as_networks(findings, raw, language), raw, language)
    options = [f'"{line.name}"' for line in case.lines if _AN_OPTION.match(line.name)]
    if len(options) > 1:
        reader.notes(path).remark("input.lines-as-alternatives", Detail, names=options[:2])
    # The nearest price list is already the case's own.
    tables: list[PriceTable] = [case]
    for defaults in documents[1:]:
        if defaults.has("prices") and defaults.places["prices"] != raw.places["prices"]:
            keys = defaults.only("prices")
            table, faults = PriceTable.try_to_read(keys, context)
            if not table:
                raise _error(faults, keys, language)
            tables.append(table)
    _remark_on_standing_extras(case, raw, documents[1:], context)
    own_extras = (extra for line in case.lines for variant in line.variants for extra in variant.extras)
    if once := [extra.item for extra in dict.fromkeys((*case.extras, *own_extras)) if extra.lacks_quantity]:
        reader.notes(path).remark("input.extras-counted-once", Detail, items=some(once))
    prices = PriceList(tables, case.terms.markup)
    previous = _load_previous(raw, reader, language) if with_previous and case.project.previous else None
    case._origin = Origin(path, tuple(reader.files.values()), tuple(reader.remarks), raw, prices, previous)
    return case


def _remark_on_standing_extras(case: Case, raw: Keys, defaults: list[Keys], context: Context) -> None:
    """Say which extras of the house style are left out because a nearer list replaces theirs."""
    own = {item_key(name) for extra in case.extras for name in (extra.item, *extra.item.versions.values())}
    for keys in defaults:
        if keys.has("extras") and keys.places["extras"] != raw.places["extras"]:
            standing, _ = _StandingExtras.try_to_read(keys.only("extras"), context)
            names = [extra.item for extra in standing.extras] if standing else []
            if left_out := [name for name in names if item_key(name) not in own]:
                notes = context.reader.notes(keys.place.file)
                notes.remark("input.extras-left-out", Detail, items=some(left_out))
            return


def _load_previous(raw: Keys, reader: Reader, language: str) -> Case:
    """Return the previous revision.

    Its files count as this case's too, so that a change in them rebuilds the case and the PDF carries them.
    """
    key_path = ("project", "previous")
    try:
        path, _ = reader.follow(scalar(raw["project"]["previous"]), limits.CASE_BYTES)
        if absolute(path) == absolute(raw.place.file):
            raise refuse("input.previous-is-itself")
        sent = _results_as_sent(path, reader)
    except Refusal as refusal:
        raise _error((replace(fault, path=key_path) for fault in refusal.findings), raw, language) from None
    try:
        previous = load_with(Reader(reader.within, reader.unsaved), path, with_previous=False)
    except CaseError as error:
        here = locate(finding(key_path, "input.previous-faulty"), raw)
        raise CaseError([here, *error.faults], language) from None
    folder = absolute(raw.place.file).parent
    for file in previous.origin.files:
        name = file.path.relative_to(folder).as_posix() if file.path.is_relative_to(folder) else file.name
        reader.files.setdefault(file.path, replace(file, name=name))
    previous._origin = replace(previous.origin, sent=sent)
    return previous


def _results_as_sent(case: Path, reader: Reader) -> SourceFile | None:
    """Return the file with the results that `revise` has kept beside a revision."""
    path = absolute(case).with_suffix(".json")
    if not is_kept_revision(path) or not path.exists():
        return None
    reader.read(path, limits.SENT_RESULTS_BYTES)
    return reader.files[path]


def _read_with_defaults(path: Path, reader: Reader) -> tuple[list[Keys], list[Finding], str]:
    """Return the case file and its defaults files, the faults so far, and the language that they name.

    If any file is unreadable, none is returned. The language is found even in a broken file.
    """
    documents, findings, languages = [], [], []
    files = [path]
    for file in reader.like_defaults(path):
        if is_defaults(file):
            files.append(file)
        else:
            reader.notes(file).remark("input.not-defaults", Detail)
    for file in files:
        try:
            text = decode(reader.read(file, limits.CASE_BYTES), file)
            languages += _LANGUAGE_LINE.findall(text)
            cuts = (cut for cut in _CUT_TEXT.finditer(text) if name_for(cut[1], "key", _TEXT_KEYS))
            for cut in islice(cuts, 5):
                reader.notes(file).remark("input.cut-at-hash", Detail, text=cut[2].strip()[:80])
            document, faults = read_document(text, file)
        except Refusal as refusal:
            findings += [replace(fault, place=fault.place or Place(file)) for fault in refusal.findings]
        else:
            documents.append(document)
            findings += faults
    language = languages[0].lower() if languages else ""
    return documents if len(documents) == len(files) else [], findings, language


def _merged(documents: list[Keys]) -> Keys:
    """Fill in the first document from the defaults files that follow it, and return it."""
    raw = documents[0]
    for defaults in documents[1:]:
        for key in MERGED_SECTIONS:
            if isinstance(raw.get(key), Keys) and isinstance(defaults.get(key), Keys):
                raw[key].inherit(defaults[key])
        raw.inherit(defaults)
    return raw


def _entries(raw: Keys, key: str) -> list[Keys]:
    """Return the mappings in the list under `key`. Anything else there is left for validation to refuse."""
    return [entry for entry in raw[key] if isinstance(entry, Keys)] if isinstance(raw.get(key), list) else []


def _apply_line_defaults(raw: Keys) -> Iterator[Finding]:
    """Move the keys of `line_defaults` into each line and network that they suit, and yield their faults."""
    defaults = raw.pop("line_defaults", "")
    gather_fluid(defaults)
    for owner in _entries(raw, "lines") + _entries(raw, "networks"):
        gather_fluid(owner, defaults.get("fluid") if isinstance(defaults, Keys) else None)
    if defaults == "":
        return
    if not isinstance(defaults, Keys):
        yield finding("line_defaults", "input.expected-keys", defaults.place)
        return
    for fault in unknown_keys(Line, defaults):
        yield Finding(("line_defaults", *fault.path), fault.problem, defaults.places[str(fault.path[0])])
    for network in _entries(raw, "networks"):
        network.inherit(defaults.only(*Network.model_fields), except_for=("situations", "flow", "volume"))
    for line in _entries(raw, "lines"):
        own_flow = ("flow", "velocity") if line.has("flow") or line.has("velocity") else ()
        fluid = line.get("fluid") or defaults.get("fluid")
        is_gas = isinstance(fluid, Keys) and str(fluid.get("type")).strip().lower() == "gas"
        line.inherit(defaults.only(*Line.model_fields), except_for=own_flow + (LIQUID_KEYS if is_gas else ()))


def _error(findings: Iterable[Finding], raw: Keys, language: str) -> CaseError:
    """Return an error with the faults in file order, each once: one default or header can cause many."""
    case_file = str(raw.place.file)
    unique: dict[tuple[object, ...], Fault] = {}
    for unlocated in findings:
        fault = locate(unlocated, raw)
        if fault.column and unlocated.path[:1] == ("networks",) and isinstance(fault.problem, MissingValue):
            fault = replace(fault, problem=Message("input.empty-cell"))
        is_of_column = fault.column and isinstance(fault.problem, UnitProblem)
        row = None if is_of_column else (fault.line, fault.value)
        field = re.sub(r"^lines\[\d+\]", "", fault.field) if row else None
        unique.setdefault((fault.file, row, fault.column, field, fault.problem), fault)
    faults = sorted(unique.values(), key=lambda fault: (fault.file != case_file, fault.file, fault.line or 0))
    faults = list(_with_repeats_folded(faults))
    if len(faults) > limits.FAULTS_SHOWN:
        more = Message("input.more-faults", count=len(faults) - limits.FAULTS_SHOWN)
        faults[limits.FAULTS_SHOWN :] = [Fault(case_file, None, "", None, more)]
    return CaseError(faults, language)


def _with_repeats_folded(faults: list[Fault]) -> Iterator[Fault]:
    """Yield the faults, but of many like ones only the first, with the lines of the others."""

    def likeness(fault: Fault) -> tuple[object, ...]:
        problem = fault.problem.code if fault.column else fault.problem
        return fault.file, fault.column, re.sub(r"\[\d+\]", "", fault.field), problem

    alike: dict[tuple[object, ...], list[Fault]] = {}
    for fault in faults:
        alike.setdefault(likeness(fault), []).append(fault)
    for fault in faults:
        group = alike[likeness(fault)]
        if len(group) < (_MANY_IN_COLUMN if fault.column else _MANY_IN_CASE):
            yield fault
        elif fault is group[0]:
            yield replace(fault, also=tuple(other.line or 0 for other in group[1:]))
