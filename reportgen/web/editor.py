"""The screen of one case, and all that its script asks for.

The browser holds the text and sends it along each time, so a restart of the server loses nothing.
"""

import difflib
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from flask import Blueprint, Response, jsonify, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import Base64Bytes

from reportgen.batch.records import digest
from reportgen.case.starter import KINDS
from reportgen.editing.parts import Outline, Part
from reportgen.editing.syntax import Uneditable
from reportgen.messages import Message
from reportgen.reading.files import defaults_above, is_defaults, is_defaults_of
from reportgen.reading.raw import KeyPath, Refusal
from reportgen.web.changes import Change, ChangedCase, as_measured, changed
from reportgen.web.controls import id_of
from reportgen.web.downloads import Format, download
from reportgen.web.drafts import Draft
from reportgen.web.fields import pipe_names
from reportgen.web.folder import ABSENT, Versions
from reportgen.web.form import Form, View
from reportgen.web.inherited import read_only
from reportgen.web.preview import letterhead, preview
from reportgen.web.refusals import Conflict, Missing, Refused
from reportgen.web.route_question import NO_QUESTION, next_alternative, rerouted
from reportgen.web.site import case_path, disconnect_check, language, screen, site, stream, unsaved, words
from reportgen.web.uploads import Uploads
from reportgen.web.views import render

routes = Blueprint("editor", __name__)

_MOST_DIFFERENCES = 200


class _Edit(Draft):
    """The changes to make, and the state of the form. `inputs` are the files behind the verdict on show."""

    changes: tuple[Change, ...] = ()
    opened: frozenset[str] = frozenset()
    focus: str = ""
    faults: tuple[tuple[KeyPath, str], ...] = ()
    as_text: bool = False
    is_unsaved: bool = False
    inputs: Versions | None = None


class _Save(Draft):
    as_copy: bool = False


class _Make(Draft):
    format: Format


class _Upload(Draft):
    """Either a file's `content` and `name`, or `pasted` text, or the `name` of a table to turn into rows."""

    path: KeyPath
    name: str = ""
    content: Base64Bytes | None = None
    pasted: str | None = None


Body = TypeVar("Body", bound=Draft)


def _parse_body(kind: type[Body]) -> Body:
    return kind.model_validate_json(request.get_data())


def _defaults(path: Path) -> list[Part]:
    folder, roots = site().folder, []
    for file in folder.defaults_of(path):
        with suppress(Refused, Refusal, Uneditable):
            roots.append(read_only(folder.read(file).text))
    return roots


def _form(path: Path, case: ChangedCase, view: View, as_text: bool) -> dict[str, Any]:
    if isinstance(case.outline, Outline) and not as_text:
        form = Form(case.outline, language(), view, _defaults(path), is_defaults(path))
        return {"html": render("form.html", language(), root=form.root), "as_text": False}
    reason = words().say(case.outline) if isinstance(case.outline, Message) else ""
    return {"html": render("text.html", language(), text=case.text, reason=reason), "as_text": True}


def _question_html(case: ChangedCase) -> str:
    if isinstance(case.outline, Message) or not case.question.as_measured:
        return ""
    lines = rerouted(as_measured(case.outline, case.question, language()), case.outline)
    if not lines:
        return ""
    return render(
        "question.html",
        language(),
        names=[case.outline.child(line, "name").text_in(language()) for line in lines],
        field=id_of(case.question.field),
        alternative=id_of(next_alternative(lines[0])),
    )


def _require_answer(draft: Draft) -> None:
    if draft.question.as_measured:
        raise Refused("page.route.unanswered")


def _unsaved_defaults(case: Path) -> list[str]:
    paths = {name: site().folder.root / name for name in sorted(site().drafts.cases())}
    return [name for name, path in paths.items() if path != case and is_defaults_of(path, case)]


