"""A case that hangs or crashes costs only itself."""

import os
import time
from functools import partial
from types import SimpleNamespace

import pytest

from reportgen.batch import process
from reportgen.web import editor
from reportgen.web.refusals import Refused
from reportgen.web.workers import Workers
from tests.support import write
from tests.web.support import TAP, TIMEOUT
from tests.web.tasks import begin_and_hang, crash, linger, own_id, stumble

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("trouble", "error"),
    [(begin_and_hang, "stopped after 60 s"), (crash, "ended unexpectedly"), (stumble, "ZeroDivisionError")],
)
def test_the_page_goes_on(client, monkeypatch, trouble, error):
    write(client.folder / "tap.yaml", TAP)
    draft, begun = client.open("tap.yaml"), client.folder / "begun"
    with monkeypatch.context() as patch:
        patch.setattr(editor, "preview", trouble)
        # The time runs out as soon as the case hangs.
        patch.setattr(process, "monotonic", lambda: time.monotonic() + TIMEOUT * begun.exists())
        assert error in client.send("/preview", draft, case="tap.yaml").steps[0]["error"]
    assert client.send("/preview", draft, case="tap.yaml").steps[0]["status"] == "pass"


def test_work_that_nobody_waits_for_is_stopped_and_no_worker_outlives_the_page(tmp_path, monkeypatch):
    workers, case, begun = Workers(timeout=600.0), SimpleNamespace(folder=tmp_path), tmp_path / "begun"
    try:
        (first,) = workers.events(own_id)
        assert list(workers.events(partial(linger, case), begun.exists)) == []
        assert list(workers.events(own_id)) == [first]
        begun.unlink()
        monkeypatch.setattr(process, "_GRACE_SECONDS", 0.2)
        with pytest.raises(Refused) as refusal:
            list(workers.events(partial(begin_and_hang, case), begun.exists))
        assert refusal.value.problem.code == "page.crashed"
        (second,) = workers.events(own_id)
    finally:
        workers.close()
    assert first != second
    for worker in (first, second):
        with pytest.raises(ProcessLookupError):
            os.kill(worker["id"], 0)
