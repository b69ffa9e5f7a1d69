"""An output folder in which several users of one group build."""

import os
import stat

import pytest

import reportgen
from reportgen.batch.store import Store
from tests.batch.in_process import without_workers
from tests.support import document, line, pipe, write


@pytest.fixture
def office(tmp_path):
    case = document(line(pipe(), flow="30 m3/h", brief=True), appendix=False)
    write(tmp_path / "cases" / "sub" / "a.yaml", case)
    umask = os.umask(0o002)
    with without_workers():
        yield tmp_path
    os.umask(umask)


def test_the_group_may_write_all_that_a_build_makes_if_the_umask_allows_it(office):
    reportgen.build(office / "cases", office / "out", formats=["html"])
    # Some versions of filelock remove the lock file when they release it.
    store = Store(office / "out", "en", print)
    store.lock()
    modes = {path.name: path.stat().st_mode for path in store.folder.rglob("*")}
    store.unlock()
    assert {"lock", "index.html", "sub", "a.json"} <= modes.keys()
    assert [name for name, mode in modes.items() if not mode & stat.S_IWGRP] == []


def test_a_lock_file_that_cannot_be_opened_is_named(office):
    # Permissions do not stop root, but a folder in the file's place does.
    lock = office / "out" / ".reportgen" / "lock"
    lock.mkdir(parents=True)
    with pytest.raises(reportgen.BuildError) as refusal:
        reportgen.build(office / "cases", office / "out", language="en")
    assert str(refusal.value).startswith(f"{lock} cannot be written")
