import shutil

import pytest

from reportgen.web.server import serving
from tests.web.support import Client


@pytest.fixture(scope="module")
def _server(tmp_path_factory):
    (folder := tmp_path_factory.mktemp("office") / "dossiers").mkdir()
    with serving(folder, 0, "en") as running:
        yield Client(running.address, folder)


@pytest.fixture
def client(_server):
    """Of a server on an empty folder, which has nothing beside it."""
    shutil.rmtree(_server.folder.parent)
    _server.folder.mkdir(parents=True)
    return _server
