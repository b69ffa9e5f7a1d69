"""A case that hangs or crashes costs only itself."""

import os
import time
from functools import partial

import pytest

from reportgen.web import editor
from reportgen.web.refusals import Refused
from reportgen.web.server import serving
from reportgen.web.workers import Workers
from tests.support import write
from tests.web.support import TAP, Client
from tests.web.troubles import crash, hang, linger, own_id, stumble

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("trouble", "said"),
    [(hang, "stopped after 20 s"), (crash, "ended unexpectedly"), (stumble, "ZeroDivisionError")],
)
def test_the_page_goes_on(tmp_path, monkeypatch, trouble, said):
    write(tmp_path / "tap.yaml", TAP)
    with serving(tmp_path, 0, "en", timeout=20.0) as running:
        client = Client(running.address, tmp_path)
        draft = client.open("tap.yaml")
        with monkeypatch.context() as patch:
            patch.setattr(editor, "preview", trouble)
            assert said in client.send("/look", draft, case="tap.yaml").steps[0]["error"]
        assert client.send("/look", draft, case="tap.yaml").steps[0]["status"] == "pass"


def after_a_second():
    start = time.monotonic()
    return lambda: time.monotonic() > start + 1


def test_work_that_nobody_waits_for_is_stopped_and_no_worker_outlives_the_page():
    workers = Workers(timeout=600.0)
    try:
        (first,) = workers.events(own_id)
        assert list(workers.events(linger, after_a_second())) == []
        assert list(workers.events(own_id)) == [first]
        with pytest.raises(Refused) as refusal:
            list(workers.events(partial(hang, None), after_a_second()))
        assert refusal.value.problem.code == "page.crashed"
        (second,) = workers.events(own_id)
    finally:
        workers.stop()
    assert first != second
    for worker in (first, second):
        with pytest.raises(ProcessLookupError):
            os.kill(worker["id"], 0)
