"""This script runs a browser until its own input closes, and then ends the browser and removes its folder.

A worker that is killed cannot clear up after itself, but its death does close that input.
"""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

LOG = "log"
# This file gets the browser's exit status, or the reason why it did not start.
ENDED = "ended"


def _report(folder: Path, outcome: object) -> None:
    with suppress(OSError):
        (folder / ENDED).write_text(str(outcome), "utf-8")


def _end(browser: subprocess.Popen[bytes]) -> None:
    """End the browser and the processes that it started."""
    with suppress(OSError):
        if sys.platform != "win32":
            os.killpg(browser.pid, signal.SIGKILL)
        elif browser.poll() is None:
            taskkill = Path(os.environ.get("SYSTEMROOT", "C:/Windows"), "System32", "taskkill.exe")
            subprocess.run([taskkill, "/F", "/T", "/PID", str(browser.pid)])
    browser.kill()
    browser.wait()


def _remove(folder: Path) -> None:
    """Remove the folder, with retries: Windows holds a process's files for a moment after its end."""
    for _ in range(50):
        shutil.rmtree(folder, ignore_errors=True)
        if not folder.exists():
            return
        time.sleep(0.1)


def supervise(folder: Path, command: list[str]) -> None:
    browser = None
    try:
        with (folder / LOG).open("wb") as log:
            browser = started = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
            )
        threading.Thread(target=lambda: _report(folder, started.wait()), daemon=True).start()
    except OSError as error:
        _report(folder, error.strerror)
    try:
        sys.stdin.buffer.read()
    finally:
        if browser:
            _end(browser)
        _remove(folder)


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    supervise(Path(sys.argv[1]), sys.argv[2:])
