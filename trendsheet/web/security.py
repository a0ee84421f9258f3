"""Headers that confine a page, and the defence against requests forged by another site."""

import hashlib
import hmac

from flask import Response, abort, request

from trendsheet.web.site import course

LARGEST_REQUEST = 512 * 1024
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
# Sheets and keys carry their styles inside them.
PRINT_POLICY = POLICY.replace("style-src 'self'", "style-src 'self' 'unsafe-inline'")
HEADERS = {
    "Content-Security-Policy": POLICY,
    "Cache-Control": "no-store",
    # A homework page's address is its student's secret.
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def add_headers(response: Response) -> Response:
    for name, value in HEADERS.items():
        response.headers.setdefault(name, value)
    return response


def refuse_other_sites() -> None:
    from_here = request.headers.get("Sec-Fetch-Site", "none") in ("same-origin", "none")
    if request.method == "POST" and not from_here:
        abort(403)


def form_token(owner: str) -> str:
    """The same after a restart, so that a form left open can still be handed in."""
    key = course().store.secret("signing_key")
    return hmac.new(key.encode(), f"form {owner}".encode(), "sha256").hexdigest()


def device_key(token: str, variant: str) -> str:
    """Names a sheet's unsent answers in a browser, and gives its next user no link."""
    return hashlib.sha256(f"{token} {variant}".encode()).hexdigest()[:32]


def check_form_token(owner: str, given: str) -> None:
    if not is_same(given, form_token(owner)):
        abort(403)


def is_same(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), secret.encode())
