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
from reportgen.web.changes import Change, Changed, changed
from reportgen.web.drafts import Draft
from reportgen.web.fields import pipe_names
from reportgen.web.folder import ABSENT, Basis
from reportgen.web.form import Form, View
from reportgen.web.inherited import read_only
from reportgen.web.preview import letterhead, preview
from reportgen.web.products import Format, product
from reportgen.web.refusals import Conflict, Missing, Refused
from reportgen.web.site import abandonment, case_path, language, screen, site, stream, unsaved, words
from reportgen.web.uploads import Uploads
from reportgen.web.views import render

routes = Blueprint("editor", __name__)

_MOST_DIFFERENCES = 200


class _Edit(Draft):
    """`basis` is what the verdict on the page was made from."""

    changes: tuple[Change, ...] = ()
    opened: frozenset[str] = frozenset()
    focus: str = ""
    faults: tuple[tuple[KeyPath, str], ...] = ()
    as_text: bool = False
    is_unsaved: bool = False
    basis: Basis | None = None


class _Save(Draft):
    as_copy: bool = False


class _Make(Draft):
    format: Format


class _Upload(Draft):
    """A file's `content` with its `name`, `pasted` text, or only the `name` of a table to turn into rows."""

    path: KeyPath
    name: str = ""
    content: Base64Bytes | None = None
    pasted: str | None = None


Body = TypeVar("Body", bound=Draft)


def _body(kind: type[Body]) -> Body:
    return kind.model_validate_json(request.get_data())


def _defaults(path: Path) -> list[Part]:
    folder, roots = site().folder, []
    for file in folder.defaults_of(path):
        with suppress(Refused, Refusal, Uneditable):
            roots.append(read_only(folder.read(file).text))
    return roots


def _form(path: Path, case: Changed, view: View, as_text: bool) -> dict[str, Any]:
    if isinstance(case.outline, Outline) and not as_text:
        form = Form(case.outline, language(), view, _defaults(path), is_defaults(path))
        return {"html": render("form.html", language(), root=form.root), "as_text": False}
    reason = words().say(case.outline) if isinstance(case.outline, Message) else ""
    return {"html": render("text.html", language(), text=case.text, reason=reason), "as_text": True}


def _is_above(defaults: Path, case: Path) -> bool:
    return defaults != case and is_defaults_of(defaults, case)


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
    form = _form(path, changed(draft.text, [], language()), View(), as_text=False)
    actions = ("case", "edit", "look", "save", "discard", "make", "upload")
    start = {
        "key": digest(bytes(path)),
        "saved": stored.text,
        "as_text": form["as_text"],
        "is_outdated": draft.version != stored.version,
        "urls": {it: url_for(f"editor.{it}", case=name) for it in actions},
        "text": draft.text,
        "version": draft.version,
    }
    kind = request.args.get("kind")
    return screen(
        "case.html",
        name=name,
        is_defaults=is_defaults(path),
        form=form["html"],
        start=start,
        pipes=pipe_names(words()),
        copied_to=request.args.get("copy", ""),
        fresh_kind=kind if kind in KINDS else "",
        defaults_above=defaults_above(folder.root),
        unsaved_defaults=[it for it in sorted(site().drafts.cases()) if _is_above(folder.root / it, path)],
    )


@routes.post("/edit")
def edit() -> Response:
    asked, path = _body(_Edit), case_path()
    case = changed(asked.text, asked.changes, language())
    try:
        stored = site().folder.read(path)
    except Refused:
        stored = None
    is_kept = True
    if stored and stored.text == case.text:
        site().drafts.drop(path, asked)
    elif asked.changes or asked.is_unsaved:
        is_kept = site().drafts.keep(path, asked.model_copy(update={"text": case.text}), asked.text)
    return jsonify(
        text=case.text,
        is_kept=is_kept,
        is_outdated=not stored or stored.version != asked.version,
        is_stale=asked.basis is not None and not site().folder.still_has(asked.basis, path),
        notices=[words().say(it) for it in case.notices],
        **_form(path, case, View(asked.opened, asked.focus, asked.faults), asked.as_text),
    )


@routes.post("/look")
def look() -> Response:
    case = unsaved(_body(Draft).text)
    task = partial(letterhead if is_defaults(case.path) else preview, case)
    return stream(site().workers.events(task, abandonment()))


@routes.post("/make")
def make() -> Response:
    asked = _body(_Make)
    return stream(site().workers.events(partial(product, unsaved(asked.text), asked.format), abandonment()))


@routes.post("/upload")
def upload() -> Response:
    asked = _body(_Upload)
    uploads = Uploads(site().folder, site().workers, unsaved(asked.text), asked.path)
    if asked.content is not None:
        change = uploads.file(asked.name, asked.content)
    else:
        change = uploads.as_rows(asked.name) if asked.pasted is None else uploads.pasted(asked.pasted)
    return jsonify(change=change, notice=words().say(uploads.taken or ""))


@routes.post("/save")
def save() -> ResponseReturnValue:
    asked, path, folder = _body(_Save), case_path(), site().folder
    if asked.as_copy:
        copy = folder.add(path if path.parent.is_dir() else folder.root / path.name, asked.text.encode())
        # A copy of the defaults is no case, and only there to take from.
        name = folder.name_of(path if is_defaults(path) else copy)
        answer = {"go": url_for("editor.case", case=name, copy=copy.name)}
    else:
        try:
            answer = {"version": folder.save(path, asked.text, asked.version)}
        except Conflict as conflict:
            lines = _differences(folder.read(path).text, asked.text)
            html = render("differences.html", language(), lines=lines, is_gone=not path.exists())
            return jsonify(error=words().say(conflict.problem), html=html), conflict.status
    site().drafts.drop(path, asked)
    return jsonify(answer)


def _differences(theirs: str, mine: str) -> list[str]:
    lines = difflib.unified_diff(theirs.splitlines(), mine.splitlines(), n=1, lineterm="")
    return list(islice(lines, 3, _MOST_DIFFERENCES))


@routes.post("/discard")
def discard() -> Response:
    site().drafts.drop(case_path(), _body(Draft))
    return jsonify({})
