"""Reads a case file with its defaults, and reports all its faults at once."""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from pydantic import ValidationError

from reportgen.case.document import read_document
from reportgen.case.fields import scalar
from reportgen.case.key_hints import unknown_keys
from reportgen.case.line import LIQUID_KEYS, Line
from reportgen.case.model import LANGUAGE, Case, Origin, read_format
from reportgen.case.network import Network
from reportgen.case.prices import PriceList, PriceTable
from reportgen.case.ring_hint import with_rings_as_networks
from reportgen.case.section import Context, findings_of
from reportgen.case.shorthand import gather_fluid
from reportgen.errors import CaseError, Fault
from reportgen.language.catalogues import DEFAULT_LANGUAGE
from reportgen.language.terms import name_for
from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.files import Reader, absolute, decode, is_defaults
from reportgen.reading.raw import Finding, Items, Keys, Place, Refusal, finding, locate, refuse

_MERGED_SECTIONS = ("project", "contractor", "line_defaults")
_LANGUAGE_LINE = re.compile(
    r"^[\"']?(?:language|taal)[\"']?\s*:\s*[\"']?([\w-]+)", re.IGNORECASE | re.MULTILINE
)
# To YAML, the rest of `client: Plot #3` is a comment.
_CUT_TEXT = re.compile(r"^[ -]*(\w+):(?! *[\"'{|>])[^#\n]* (#\d.*)", re.MULTILINE)
_TEXT_KEYS = ("title", "client", "location", "reference", "revision", "notes", "name", "address")
_AN_OPTION = re.compile(r"(?:variant|alternatief|alternative|optie|option)\b", re.IGNORECASE)
_MISSING = ("input.missing", "input.missing-value")
_ONCE_A_COLUMN = ("input.no-unit-in-header", "input.wrong-unit")
# From this many on, like faults are told as one: in a table's column, and in the case itself.
_FLOOD_IN_COLUMN, _FLOOD = 3, 6


def load_case(path: str | os.PathLike[str]) -> Case:
    """Read and validate a case file. Raises `CaseError` with everything that is wrong with it."""
    return load_with(Reader(), Path(path))


def load_alone(path: Path) -> Case:
    """Without the revision that it names as `previous`."""
    return load_with(Reader(), path, with_previous=False)


def load_with(reader: Reader, path: Path, with_previous: bool = True) -> Case:
    raw, findings, written_language, documents = _read_with_defaults(path, reader)
    readable = bool(documents)
    language = LANGUAGE.find(str(raw.get("language", written_language))) or DEFAULT_LANGUAGE
    if readable:
        findings = _newer_format(raw) or findings
    if readable and not any(found.problem.code == "input.newer-format" for found in findings):
        _gather_fluids(raw)
        findings += _apply_line_defaults(raw)
        try:
            case = Case.model_validate(raw, context=Context(language, reader))
        except ValidationError as error:
            findings += findings_of(error)
    if findings:
        raise CaseError(_faults(with_rings_as_networks(findings, raw, language), raw), language)
    if (options := [it.name for it in case.lines if _AN_OPTION.match(it.name)])[1:]:
        reader.remark("input.lines-as-alternatives", file=path.name, names=[f'"{it}"' for it in options[:2]])
    further = [it for it in documents[1:] if it.has("prices") and it.places["prices"] != raw.places["prices"]]
    prices = PriceList([case, *(_price_table(it, Context(language, reader)) for it in further)])
    previous = _previous(raw, reader, language) if with_previous and case.project.previous else None
    case._origin = Origin(path, tuple(reader.files.values()), tuple(reader.remarks), raw, prices, previous)
    return case


def _price_table(defaults: Keys, context: Context) -> PriceTable:
    keys = defaults.without(*defaults.keys() - {"prices"})
    try:
        return PriceTable.model_validate(keys, context=context)
    except ValidationError as error:
        raise CaseError(_faults(list(findings_of(error)), keys), context.language) from None


def _previous(raw: Keys, reader: Reader, language: str) -> Case:
    """Its files become this case's too, so that a change in them rebuilds it and the PDF carries them."""
    try:
        path, _ = reader.follow(scalar(raw["project"]["previous"]), limits.CASE_BYTES)
        if absolute(path) == absolute(raw.place.file):
            raise refuse("input.previous-is-itself")
    except Refusal as refusal:
        findings = [replace(it, path=("project", "previous")) for it in refusal.findings]
        raise CaseError(_faults(findings, raw), language) from None
    try:
        previous = load_with(Reader(reader.within, reader.unsaved), path, with_previous=False)
    except CaseError as error:
        here = _faults([finding(("project", "previous"), "input.previous-faulty")], raw)
        raise CaseError([*here, *error.faults], language) from None
    folder = absolute(raw.place.file).parent
    for file in previous.origin.files:
        name = file.path.relative_to(folder).as_posix() if file.path.is_relative_to(folder) else file.name
        reader.files.setdefault(file.path, replace(file, name=name))
    return previous


