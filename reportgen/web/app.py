"""The web application: its routes, its guard and its error responses."""

import secrets
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import PurePosixPath
from typing import Any

from flask import Flask, Request, Response, current_app, jsonify, request
from flask.json.provider import DefaultJSONProvider
from flask.typing import ResponseReturnValue
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from reportgen.reading import limits
from reportgen.web import editor, screens
from reportgen.web.refusals import Refused
from reportgen.web.site import Site, language, screen, words
from reportgen.web.views import render

LOOPBACK = "127.0.0.1"
_SECRET = "secret"

# Only the page's own files run, it cannot be framed, and its address is passed to nobody.
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self';"
        " form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
# Python asks the Windows registry for media types, where other programs leave ones that browsers refuse.
_STATIC_TYPES = {".js": "text/javascript", ".css": "text/css"}


@dataclass(frozen=True)
class Guard:
    """Admits the requests that come from the page itself and carry the secret of this run.

    The secret stands in every address, because a cookie would also go to other programs on this computer.
    """

    port: int
    secret: str

    @property
    def address(self) -> str:
        return f"http://{LOOPBACK}:{self.port}/?{_SECRET}={self.secret}"

    def admits(self, request: Request) -> bool:
        host = request.headers.get("Host", "").lower()
        # A browser leaves the standard port out.
        ports = (f":{self.port}", *([""] if self.port == 80 else []))
        return (
            host in (name + port for name in (LOOPBACK, "localhost") for port in ports)
            and request.headers.get("Origin", f"http://{host}") == f"http://{host}"
            and secrets.compare_digest(request.args.get(_SECRET, "").encode(), self.secret.encode())
        )


def create_app(site: Site, guard: Guard) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = limits.REQUEST_BYTES
    # A row's keys are written into the case in the order in which the browser sends them back.
    assert isinstance(app.json, DefaultJSONProvider)
    app.json.sort_keys = False
    app.extensions["site"] = site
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
        response.headers.update(_HEADERS)
        kind = _STATIC_TYPES.get(PurePosixPath(request.path).suffix)
        if kind and response.status_code == HTTPStatus.OK:
            response.mimetype = kind
        return response

    @app.url_defaults
    def add_secret_and_language(endpoint: str, values: dict[str, Any]) -> None:
        values[_SECRET] = guard.secret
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
