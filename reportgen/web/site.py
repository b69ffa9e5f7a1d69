"""What every route needs: the folder, the language and the case that a request is about."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, cast

from flask import Response, current_app, request, url_for
from werkzeug.local import LocalProxy

from reportgen.batch.process import Task, never
from reportgen.language.catalogues import DEFAULT_LANGUAGE, LANGUAGES
from reportgen.language.wording import Wording
from reportgen.web.drafts import Drafts
from reportgen.web.folder import Folder
from reportgen.web.refusals import Refused
from reportgen.web.unsaved import Unsaved
from reportgen.web.views import render
from reportgen.web.workers import Event, Workers


class Site:
    """What the server shares between requests. `language` is the system's."""

    def __init__(self, folder: Folder, workers: Workers, language: str) -> None:
        self.folder, self.workers, self.language = folder, workers, language
        self.drafts = Drafts(folder)
        # These are the rows that the list of cases showed last.
        self.verdicts: dict[Unsaved, Event] = {}


site = cast(Site, LocalProxy(lambda: current_app.extensions["site"]))


def language() -> str:
    """Return the language that the user chose, or else Dutch if the browser or the system is Dutch.

    A Dutch computer often has a browser that asks for English.
    """
    if (chosen := request.args.get("lang")) in LANGUAGES:
        return str(chosen)
    asked = request.accept_languages.best_match(LANGUAGES) or site.language
    return DEFAULT_LANGUAGE if DEFAULT_LANGUAGE in (asked, site.language) else asked


def words() -> Wording:
    return Wording(language())


def case_path() -> Path:
    return site.folder.path_of(request.args.get("case", ""))


def unsaved(text: str | None, path: Path | None = None) -> Unsaved:
    return Unsaved(site.folder.root, path or case_path(), text, language())


def in_worker(task: Task[Event]) -> Iterator[Event]:
    """Return the events of a task, which stops when the browser no longer waits for this request."""
    return site.workers.events(task, request.environ.get("waitress.client_disconnected", never))


def screen(template: str, /, **values: Any) -> str:
    """Return a whole page, with links to itself in each language."""
    here: dict[str, Any] = {key: request.args[key] for key in ("case", "kind") if key in request.args}
    endpoint = request.endpoint if request.endpoint and request.endpoint != "static" else "screens.cases"
    languages = {code: url_for(endpoint, **here, lang=code) for code in LANGUAGES}
    return render(template, language(), url=url_for, languages=languages, **values)


def stream(events: Iterable[Event]) -> Response:
    """Send each event as a line of JSON as it comes. A last line tells that the stream did not break off."""
    say = words().say

    def lines() -> Iterator[str]:
        try:
            yield from (json.dumps(event) + "\n" for event in events)
        except Refused as refused:
            yield json.dumps({"error": say(refused.problem)}) + "\n"
        yield json.dumps({"done": True}) + "\n"

    return Response(lines(), mimetype="application/x-ndjson")
