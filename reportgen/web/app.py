"""The web application: its routes, its guard and its error responses."""

from http import HTTPStatus
from pathlib import PurePosixPath
from typing import Any

from flask import Flask, Response, current_app, jsonify, request
from flask.json.provider import DefaultJSONProvider
from flask.typing import ResponseReturnValue
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from reportgen.reading import limits
from reportgen.web import editor, screens
from reportgen.web.drafts import Drafts
from reportgen.web.folder import Folder
from reportgen.web.guards import HEADERS, SECRET, Guard
from reportgen.web.refusals import Refused
from reportgen.web.site import Site, language, screen, words
from reportgen.web.verdicts import Verdicts
from reportgen.web.views import render
from reportgen.web.workers import Workers

# Python asks the Windows registry for media types, where other programs leave ones that browsers refuse.
_STATIC_TYPES = {".js": "text/javascript", ".css": "text/css"}


def create_app(folder: Folder, guard: Guard, workers: Workers, usual_language: str) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = limits.REQUEST_BYTES
    # A row's keys are written into the case in the order in which the browser sends them back.
    assert isinstance(app.json, DefaultJSONProvider)
    app.json.sort_keys = False
    app.extensions["site"] = Site(folder, Drafts(folder), workers, Verdicts(folder, workers), usual_language)
    app.register_blueprint(screens.routes)
    app.register_blueprint(editor.routes)

    @app.before_request
    def refuse_strangers() -> ResponseReturnValue | None:
        if guard.admits(request):
            return None
        # This page has no links and no style sheet, since those would give the secret away.
        return render("refused.html", language()), HTTPStatus.FORBIDDEN

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        kind = _STATIC_TYPES.get(PurePosixPath(request.path).suffix)
        if kind and response.status_code == HTTPStatus.OK:
            response.mimetype = kind
        return response

    @app.url_defaults
    def add_secret_and_language(endpoint: str, values: dict[str, Any]) -> None:
        values[SECRET] = guard.secret
        if endpoint != "static":
            values.setdefault("lang", language())

    app.register_error_handler(Exception, _error_response)
    return app


def _error_response(error: Exception) -> ResponseReturnValue:
    status: int = HTTPStatus.BAD_REQUEST
    match error:
        case Refused():
            status, text = error.status, words().say(error.problem)
        case HTTPException(code=int(status)):
            text = words()("page.no-page" if status == HTTPStatus.NOT_FOUND else "page.bad-request")
        case ValidationError():
            text = words()("page.bad-request")
        case _:
            current_app.logger.exception(error)
            status = HTTPStatus.INTERNAL_SERVER_ERROR
            text = words()("page.internal", reason=f"{type(error).__name__}: {error}")
    return jsonify(error=text) if request.is_json else screen("error.html", text=text), status
