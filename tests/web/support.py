"""A browser's side of the page, without the browser."""

import http.client
import json
import os
import re
import subprocess
from contextlib import closing, contextmanager
from html import unescape
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

from tests.support import COMMAND

# The shared server gives each step this many seconds.
TIMEOUT = 60.0
SILO = """\
# Measured on site.
taal: nl
project:
  titel: Silo   # as the client calls it
leidingen:
  - naam: Naar silo
    mest: rundveemest 7 %
    debiet: 50 kuub per uur
    tracé:
      - pomp: te kiezen
      # Along the ditch.
      - buis: PVC 160 PN16
        lengte: 200 meter  # paced out
        hulpstukken: [3 bochten, uitloop]
"""
TAP = """\
language: en
project: {title: Tap}
lines:
  - name: Yard
    fluid: water
    flow: 3 m3/h
    inlet_pressure: 3 bar
    closing_time: 5 s
    route:
      - pipe: PE100 50 PN10
        length: 100 m  # paced out
"""
FAST = TAP.replace("    route:", "    max_velocity: 0.3 m/s\n    route:")
TOO_NARROW = TAP.replace("PE100 50", "PE100 32").replace("3 m3/h", "6 m3/h")
GAUGED = """\
language: en
project: {title: Silo}
lines:
  - name: Old line
    fluid: cattle slurry 7 %
    flow: 30 m3/h
    measurements:
      - {flow: 30 m3/h, pressure: 1.4 bar}
    calibrate: true
    route:
      - pump: any
      # Along the ditch.
      - pipe: PVC 110 PN10
        length: 120 m  # paced out
        fittings: [2 bends, exit]
"""


class Answer(NamedTuple):
    status: int
    text: str
    headers: dict

    @property
    def json(self):
        return json.loads(self.text)

    @property
    def steps(self):
        return [json.loads(line) for line in self.text.splitlines()]


class Client:
    def __init__(self, address, folder):
        self.address, self.folder = address, folder
        parts = urlsplit(address)
        self.port, self.secret = parts.port, dict(parse_qsl(parts.query))["secret"]

    def path(self, route, **query):
        query = {"secret": self.secret, "lang": "en"} | query
        return f"{route}?{urlencode({key: value for key, value in query.items() if value is not None})}"

    def url(self, route, **query):
        return f"http://127.0.0.1:{self.port}{self.path(route, **query)}"

    def send(self, route, body=None, headers=(), **query):
        """A dictionary goes as JSON, and a text as a form."""
        kind = "json" if isinstance(body, dict) else "x-www-form-urlencoded"
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=200)) as connection:
            connection.request(
                "GET" if body is None else "POST",
                self.path(route, **query),
                json.dumps(body) if isinstance(body, dict) else body,
                ({} if body is None else {"Content-Type": f"application/{kind}"}) | dict(headers),
            )
            response = connection.getresponse()
            return Answer(response.status, response.read().decode(), dict(response.headers))

    def open(self, case, tab="first"):
        """The draft that the page starts with."""
        start = json.loads(unescape(re.search(r"data-start='(.*?)'", self.send("/case", case=case).text)[1]))
        return {key: start[key] for key in ("text", "version", "question")} | {"tab": tab}

    def edit(self, case, draft, *changes):
        answer = self.send("/edit", draft | {"changes": changes}, case=case).json
        return draft | {"text": answer["text"], "question": answer["question"]}


def put(path, value, unit=""):
    return {"do": "put", "path": path, "value": value, "unit": unit}


@contextmanager
def command(folder, port=0):
    """`reportgen serve` as a user starts it. The client has its `process`."""
    arguments = [*COMMAND, "serve", str(folder), "--no-browser", "--port", str(port)]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True, env=os.environ) as process:
        try:
            client = Client(next(line for line in process.stdout if line.startswith("http")).strip(), folder)
            client.process = process
            yield client
        finally:
            process.terminate()


def files_in(folder):
    return {str(file.relative_to(folder)): file.read_bytes() for file in folder.rglob("*") if file.is_file()}
