"""Puts a case's verdict, remedies and key figures into words, for `outcome.html` to show beside the form."""

from collections.abc import Iterator, Sequence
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
from reportgen.report.side_by_side import Figure, alternatives_table, situations_table
from reportgen.report.summary import Attention, Summary, in_full
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import CheckResult, RemedyResult, Worked
from reportgen.web.changes import Change, change_of
from reportgen.web.controls import id_of
from reportgen.web.unsaved import Unsaved

_MOST_SUBJECTS, _MOST_POINTS = 12, 30
_CLOSING_KEYS = {"closing_time", "interlocked"}


@dataclass(frozen=True)
class Row:
    label: str
    value: str
    note: str = ""


@dataclass(frozen=True)
class Offer:
    """A remedy, with the `changes` that its button makes. Without any, the user must carry it out."""

    text: str
    changes: list[Change]
    side_effects: str


@dataclass(frozen=True)
class Remedies:
    """What to do about a flagged check. While they are `awaited`, there are no offers or advice yet.

    The browser knows them by their `key` from one verdict to the next, and so keeps their room free.
    """

    key: str
    awaited: bool
    offers: list[Offer]
    general_advice: str


@dataclass(frozen=True)
class AcceptButton:
    """The button that accepts a warning or withdraws that. The reason stands at `path` in the case.

    Its `changes` remove the reason, or else must be made before one is written.
    """

    id: str
    path: KeyPath
    changes: list[Change]


@dataclass(frozen=True)
class Point:
    """A failure, warning or skipped check. A warning that is accepted has its `reason`."""

    status: str
    title: str
    place: str
    finding: str
    remedies: Remedies | None
    reason: str
    accept_button: AcceptButton | None


@dataclass(frozen=True)
class Variant:
    """A situation or an alternative. The key figures and pictures are of the one that `is_shown`."""

    name: str
    status: str
    figures: str
    is_shown: bool


@dataclass(frozen=True)
class Overview:
    """The figures of one line, network or drain."""

    name: str
    variants: list[Variant]
    figures: list[Row]
    scope: list[Row]
    conditions: list[str]


def badge_of(results: Results) -> Message:
    is_judged = results.published or any(subject.checks for subject in results.subjects)
    return Message(f"label.status.{results.verdict if is_judged else 'skipped'}")


