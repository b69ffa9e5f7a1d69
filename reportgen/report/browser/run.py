"""Has a browser print one page: without a window or a network, and in a profile that is thrown away."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from reportgen.messages import Message
from reportgen.report.browser import supervisor
from reportgen.report.browser.find import Browser

# These limits are in seconds. A usual dossier times out before the page of `serve` gives up on its worker.
TIME_LIMIT, _PER_MEGABYTE = 45, 5
_POLL_INTERVAL = 0.03
# Chromium makes a socket in its temporary folder, and does not start if that path passes 107 bytes.
_LONGEST_TEMPORARY = 60
_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--no-first-run",
    "--no-default-browser-check",
    "--disable-extensions",
    "--disable-component-extensions-with-background-pages",
    "--disable-default-apps",
    "--disable-breakpad",
    # Without these the browser would ask for the keyring.
    "--password-store=basic",
    "--use-mock-keychain",
    # Edge and Chrome would hand over to a new process, out of reach.
    "--edge-skip-compat-layer-relaunch",
    "--do-not-de-elevate",
    # No address resolves, not even a numeric one, and no proxy resolves it instead.
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-pings",
    "--font-render-hinting=none",
    "--disable-pdf-tagging",
    "--no-pdf-header-footer",
    # Older versions know the previous flag by this name.
    "--print-to-pdf-no-header",
)


class BrowserFailed(Exception):
    """The browser made no PDF. The only argument is the reason, as a message or as text."""


def print_page(browser: Browser, html: str) -> bytes:
    try:
        if browser.own_folder:
            browser.own_folder.mkdir(parents=True, exist_ok=True)
        folder = Path(tempfile.mkdtemp(prefix="reportgen-", dir=browser.own_folder)).absolute()
        try:
            return _print_in(folder, browser, html)
        finally:
            shutil.rmtree(folder, ignore_errors=True)
    except OSError as error:
        raise BrowserFailed(str(error)) from error


def _print_in(folder: Path, browser: Browser, html: str) -> bytes:
    page, pdf = folder / "dossier.html", folder / "dossier.pdf"
    page.write_bytes(html.encode())
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    command = [
        str(browser.program),
        *_FLAGS,
        # As root, the browser does not start with its sandbox.
        *(["--no-sandbox"] if is_root else []),
        f"--user-data-dir={folder / 'profile'}",
        f"--print-to-pdf={pdf}",
        page.as_uri(),
    ]
    # Leaving this block closes the supervisor's input, and waits until it has cleared up. The supervisor has
    # a session of its own, so that Ctrl-C does not end it first.
    with subprocess.Popen(
        [sys.executable, "-I", "-S", supervisor.__file__, str(folder), *command],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=_environment(folder, browser),
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as process:
        seconds = TIME_LIMIT + _PER_MEGABYTE * (len(html) // 1_000_000)
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            ended = _read(folder / supervisor.ENDED).decode() or process.poll()
            # Some browsers linger after printing, so wait for the file and not for their end.
            if (content := _read(pdf)).rstrip().endswith(b"%%EOF"):
                return content
            if ended is not None:
                log = _read(folder / supervisor.LOG).decode(errors="replace").strip().splitlines()
                last = [line.strip()[:200] for line in log[-1:]]
                raise BrowserFailed(Message("pdf.browser-ended", outcome=": ".join([str(ended), *last])))
            time.sleep(_POLL_INTERVAL)
    raise BrowserFailed(Message("pdf.browser-late", seconds=seconds))


def _read(file: Path) -> bytes:
    with suppress(OSError):
        return file.read_bytes()
    return b""


def _environment(folder: Path, browser: Browser) -> dict[str, str]:
    """Return an environment in which the browser writes nothing outside the folder."""
    names: list[str] = []
    if sys.platform == "win32":
        names = ["TEMP", "TMP"]
    elif sys.platform != "darwin" and not browser.own_folder:
        names = ["HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME"]
    is_short = len(os.fsencode(folder)) <= _LONGEST_TEMPORARY
    return os.environ | dict.fromkeys(names, str(folder)) | {"TMPDIR": str(folder) if is_short else "/tmp"}
