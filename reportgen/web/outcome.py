"""A case's verdict, remedies and key figures in words, for beside the form."""

from collections.abc import Iterator
from dataclasses import dataclass

from reportgen.advice.remedy import not_enough_in
from reportgen.case.edits import LeavePumpOpen, SetKey
from reportgen.catalog.pipes import OpenPipe, find_pipe
from reportgen.editing.acceptance import acceptance_of
from reportgen.editing.edits import Remove
from reportgen.editing.remedies.edits import remedy_edits
from reportgen.messages import Message, some
from reportgen.reading.raw import KeyPath
from reportgen.report.client.scope import scope_of
from reportgen.report.client.watch import better_sizes
from reportgen.report.key_figures import key_figures
from reportgen.report.quotation import quotation_rows
from reportgen.report.side_by_side import alternatives_table, situations_table
from reportgen.report.summary import Attention, Summary, in_full
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import CheckResult, RemedyResult, Worked
from reportgen.web.changes import Change, change_of
from reportgen.web.controls import id_of
from reportgen.web.unsaved import Unsaved

_MOST_SUBJECTS, _MOST_POINTS = 12, 30


@dataclass(frozen=True)
class Row:
    label: str
    value: str
    note: str = ""


@dataclass(frozen=True)
class Offer:
    """A remedy. Without `changes` it is for the user to carry out."""

    text: str
    changes: list[Change]
    side_effects: str


@dataclass(frozen=True)
class Keeping:
    """`changes` withdraw an acceptance, or else go before the reason that is put at `path`."""

    id: str
    path: KeyPath
    changes: list[Change]


@dataclass(frozen=True)
class Point:
    status: str
    title: str
    place: str
    finding: str
    offers: list[Offer]
    advice: str
    reason: str
    keeping: Keeping | None


@dataclass(frozen=True)
class Variant:
    name: str
    status: str
    figures: str
    is_shown: bool


@dataclass(frozen=True)
class Sheet:
    name: str
    options: list[Variant]
    figures: list[Row]
    scope: list[Row]
    conditions: list[str]


def badge_of(results: Results) -> Message:
    is_judged = results.published or any(it.checks for it in results.subjects)
    return Message(f"label.status.{results.verdict if is_judged else 'skipped'}")