class Outcome:
    """All that stands above the pictures. Without `has_advice`, the remedies are yet to come."""

    def __init__(self, results: Results, case: Unsaved, has_advice: bool = True) -> None:
        self._results, self._case, self._has_advice = results, case, has_advice
        self._words = words = results.case.wording(case.language)
        summary, subjects = Summary(results), in_full(results)
        self._outline = case.outline() if summary.attentions or summary.accepted else None
        self.status, self.badge = results.verdict, words.say(badge_of(results))
        self.headline, self.tally = words.say(summary.headline), words.say(summary.tally or "")
        self.deliveries = list(map(words.say, summary.deliveries))
        self.accepted = list(map(self._point, summary.accepted[:_MOST_POINTS]))
        self.failures = list(map(self._point, summary.failures[:_MOST_POINTS]))
        self.doubts = list(map(self._point, summary.doubts[:_MOST_POINTS]))
        self.remarks = [case.from_here(words.say(remark)) for remark in results.case.origin.remarks]
        # Another size is advised only for a design that fails.
        self.awaits_sizes = not has_advice and bool(summary.failures)
        self.size_advice = [
            self._in_words(names and f"{words.say(names)}:", *sentences)
            for names, sentences in better_sizes(results).items()
            if sentences
        ]
        unpriced = [self._in_words(part.item, part.size) for part in results.parts if part.price is None]
        self.unpriced = words.say(some(unpriced, _MOST_POINTS))
        self.overviews = list(map(self._overview, subjects[:_MOST_SUBJECTS]))
        self.is_cut = bool(
            subjects[_MOST_SUBJECTS:] or summary.failures[_MOST_POINTS:] or summary.doubts[_MOST_POINTS:]
        )
        totals = quotation_rows(results.quotation) if results.quotation else []
        self.totals = [Row(words.say(label), words.quantity(cost, "EUR", ".2")) for label, cost in totals]

    def _in_words(self, *messages: object) -> str:
        return " ".join(self._words.say(message) for message in messages if message)

    def _overview(self, subject: Worked) -> Overview:
        say = self._words.say
        figures = [
            Row(say(figure.label), say(figure.amount), say(figure.note or ""))
            for figure in key_figures(subject)
        ]
        scope = [Row(say(row.label), say(row.value), self._in_words(*row.notes)) for row in scope_of(subject)]
        variants = list(self._variants(subject)) if isinstance(subject, LineResult) else []
        conditions = list(map(say, subject.conditions)) if isinstance(subject, LineResult) else []
        return Overview(say(subject.name), variants, figures, scope, conditions)

    def _variants(self, line: LineResult) -> Iterator[Variant]:
        table = alternatives_table(line, self._results.case.years) if line.alternatives else []
        for index, alternative in enumerate(line.alternatives):
            yield self._variant(alternative, table, index, alternative is line.worked_alternative)
        table = situations_table(line) if line.situations else []
        for index, situation in enumerate(line.situations):
            yield self._variant(situation, table, index, situation.name == line.governing)

    def _variant(self, result: LineResult, table: Sequence[Figure], index: int, is_shown: bool) -> Variant:
        words = self._words
        figures = (
            f"{words.say(figure.label)} {figure.said(figure.values[index], words)}"
            for figure in table
            if figure.values[index] is not None
        )
        return Variant(words.say(result.name), result.verdict, "; ".join(figures), is_shown)

    def _point(self, attention: Attention) -> Point:
        subject, say = attention.subject, self._words.say
        check = attention.checks[0] if attention.status == "accepted" else attention.flagged
        name = subject.name if self._results.subjects[1:] else ""
        places = (name, check and check.situation, check and check.element)
        return Point(
            status=attention.status,
            title=say([concerned.title for concerned in attention.checks]),
            place=" · ".join(say(place) for place in places if place),
            finding=say(attention.finding),
            remedies=self._remedies(subject, attention.flagged) if attention.flagged else None,
            reason=say(check.accepted or "") if check else "",
            accept_button=self._accept_button(subject, check) if check else None,
        )

    def _accept_button(self, subject: Worked, check: CheckResult) -> AcceptButton | None:
        case = self._case
        acceptance = self._outline and acceptance_of(
            self._outline, self._results, subject, check, case.path, case.reader()
        )
        # A warning that the defaults accept must be withdrawn there.
        if not acceptance or (check.accepted and acceptance.before):
            return None
        edits = [Remove(acceptance.path)] if check.accepted else acceptance.before
        return AcceptButton(f"{id_of(acceptance.path)}--keep", acceptance.path, list(map(change_of, edits)))

    def _remedies(self, subject: Worked, check: CheckResult) -> Remedies:
        key = f"{subject.name} {check.id}"
        # A drain's remedies take no search, and come with its verdict.
        if isinstance(subject, LineResult) and not self._has_advice:
            return Remedies(key, awaited=True, offers=[], general_advice="")
        offers = [self._offer(subject, check, remedy) for remedy in check.remedies]
        advice = self._in_words(check.general_advice)
        return Remedies(key, awaited=False, offers=offers, general_advice=advice)

    def _offer(self, subject: Worked, check: CheckResult, remedy: RemedyResult) -> Offer:
        titles = {other.id: other.title for other in subject.checks}
        drawbacks = [
            Message(code, checks=[titles.get(id, Message(f"check.{id}")) for id in ids])
            for code, ids in (("page.upsets", remedy.upsets), ("remedy.cautions", remedy.cautions))
            if ids
        ]
        case = self._case
        edits = self._outline and remedy_edits(
            self._outline, self._results, subject, check, remedy, case.path, case.reader()
        )
        changes = list(map(change_of, edits or ()))
        text = self._in_words(*remedy.changes, *not_enough_in(remedy.remains_in), *drawbacks)
        return Offer(text, changes, self._in_words(*self._side_effects(changes, remedy)))

    def _side_effects(self, changes: list[Change], remedy: RemedyResult) -> Iterator[Message]:
        """Yield what the changes do to the case beyond what the remedy proposes."""
        if not changes:
            return
        put, added, removed = (
            {change["path"][-1] for change in changes if change["do"] == action}
            for action in ("put", "add", "remove")
        )
        if any(self._is_open_pipe(change["path"]) for change in changes):
            yield Message("page.also.sizes")
        proposed = {edit.key for edit in remedy.edits if isinstance(edit, SetKey)}
        if put & _CLOSING_KEYS and not proposed & _CLOSING_KEYS:
            yield Message("page.also.interlock" if "interlocked" in put else "page.also.closing")
        if any(isinstance(edit, LeavePumpOpen) for edit in remedy.edits):
            yield Message("page.also.pump")
        elif "price" in removed:
            yield Message("page.also.price")
        if "alternatives" in added:
            yield Message("page.also.alternative")
        if "situations" in added:
            yield Message("page.also.situations")
        if put & {"nodes", "links"}:
            yield Message("page.also.table")

    def _is_open_pipe(self, path: KeyPath) -> bool:
        """Return whether the path leads to the name of a pipe whose size the program chooses."""
        name = self._outline.root.find(path) if self._outline and path[-1] == "pipe" else None
        return bool(name and isinstance(find_pipe(name.text), OpenPipe))
