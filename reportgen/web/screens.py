"""The list of cases, and the questions for a new one."""

from http import HTTPStatus

from flask import Blueprint, Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from reportgen.case.starter import KINDS
from reportgen.reading import limits
from reportgen.reading.files import defaults_above
from reportgen.web.fields import pipe_names
from reportgen.web.folder import safe_stem
from reportgen.web.new_case import NewCase
from reportgen.web.site import abandonment, case_path, language, screen, site, stream, unsaved, words

routes = Blueprint("screens", __name__)


@routes.get("/")
def cases() -> str:
    folder = site().folder
    paths = folder.cases()
    rows = [
        {
            "name": folder.name_of(it).encode(errors="replace").decode(),
            "has_draft": site().drafts.of(it) is not None,
        }
        for it in paths[: limits.CASES_LISTED]
    ]
    return screen(
        "cases.html",
        folder=str(folder.root),
        cases=rows,
        limit=limits.CASES_LISTED if paths[limits.CASES_LISTED :] else 0,
        kinds=KINDS,
        house_style=folder.name_of(folder.house_style),
        defaults_above=defaults_above(folder.root),
    )


@routes.post("/verdict")
def verdict() -> Response:
    return stream(site().verdicts.of(case_path(), language(), abandonment()))


@routes.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    if (kind := request.args.get("kind", KINDS[0])) not in KINDS:
        abort(HTTPStatus.NOT_FOUND)
    folder, case = site().folder, NewCase(kind, language(), request.form)
    wanted = folder.root / f"{safe_stem(case.name()).lower()}.yaml"
    if request.method == "POST" and (text := case.text(unsaved("", folder.free_path(wanted)))):
        name = folder.name_of(folder.add(wanted, text.encode()))
        return redirect(url_for("editor.case", case=name, kind=kind), HTTPStatus.SEE_OTHER)
    return screen("new.html", kind=kind, fields=case.fields, pipes=pipe_names(words()))