class Outcome:
    def __init__(self, results: Results, case: Unsaved, has_advice: bool = True) -> None:
        """Results without advice show no general advice either, since a remedy may take its place."""
        self._results, self._case, self._has_advice = results, case, has_advice
        self._words = words = results.case.wording(case.language)
        summary = Summary(results)
        self._outline = case.outline() if summary.attentions or summary.accepted else None
        self.status, self.badge = results.verdict, words.say(badge_of(results))
        self.headline, self.tally = words.say(summary.headline), words.say(summary.tally or "")
        self.deliveries = list(map(words.say, summary.deliveries))
        self.accepted = [self._point(kept) for kept in summary.accepted[:_MOST_POINTS]]
        self.failures = [self._point(it) for it in summary.failures[:_MOST_POINTS]]
        self.doubts = [self._point(it) for it in summary.doubts[:_MOST_POINTS]]
        self.remarks = [case.from_here(words.say(it)) for it in results.case.origin.remarks]
        advice = better_sizes(results).items()
        self.advice = [self._said(names and f"{words.say(names)}:", *said) for names, said in advice if said]
        unpriced = [self._said(it.item, it.size) for it in results.parts if it.price is None]
        self.unpriced = words.say(some(unpriced, _MOST_POINTS))
        subjects = in_full(results)
        self.sheets = [self._sheet(it) for it in subjects[:_MOST_SUBJECTS]]
        self.is_cut = bool(
            subjects[_MOST_SUBJECTS:] or summary.failures[_MOST_POINTS:] or summary.doubts[_MOST_POINTS:]
        )
        totals = quotation_rows(results.quotation) if results.quotation else []
        self.totals = [Row(words.say(label), words.quantity(it, "EUR", ".2")) for label, it in totals]

    def _said(self, *things: object) -> str:
        return " ".join(self._words.say(it) for it in things if it)

    def _sheet(self, subject: Worked) -> Sheet:
        say = self._words.say
        figures = [
            Row(say(each.label), say(each.amount), say(each.note or "")) for each in key_figures(subject)
        ]
        scope = [Row(say(it.label), say(it.value), self._said(*it.notes)) for it in scope_of(subject)]
        options = list(self._variants(subject)) if isinstance(subject, LineResult) else []
        conditions = list(map(say, subject.conditions)) if isinstance(subject, LineResult) else []
        return Sheet(say(subject.name), options, figures, scope, conditions)

    def _variants(self, line: LineResult) -> Iterator[Variant]:
        words = self._words
        for uses, figures in (
            (
                line.alternatives,
                alternatives_table(line, self._results.case.years) if line.alternatives else [],
            ),
            (line.situations, situations_table(line) if line.situations else []),
        ):
            for at, use in enumerate(uses):
                known = (it for it in figures if it.values[at] is not None)
                told = "; ".join(f"{words.say(it.label)} {it.said(it.values[at], words)}" for it in known)
                is_shown = (
                    use is line.worked_alternative
                    if uses is line.alternatives
                    else use.name == line.governing
                )
                yield Variant(words.say(use.name), use.verdict, told, is_shown)

    def _point(self, it: Attention) -> Point:
        check, say = it.checks[0] if it.status == "accepted" else it.flagged, self._words.say
        name = it.subject.name if self._results.subjects[1:] else ""
        places = (name, check and check.situation, check and check.element)
        return Point(
            it.status,
            say([each.title for each in it.checks]),
            " · ".join(say(place) for place in places if place),
            say(it.finding),
            [self._offer(it.subject, check, remedy) for remedy in check.remedies] if check else [],
            say(check.general_advice or "") if check and self._has_advice else "",
            say(check.accepted or "") if check else "",
            self._keeping(it.subject, check) if check else None,
        )

    def _keeping(self, subject: Worked, check: CheckResult) -> Keeping | None:
        case = self._case
        found = self._outline and acceptance_of(
            self._outline, self._results, subject, check, case.path, case.reader()
        )
        # What the defaults accept is withdrawn there.
        if not found or (check.accepted and found.before):
            return None
        edits = [Remove(found.path)] if check.accepted else found.before
        return Keeping(f"{id_of(found.path)}--keep", found.path, list(map(change_of, edits)))

    def _offer(self, subject: Worked, check: CheckResult, remedy: RemedyResult) -> Offer:
        titles = {it.id: it.title for it in subject.checks}
        prices = (
            Message(code, checks=[titles.get(it, Message(f"check.{it}")) for it in ids])
            for code, ids in (("page.upsets", remedy.upsets), ("remedy.cautions", remedy.cautions))
            if ids
        )
        case = self._case
        edits = self._outline and remedy_edits(
            self._outline, self._results, subject, check, remedy, case.path, case.reader()
        )
        changes = [change_of(it) for it in edits or ()]
        text = self._said(*remedy.changes, *not_enough_in(remedy.remains_in), *prices)
        return Offer(text, changes, self._said(*self._side_effects(changes, remedy)))

    def _side_effects(self, changes: list[Change], remedy: RemedyResult) -> Iterator[Message]:
        made = {(it["do"], it["path"][-1]) for it in changes}
        root = self._outline and self._outline.root
        pipes = (root and root.find(it["path"]) for it in changes if it["path"][-1] == "pipe")
        if any(it and isinstance(find_pipe(it.text), OpenPipe) for it in pipes):
            yield Message("page.also.sizes")
        asked = {edit.key for edit in remedy.edits if isinstance(edit, SetKey)}
        if made & {("put", "closing_time"), ("put", "interlocked")} and not asked & {
            "closing_time",
            "interlocked",
        }:
            yield Message("page.also.interlock" if ("put", "interlocked") in made else "page.also.closing")
        if any(isinstance(edit, LeavePumpOpen) for edit in remedy.edits):
            yield from [Message("page.also.pump")] if changes else []
        elif ("remove", "price") in made:
            yield Message("page.also.price")
        if ("add", "alternatives") in made:
            yield Message("page.also.alternative")
        if ("add", "situations") in made:
            yield Message("page.also.situations")
        if made & {("put", "nodes"), ("put", "links")}:
            yield Message("page.also.table")