def _read_with_defaults(path: Path, reader: Reader) -> tuple[Keys, list[Finding], str, list[Keys]]:
    """The merged keys, the faults so far, the language that even a broken file shows, and the keys of each
    file if all could be read.
    """
    documents, findings, languages = [], [], []
    files = [path]
    for file in reader.like_defaults(path):
        if is_defaults(file):
            files.append(file)
        else:
            reader.remark("input.not-defaults", file=file.name)
    for file in files:
        try:
            text = decode(reader.read(file, limits.CASE_BYTES), file)
            languages += _LANGUAGE_LINE.findall(text)
            cuts = (it for it in _CUT_TEXT.finditer(text) if name_for(it[1], "key", _TEXT_KEYS))
            for cut in islice(cuts, 5):
                reader.remark("input.cut-at-hash", file=file.name, text=cut[2].strip()[:80])
            document, found = read_document(text, file)
        except Refusal as refusal:
            findings += [replace(each, place=each.place or Place(file)) for each in refusal.findings]
        else:
            documents.append(document)
            findings += found
    language = languages[0].lower() if languages else ""
    if len(documents) < len(files):
        return Keys(Place(path)), findings, language, []
    raw = documents[0]
    for defaults in documents[1:]:
        for key in _MERGED_SECTIONS:
            if isinstance(raw.get(key), Keys) and isinstance(defaults.get(key), Keys):
                raw[key].inherit(defaults[key])
        raw.inherit(defaults)
    return raw, findings, language, documents


def _newer_format(raw: Keys) -> list[Finding]:
    """A newer file's other keys cannot be judged, so this is then its only fault."""
    try:
        read_format(raw.get("format"))
    except Refusal as refusal:
        return [
            replace(found, path=("format",))
            for found in refusal.findings
            if found.problem.code == "input.newer-format"
        ]
    return []


def _gather_fluids(raw: Keys) -> None:
    gather_fluid(defaults := raw.get("line_defaults"))
    for owners in (it for key in ("lines", "networks") if isinstance(it := raw.get(key), Items)):
        for owner in owners:
            gather_fluid(owner, defaults.get("fluid") if isinstance(defaults, Keys) else None)


def _apply_line_defaults(raw: Keys) -> Iterator[Finding]:
    defaults = raw.pop("line_defaults", "")
    if defaults == "":
        return
    if not isinstance(defaults, Keys):
        yield finding("line_defaults", "input.expected-keys", defaults.place)
        return
    strays = list(unknown_keys(Line, defaults))
    for found in strays:
        yield Finding(("line_defaults", *found.path), found.problem, defaults.places[str(found.path[0])])
    networks, of_a_line = raw.get("networks"), defaults.keys() - Network.model_fields.keys()
    for network in networks if isinstance(networks, Items) else ():
        if isinstance(network, Keys):
            network.inherit(defaults, except_for=(*of_a_line, "situations", "flow", "volume"))
    lines = raw.get("lines")
    for line in lines if isinstance(lines, Items) else ():
        if isinstance(line, Keys):
            own_flow = ("flow", "velocity") if line.has("flow") or line.has("velocity") else ()
            fluid = line.get("fluid") or defaults.get("fluid")
            is_gas = isinstance(fluid, Keys) and str(fluid.get("type")).strip().lower() == "gas"
            unfit = (*own_flow, *(LIQUID_KEYS if is_gas else ()))
            line.inherit(defaults, except_for=(*unfit, *(str(found.path[0]) for found in strays)))


def _faults(findings: list[Finding], raw: Keys) -> list[Fault]:
    """In file order, and each once: a default or a table's header can be wrong for many values."""
    unique: dict[tuple[object, ...], Fault] = {}
    for found in findings:
        fault = locate(found, raw)
        if fault.column and found.path[:1] == ("networks",) and fault.problem.code in _MISSING:
            fault = replace(fault, problem=Message("input.empty-cell"))
        row = None if fault.column and fault.problem.code in _ONCE_A_COLUMN else (fault.line, fault.value)
        field = re.sub(r"^lines\[\d+\]", "", fault.field) if row else None
        unique.setdefault((fault.file, row, fault.column, field, fault.problem), fault)
    ordered = sorted(
        unique.values(), key=lambda fault: (fault.file != str(raw.place.file), fault.file, fault.line or 0)
    )
    faults = list(_without_floods(ordered))
    if len(faults) > limits.FAULTS_SHOWN:
        more = Message("input.more-faults", count=len(faults) - limits.FAULTS_SHOWN)
        faults[limits.FAULTS_SHOWN :] = [Fault(str(raw.place.file), None, "", None, more)]
    return faults


def _without_floods(faults: list[Fault]) -> Iterator[Fault]:
    def likeness(fault: Fault) -> tuple[object, ...]:
        problem = fault.problem.code if fault.column else fault.problem
        return fault.file, fault.column, re.sub(r"\[\d+\]", "", fault.field), problem

    alike: dict[tuple[object, ...], list[Fault]] = {}
    for fault in faults:
        alike.setdefault(likeness(fault), []).append(fault)
    for fault in faults:
        group = alike[likeness(fault)]
        if len(group) < (_FLOOD_IN_COLUMN if fault.column else _FLOOD):
            yield fault
        elif fault is group[0]:
            yield replace(fault, also=tuple(it.line or 0 for it in group[1:]))