@routes.get("/case")
def case() -> str:
    folder, path = site().folder, case_path()
    name, stored = folder.name_of(path), folder.read(path)
    as_stored = Draft(text=stored.text, version=stored.version)
    site().drafts.drop(path, as_stored)
    draft = site().drafts.latest(path)
    if stored.version == ABSENT and not (draft or is_defaults(path)):
        raise Missing("page.no-case", name=name)
    draft = draft or as_stored
    opened = changed(draft.text, [], language(), draft.question)
    form = _form(path, opened, View(), as_text=False)
    actions = ("case", "edit", "preview", "save", "discard", "make", "upload")
    start = {
        "key": digest(bytes(path)),
        "saved": stored.text,
        "as_text": form["as_text"],
        "is_outdated": draft.version != stored.version,
        "urls": {action: url_for(f"editor.{action}", case=name) for action in actions},
        "text": draft.text,
        "version": draft.version,
        "question": draft.question.model_dump(),
    }
    kind = request.args.get("kind")
    return screen(
        "case.html",
        name=name,
        is_defaults=is_defaults(path),
        form=form["html"],
        question=_question_html(opened),
        start=start,
        pipes=pipe_names(words()),
        copied_to=request.args.get("copy", ""),
        fresh_kind=kind if kind in KINDS else "",
        defaults_above=defaults_above(folder.root),
        unsaved_defaults=_unsaved_defaults(path),
    )


@routes.post("/edit")
def edit() -> Response:
    body, path = _parse_body(_Edit), case_path()
    case = changed(body.text, body.changes, language(), body.question)
    question, as_text = case.question, body.as_text
    if as_text and question.as_measured:
        # In the text view, changes to the route cannot be told from the others.
        as_text = False
        case.notices.append(Message("page.route.unanswered"))
    try:
        stored = site().folder.read(path)
    except Refused:
        stored = None
    is_kept = True
    if stored and stored.text == case.text:
        site().drafts.drop(path, body)
        # Saving ends a correction, so the next change to that field is asked about again.
        question = question if question.as_measured else NO_QUESTION
    elif body.changes or body.is_unsaved:
        draft = body.model_copy(update={"text": case.text, "question": question})
        is_kept = site().drafts.keep(path, draft, body.text)
    return jsonify(
        text=case.text,
        question=question.model_dump(),
        question_html=_question_html(case),
        is_kept=is_kept,
        is_outdated=not stored or stored.version != body.version,
        is_stale=body.inputs is not None and not site().folder.is_unchanged(body.inputs, path),
        notices=[words().say(notice) for notice in case.notices],
        **_form(path, case, View(body.opened, body.focus, body.faults), as_text),
    )


@routes.post("/preview", endpoint="preview")
def stream_preview() -> Response:
    case = unsaved(_parse_body(Draft).text)
    task = partial(letterhead if is_defaults(case.path) else preview, case)
    return stream(site().workers.events(task, disconnect_check()))


@routes.post("/make")
def make() -> Response:
    body = _parse_body(_Make)
    _require_answer(body)
    return stream(
        site().workers.events(partial(download, unsaved(body.text), body.format), disconnect_check())
    )


@routes.post("/upload")
def upload() -> Response:
    body = _parse_body(_Upload)
    uploads = Uploads(site().folder, site().workers, unsaved(body.text), body.path)
    if body.content is not None:
        change = uploads.file(body.name, body.content)
    elif body.pasted is not None:
        change = uploads.pasted(body.pasted)
    else:
        change = uploads.as_rows(body.name)
    return jsonify(change=change, notice=words().say(uploads.notice or ""))


@routes.post("/save")
def save() -> ResponseReturnValue:
    body, path, folder = _parse_body(_Save), case_path(), site().folder
    _require_answer(body)
    if body.as_copy:
        copy = folder.add(path if path.parent.is_dir() else folder.root / path.name, body.text.encode())
        # A copy of the defaults cannot be opened as a case, so the page returns to the original.
        name = folder.name_of(path if is_defaults(path) else copy)
        answer = {"go": url_for("editor.case", case=name, copy=copy.name)}
    else:
        try:
            answer = {"version": folder.save(path, body.text, body.version)}
        except Conflict as conflict:
            lines = _differences(folder.read(path).text, body.text)
            html = render("differences.html", language(), lines=lines, is_gone=not path.exists())
            return jsonify(error=words().say(conflict.problem), html=html), conflict.status
    site().drafts.drop(path, body)
    return jsonify(answer)


def _differences(theirs: str, mine: str) -> list[str]:
    lines = difflib.unified_diff(theirs.splitlines(), mine.splitlines(), n=1, lineterm="")
    return list(islice(lines, 3, _MOST_DIFFERENCES))


@routes.post("/discard")
def discard() -> Response:
    site().drafts.drop(case_path(), _parse_body(Draft))
    return jsonify({})
