"""Who may use the page: a browser on this computer that was given the address of this run."""

import secrets
from dataclasses import dataclass

from flask import Request

LOOPBACK = "127.0.0.1"
SECRET = "secret"

# Only the page's own files run, it cannot be framed, and its address is passed to nobody.
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self';"
        " form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


@dataclass(frozen=True)
class Guard:
    """Admits the requests that come from the page itself and carry the secret of this run.

    The secret stands in every address, because a cookie would also go to other programs on this computer.
    """

    port: int
    secret: str

    @property
    def address(self) -> str:
        return f"http://{LOOPBACK}:{self.port}/?{SECRET}={self.secret}"

    def admits(self, request: Request) -> bool:
        host = request.headers.get("Host", "").lower()
        # A browser leaves the standard port out.
        ports = (f":{self.port}", *([""] if self.port == 80 else []))
        return (
            host in (name + port for name in (LOOPBACK, "localhost") for port in ports)
            and request.headers.get("Origin", f"http://{host}") == f"http://{host}"
            and secrets.compare_digest(request.args.get(SECRET, "").encode(), self.secret.encode())
        )
