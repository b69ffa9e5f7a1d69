"""The screen of one case, and all that its script asks for.

The browser holds the text and sends it along each time, so a restart of the server loses nothing.
"""

import difflib
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, jsonify, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import Base64Bytes

from reportgen.batch.records import digest
from reportgen.case.starter import KINDS
from reportgen.editing.parts import Outline
from reportgen.editing.syntax import Uneditable
from reportgen.messages import Message
from reportgen.reading.files import defaults_above, is_defaults, is_defaults_of
from reportgen.reading.raw import KeyPath, Refusal
from reportgen.report.documents import DOCUMENTS
from reportgen.web.changes import NO_QUESTION, Change, ChangedCase, as_measured, changed, rerouted
from reportgen.web.controls import id_of
from reportgen.web.downloads import Format, download
from reportgen.web.drafts import Draft
from reportgen.web.fields import pipe_names, read_only
from reportgen.web.folder import ABSENT, Versions
from reportgen.web.form import Form, View
from reportgen.web.preview import letterhead, preview
from reportgen.web.refusals import Conflict, Missing, Refused
from reportgen.web.revising import revision_of
from reportgen.web.site import case_path, in_worker, language, screen, site, stream, unsaved, words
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
    document: str = "dossier"


class _Upload(Draft):
    """Either a file's `content` and `name`, or `pasted` text, or the `name` of a table to turn into rows."""

    path: KeyPath
    name: str = ""
    content: Base64Bytes | None = None
    pasted: str | None = None


def _form(path: Path, case: ChangedCase, view: View, as_text: bool) -> dict[str, Any]:
    if isinstance(case.outline, Outline) and not as_text:
        defaults = []
        for file in site.folder.defaults_of(path):
            with suppress(Refused, Refusal, Uneditable):
                defaults.append(read_only(site.folder.read(file).text))
        form = Form(case.outline, language(), view, defaults, is_defaults(path))
        return {"html": render("form.html", language(), root=form.root), "as_text": False}
    reason = words().say(case.outline) if isinstance(case.outline, Message) else ""
    return {"html": render("text.html", language(), text=case.text, reason=reason), "as_text": True}


def _question_html(case: ChangedCase) -> str:
    if isinstance(case.outline, Message) or not case.question.as_measured:
        return ""
    lines = rerouted(as_measured(case.outline, case.question, language()), case.outline)
    if not lines:
        return ""
    names = [case.outline.child(line, "name").text_in(language()) for line in lines]
    alternatives = case.outline.child(lines[0], "alternatives")
    field, alternative = id_of(case.question.field), id_of((*alternatives.path, len(alternatives.children)))
    return render("question.html", language(), names=names, field=field, alternative=alternative)


def _require_answer(draft: Draft) -> None:
    if draft.question.as_measured:
        raise Refused("page.route.unanswered")


@routes.get("/case")
def case() -> str:
    folder, path = site.folder, case_path()
    name, stored = folder.name_of(path), folder.read(path)
    as_stored = Draft(text=stored.text, version=stored.version)
    site.drafts.drop(path, as_stored)
    draft = site.drafts.latest(path)
    if stored.version == ABSENT and not (draft or is_defaults(path)):
        raise Missing("page.no-case", name=name)
    draft = draft or as_stored
    opened = changed(draft.text, [], language(), draft.question)
    form = _form(path, opened, View(), as_text=False)
    actions = ("case", "edit", "preview", "save", "discard", "make", "upload", "revise")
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
    kind, others = request.args.get("kind"), sorted(site.drafts.cases() - {name})
    return screen(
        "case.html",
        name=name,
        is_defaults=is_defaults(path),
        form=form["html"],
        question=_question_html(opened),
        start=start,
        pipes=pipe_names(words()),
        documents=DOCUMENTS,
        is_revised="revised" in request.args,
        copied_to=request.args.get("copy", ""),
        fresh_kind=kind if kind in KINDS else "",
        defaults_above=defaults_above(folder.root),
        unsaved_defaults=[other for other in others if is_defaults_of(folder.root / other, path)],
    )


@routes.post("/edit")
def edit() -> Response:
    body, path = _Edit.model_validate_json(request.get_data()), case_path()
    case = changed(body.text, body.changes, language(), body.question)
    question, as_text = case.question, body.as_text
    if as_text and question.as_measured:
        # In the text view, changes to the route cannot be told from the others.
        as_text = False
        case.notices.append(Message("page.route.unanswered"))
    try:
        stored = site.folder.read(path)
    except Refused:
        stored = None
    is_kept = True
    if stored and stored.text == case.text:
        site.drafts.drop(path, body)
        # Saving ends a correction, so the next change to that field is asked about again.
        question = question if question.as_measured else NO_QUESTION
    elif body.changes or body.is_unsaved:
        draft = body.model_copy(update={"text": case.text, "question": question})
        is_kept = site.drafts.keep(path, draft, body.text)
    return jsonify(
        text=case.text,
        question=question.model_dump(),
        question_html=_question_html(case),
        is_kept=is_kept,
        is_outdated=not stored or stored.version != body.version,
        is_stale=body.inputs is not None and not site.folder.is_unchanged(body.inputs, path),
        notices=[words().say(notice) for notice in case.notices],
        **_form(path, case, View(body.opened, body.focus, body.faults), as_text),
    )


@routes.post("/preview", endpoint="preview")
def stream_preview() -> Response:
    case = unsaved(Draft.model_validate_json(request.get_data()).text)
    return stream(in_worker(partial(letterhead if is_defaults(case.path) else preview, case)))


@routes.post("/make")
def make() -> Response:
    body = _Make.model_validate_json(request.get_data())
    _require_answer(body)
    if body.document not in DOCUMENTS:
        raise Refused("page.bad-request")
    return stream(in_worker(partial(download, unsaved(body.text), body.format, body.document)))


@routes.post("/revise")
def revise() -> Response:
    body, path = Draft.model_validate_json(request.get_data()), case_path()
    _require_answer(body)
    (revision,) = in_worker(partial(revision_of, unsaved(body.text)))
    site.folder.save_with(revision["kept"], path, revision["text"], body.version)
    site.drafts.drop(path, body)
    return jsonify(go=url_for("editor.case", case=site.folder.name_of(path), revised="yes"))


@routes.post("/upload")
def upload() -> Response:
    body = _Upload.model_validate_json(request.get_data())
    uploads = Uploads(site.folder, site.workers, unsaved(body.text), body.path)
    if body.content is not None:
        value: Any = uploads.file(body.name, body.content)
    elif body.pasted is not None:
        value = uploads.pasted(body.pasted)
    else:
        value = uploads.as_rows(body.name)
    change = Change(do="put", path=body.path, value=value)
    return jsonify(change=change, notice=words().say(uploads.notice or ""))


@routes.post("/save")
def save() -> ResponseReturnValue:
    body, path, folder = _Save.model_validate_json(request.get_data()), case_path(), site.folder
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
            theirs, mine = folder.read(path).text.splitlines(), body.text.splitlines()
            lines = islice(difflib.unified_diff(theirs, mine, n=1, lineterm=""), 3, _MOST_DIFFERENCES)
            html = render("differences.html", language(), lines=lines, is_gone=not path.exists())
            return jsonify(error=words().say(conflict.problem), html=html), conflict.status
    site.drafts.drop(path, body)
    return jsonify(answer)


@routes.post("/discard")
def discard() -> Response:
    site.drafts.drop(case_path(), Draft.model_validate_json(request.get_data()))
    return jsonify({})
