"""The list of cases with their verdicts, and the questions for a new one."""

from collections.abc import Iterator
from functools import partial
from http import HTTPStatus
from itertools import islice

from flask import Blueprint, Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from reportgen.batch.discovery import is_case_name
from reportgen.case.starter import KINDS
from reportgen.reading import limits
from reportgen.reading.files import defaults_above
from reportgen.web.fields import pipe_names
from reportgen.web.folder import safe_stem
from reportgen.web.new_case import NewCase
from reportgen.web.preview import row_in_list
from reportgen.web.site import in_worker, language, screen, site, stream, unsaved, words
from reportgen.web.workers import Event

routes = Blueprint("screens", __name__)


@routes.get("/")
def cases() -> str:
    folder = site.folder
    # One case more than is listed tells that there are too many.
    paths, drafts = list(islice(folder.cases(), limits.CASES_LISTED + 1)), site.drafts.cases()
    names = [folder.name_of(path).encode(errors="replace").decode() for path in paths[: limits.CASES_LISTED]]
    # The unsaved work on a case that has been moved or removed can still be saved.
    names += sorted(name for name in drafts.difference(names) if is_case_name(name.rpartition("/")[2]))
    house_style = next(iter(folder.defaults_of(folder.root / "any")), folder.root / "_defaults.yaml")
    return screen(
        "cases.html",
        folder=str(folder.root),
        cases=names,
        drafts=drafts,
        limit=limits.CASES_LISTED if paths[limits.CASES_LISTED :] else 0,
        kinds=KINDS,
        house_style=folder.name_of(house_style),
        defaults_above=defaults_above(folder.root),
    )


@routes.post("/verdict")
def verdict() -> Response:
    """Send a case's row. It is worked out once, until one of the case's files changes."""
    case, verdicts = unsaved(None), site.verdicts
    known = verdicts.get(case, {})
    if "inputs" in known and site.folder.is_unchanged(known["inputs"], case.path):
        return stream([known])

    def remembered(events: Iterator[Event]) -> Iterator[Event]:
        for event in events:
            verdicts[case] = event
            yield event

    return stream(remembered(in_worker(partial(row_in_list, case))))


@routes.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    if (kind := request.args.get("kind", KINDS[0])) not in KINDS:
        abort(HTTPStatus.NOT_FOUND)
    folder, case = site.folder, NewCase(kind, language(), request.form)
    wanted = folder.root / f"{safe_stem(case.name()).lower()}.yaml"
    wanted = folder.free_path(wanted, reserved=site.drafts.cases())
    if request.method == "POST" and (text := case.text(unsaved("", wanted))):
        name = folder.name_of(folder.add(wanted, text.encode()))
        return redirect(url_for("editor.case", case=name, kind=kind), HTTPStatus.SEE_OTHER)
    return screen("new.html", kind=kind, fields=case.fields, pipes=pipe_names(words()))
