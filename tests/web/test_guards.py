"""Who is let in, and what stays out of reach."""

import base64
import http.client
import json
import socket
from unittest.mock import Mock

import pytest

from reportgen.reading import limits
from reportgen.web import server
from tests.batch.in_process import run_command
from tests.support import write
from tests.web.support import TAP, command, files_in, put

pytestmark = pytest.mark.slow

DRAFT = {"text": TAP.replace("100 m", "200 m"), "version": "", "format": "html", "path": ["prices"]}
ROUTES = [
    *((route, None) for route in ("/", "/case", "/new", "/static/style.css", "/nowhere")),
    *((route, DRAFT) for route in ("/edit", "/preview", "/save", "/discard", "/make", "/upload", "/verdict")),
    ("/new", "at-project-title=A"),
]
PRIVATE = TAP.replace("Tap", "Private matter")


@pytest.mark.parametrize(
    ("headers", "query"),
    [
        ({}, {"secret": None}),
        ({}, {"secret": ""}),
        ({}, {"secret": "guessed-é"}),
        ({"Host": "example.com"}, {}),
        ({"Host": "example.com:{port}"}, {}),
        ({"Host": "127.0.0.1.example.com:{port}"}, {}),
        ({"Host": "127.0.0.1:1"}, {}),
        ({"Origin": "http://example.com"}, {}),
        ({"Origin": "http://127.0.0.1:1"}, {}),
        ({"Origin": "null"}, {}),
    ],
    ids=str,
)
def test_a_stranger_is_refused_everywhere_and_learns_nothing(client, headers, query):
    write(client.folder / "tap.yaml", TAP)
    before = files_in(client.folder)
    headers = {key: value.format(port=client.port) for key, value in headers.items()}
    for route, body in ROUTES:
        answer = client.send(route, body, headers, case="tap.yaml", **query)
        assert answer.status == 403, route
        assert client.secret not in answer.text + str(answer.headers) and "tap" not in answer.text
    assert files_in(client.folder) == before


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost"])
def test_the_page_itself_is_let_in_and_may_load_nothing_else(client, name):
    host = f"{name}:{client.port}"
    answer = client.send("/", headers={"Host": host, "Origin": f"http://{host}"})
    assert answer.status == 200 and "Set-Cookie" not in answer.headers
    assert answer.headers["Content-Security-Policy"].startswith("default-src 'none'; script-src 'self';")


@pytest.mark.parametrize(
    "name",
    [
        "../private.yaml",
        "{parent}/private.yaml",
        "jobs/../../private.yaml",
        "link.yaml",
        "linked/private.yaml",
        "linked/new.yaml",
        "../_defaults.yaml",
        "notes.txt",
        ".hidden/a.yaml",
        "a\0.yaml",
        "",
    ],
)
def test_only_a_case_in_the_folder_is_read_or_written(client, name):
    outside = client.folder.parent
    write(outside / "private.yaml", PRIVATE)
    write(client.folder / "notes.txt", PRIVATE)
    (client.folder / "link.yaml").symlink_to(outside / "private.yaml")
    (client.folder / "linked").symlink_to(outside)
    before = files_in(outside)
    for route, body in [("/case", None), *(entry for entry in ROUTES if entry[1] is DRAFT)]:
        answer = client.send(route, body, case=name.format(parent=outside))
        assert answer.status == 404 and "Private" not in answer.text, route
    assert files_in(outside) == before
    assert "yaml</a>" not in client.send("/").text


@pytest.mark.parametrize("name", ["../prices.csv", "{parent}/prices.csv", "link.csv"])
def test_a_case_cannot_reach_outside_either(client, name):
    write(client.folder.parent / "prices.csv", "item;price\nPE100 50;7,77 EUR/m\n")
    (client.folder / "link.csv").symlink_to(client.folder.parent / "prices.csv")
    name = name.format(parent=client.folder.parent)
    (step, _) = client.send("/preview", DRAFT | {"text": f"{TAP}prices: {name}\n"}, case="tap.yaml").steps
    assert step["faults"][0][0] == ["prices"] and "outside the folder" in step["faults"][0][1]
    assert "outside the folder" in client.send("/upload", DRAFT | {"name": name}, case="a.yaml").json["error"]


