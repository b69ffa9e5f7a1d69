"""Starts the page on this computer, and stops it again."""

import logging
import os
import secrets
import signal
import socket
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from waitress import wasyncore
from waitress.server import create_server

from reportgen.errors import ServeError
from reportgen.language.wording import Wording
from reportgen.messages import Message, printable
from reportgen.reading import limits
from reportgen.reading.files import absolute
from reportgen.web.app import LOOPBACK, Guard, create_app
from reportgen.web.folder import Folder
from reportgen.web.preview import warm_up
from reportgen.web.site import Site
from reportgen.web.workers import Workers

# A browser keeps its stored drafts by port, so the same port is tried first.
USUAL_PORT = 8765
TIMEOUT = 120.0
_THREADS = 16


class Running(NamedTuple):
    address: str
    thread: threading.Thread


def _listener(port: int | None, language: str) -> socket.socket:
    listener = socket.socket()
    try:
        # On Windows the option to reuse a port would let two programs share it.
        option = getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR)
        listener.setsockopt(socket.SOL_SOCKET, option, 1)
        listener.bind((LOOPBACK, USUAL_PORT if port is None else port))
        listener.listen()
    except OSError as error:
        listener.close()
        if port is None:
            return _listener(0, language)
        raise ServeError(Message("page.port-taken", port=port, reason=error.strerror), language) from error
    return listener


@contextmanager
def serving(folder: Path, port: int | None, language: str, timeout: float = TIMEOUT) -> Iterator[Running]:
    """Serve the folder in a thread of its own. Each step of the work on a case may take `timeout` seconds."""
    if not os.path.isdir(folder):  # noqa: PTH112 (this one does not raise)
        raise ServeError(Message("page.no-folder", folder=str(folder)), language)
    with ExitStack() as stack:
        listener = stack.enter_context(_listener(port, language))
        guard = Guard(listener.getsockname()[1], secrets.token_urlsafe(24))
        workers = Workers(timeout, warm_up)
        stack.callback(workers.close)
        connections: dict[int, Any] = {}
        server = create_server(
            create_app(Site(Folder(folder), workers, language), guard),
            map=connections,
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=limits.REQUEST_BYTES,
            # Beyond these sizes Waitress would put requests and answers in temporary files.
            inbuf_overflow=limits.REQUEST_BYTES,
            outbuf_overflow=10 * limits.REQUEST_BYTES,
            # This lets it notice a browser that no longer waits.
            channel_request_lookahead=1,
        )
        thread = threading.Thread(target=server.run, daemon=True)
        thread.start()
        stack.callback(_stop, server, connections, thread)
        yield Running(guard.address, thread)


def serve_until_stopped(folder: Path, port: int | None, language: str, opens_browser: bool) -> None:
    # Waitress would log every request that has to wait its turn.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), serving(folder, port, language) as running:
        text = Wording(language)("page.serving", folder=str(absolute(folder)), address=running.address)
        print(printable(text), flush=True)
        if opens_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=(running.address,), daemon=True).start()
        while running.thread.is_alive():
            # On Windows, Ctrl-C does not end a wait without a limit.
            running.thread.join(0.5)


def _stop(server: Any, connections: dict[int, Any], thread: threading.Thread) -> None:
    """End the server's loop by closing every connection, which only that loop itself may do."""
    server.task_dispatcher.set_thread_count(0)
    # A loop that is already awake may close the trigger too, before it is pulled.
    with suppress(OSError):
        server.trigger.pull_trigger(lambda: wasyncore.close_all(connections))
    thread.join(5)
