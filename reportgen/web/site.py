"""What every route needs: the folder, the language and the case that a request is about."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flask import Response, current_app, request, url_for

from reportgen.language.catalogues import DEFAULT_LANGUAGE, LANGUAGES
from reportgen.language.wording import Wording
from reportgen.web.drafts import Drafts
from reportgen.web.folder import Folder
from reportgen.web.refusals import Refused
from reportgen.web.unsaved import Unsaved
from reportgen.web.verdicts import Verdicts
from reportgen.web.views import render
from reportgen.web.workers import Event, Workers


@dataclass(frozen=True)
class Site:
    """`language` is for a browser that asks for none that there is."""

    folder: Folder
    drafts: Drafts
    workers: Workers
    verdicts: Verdicts
    language: str


def site() -> Site:
    found: Site = current_app.extensions["site"]
    return found


def language() -> str:
    """A Dutch computer often has a browser that asks for English, so Dutch on either side settles it."""
    if (chosen := request.args.get("lang")) in LANGUAGES:
        return str(chosen)
    asked = request.accept_languages.best_match(LANGUAGES) or site().language
    return DEFAULT_LANGUAGE if DEFAULT_LANGUAGE in (asked, site().language) else asked


def words() -> Wording:
    return Wording(language())


def case_path() -> Path:
    return site().folder.path_of(request.args.get("case", ""))


def unsaved(text: str, path: Path | None = None) -> Unsaved:
    return Unsaved(site().folder.root, path or case_path(), text, language())


def abandonment() -> Callable[[], bool]:
    """Tells whether the browser has stopped waiting for this request."""
    told: Callable[[], bool] = request.environ.get("waitress.client_disconnected", bool)
    return told


def screen(template: str, /, **values: Any) -> str:
    here: dict[str, Any] = {key: request.args[key] for key in ("case", "kind") if key in request.args}
    endpoint = request.endpoint if request.endpoint and request.endpoint != "static" else "screens.cases"
    languages = {it: url_for(endpoint, **here, lang=it) for it in LANGUAGES}
    return render(template, language(), url=url_for, languages=languages, **values)


def stream(events: Iterator[Event]) -> Response:
    """A line of JSON for each, as it comes. The last tells that none was lost."""
    say = words().say

    def lines() -> Iterator[str]:
        try:
            yield from (json.dumps(it) + "\n" for it in events)
        except Refused as refused:
            yield json.dumps({"error": say(refused.problem)}) + "\n"
        yield json.dumps({"done": True}) + "\n"

    return Response(lines(), mimetype="application/x-ndjson")