def test_defaults_above_the_folder_are_not_read_and_the_page_says_so(client):
    write(client.folder.parent / "_defaults.yaml", "project: {client: Private matter}")
    write(client.folder / "tap.yaml", TAP)
    screens = [client.send("/").text, client.send("/case", case="tap.yaml").text]
    assert all(
        "_defaults.yaml lies outside this folder" in screen and "Private" not in screen for screen in screens
    )
    assert client.send("/verdict", {}, case="tap.yaml").steps[0]["title"] == "Tap"


def test_unsaved_work_is_not_written_through_a_link(client):
    (client.folder.parent / "elsewhere").mkdir()
    (client.folder / ".reportgen-drafts").symlink_to(client.folder.parent / "elsewhere")
    answer = client.send("/edit", DRAFT | {"changes": [put(["vat"], "9 %")]}, case="tap.yaml")
    assert (answer.json["is_kept"], files_in(client.folder.parent)) == (False, {})


def upload(client, name, content, path=("prices",)):
    body = DRAFT | {"name": name, "content": base64.b64encode(content).decode(), "path": path}
    return client.send("/upload", body, case="tap.yaml")


@pytest.mark.parametrize("name", ["../../list.csv", "/etc/list.csv", "C:\\temp\\list.CSV", ".list.csv"])
def test_an_upload_lands_beside_the_case_whatever_it_is_called(client, name):
    assert upload(client, name, b"item;price\nPump;5 EUR\n").json["change"]["value"] == "list.csv"
    assert list(files_in(client.folder.parent)) == ["dossiers/list.csv"]


@pytest.mark.parametrize(
    ("name", "size", "path", "message"),
    [
        ("big.csv", limits.TABLE_BYTES + 1, ["prices"], "limit of 10 MB"),
        ("big.png", limits.LOGO_BYTES + 1, ["contractor", "logo"], "limit of 5 MB"),
        ("other.yaml", 10, ["prices"], "ends in: .csv"),
        ("page.html", 10, ["contractor", "logo"], "ends in: .png"),
        ("broken.png", 10, ["contractor", "logo"], "not a readable picture"),
        ("broken.xlsx", 10, ["prices"], "broken.xlsx"),
        ("list.csv", 10, ["project", "title"], "not understood"),
        ("list.csv", 10, [], "not understood"),
    ],
)
def test_an_upload_that_will_not_do_is_refused_and_not_kept(client, name, size, path, message):
    answer = upload(client, name, b"x" * size, path)
    assert (answer.status, files_in(client.folder)) == (422, {}) and message in answer.json["error"]


def test_a_request_beyond_the_limit_is_refused_unread(client):
    connection = http.client.HTTPConnection("127.0.0.1", client.port, timeout=60)
    connection.request("POST", client.path("/save"), headers={"Content-Length": limits.REQUEST_BYTES + 1})
    assert connection.getresponse().status == 413
    connection.close()


@pytest.mark.parametrize(
    "body", ["{", "[]", json.dumps({"text": 1}), json.dumps(DRAFT | {"changes": [{"do": "run", "path": []}]})]
)
def test_a_garbled_request_gets_a_clear_no(client, body):
    answer = client.send("/edit", body, {"Content-Type": "application/json"}, case="tap.yaml")
    assert answer.status == 400 and "Reload" in answer.json["error"]


def test_each_run_has_its_own_secret_and_listens_on_loopback_only(tmp_path, client):
    with command(tmp_path) as other:
        assert other.address.startswith("http://127.0.0.1:") and len(other.secret) >= 32
        assert (other.send("/").status, other.send("/", secret=client.secret).status) == (200, 403)
        # Had it taken the port on every address, this would be refused.
        with socket.socket() as neighbour:
            neighbour.bind(("127.0.0.2", other.port))
    assert other.process.returncode == 0


def test_a_missing_folder_or_a_taken_port_is_told(tmp_path, client, monkeypatch):
    # The test's own process must keep its signal handlers.
    monkeypatch.setattr(server, "signal", Mock())
    missing = run_command("serve", tmp_path / "nowhere", "--no-browser")
    taken = run_command("serve", tmp_path, "--no-browser", "--port", client.port)
    assert (missing.returncode, taken.returncode) == (1, 1)
    assert "nowhere is not a folder" in missing.stderr and "Choose another with --port" in taken.stderr
