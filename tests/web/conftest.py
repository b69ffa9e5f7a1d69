import shutil

import pytest

from reportgen.web import editor
from reportgen.web.server import serving
from tests.web.support import TIMEOUT, Client
from tests.web.tasks import preview_without_pictures


@pytest.fixture(scope="session")
def _server(tmp_path_factory):
    (folder := tmp_path_factory.mktemp("office") / "dossiers").mkdir()
    with serving(folder, 0, "en", TIMEOUT) as running:
        yield Client(running.address, folder)


@pytest.fixture
def client_with_pictures(_server):
    """A client of the shared server, whose folder is empty and has nothing beside it."""
    shutil.rmtree(_server.folder.parent)
    _server.folder.mkdir(parents=True)
    return _server


@pytest.fixture
def client(client_with_pictures, monkeypatch):
    """The same, but the server draws no pictures after a verdict, since those take most of its time."""
    monkeypatch.setattr(editor, "preview", preview_without_pictures)
    return client_with_pictures
