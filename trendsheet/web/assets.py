"""Styles, scripts and fonts, from memory. An address changes with the content, so it is cached."""

import gzip
import hashlib
from functools import cache
from importlib.resources import files
from pathlib import PurePath

from flask import Blueprint, Response, abort, request, url_for

from templates.fonts import FACES, font_rules
from trendsheet.packages import real_name

# Not left to `mimetypes`, which on Windows may call a script plain text.
TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".ttf": "font/ttf"}
routes = Blueprint("assets", __name__)


def asset(name: str) -> str:
    return url_for("assets.serve", digest=_digest(), name=name)


@routes.get("/static/<digest>/<name>")
def serve(digest: str, name: str) -> Response:
    if name not in _contents():
        abort(404)
    packed = bool(request.accept_encodings["gzip"])
    response = Response(
        _packed(name) if packed else _contents()[name], mimetype=TYPES[PurePath(name).suffix]
    )
    if packed:
        response.content_encoding = "gzip"
    if digest == _digest():
        response.headers["Cache-Control"] = "public, max-age=31536000, immutable"
    response.vary.add("Accept-Encoding")
    return response


@cache
def _contents() -> dict[str, bytes]:
    own = (files(real_name("templates.web")) / "static").iterdir()
    return {
        **{file.name: file.read_bytes() for file in own if PurePath(file.name).suffix in TYPES},
        **{face.path.name: face.path.read_bytes() for face in FACES},
        "fonts.css": font_rules(lambda path: path.name)
        .replace("; }", "; font-display: swap; }")
        .encode(),
    }


@cache
def _digest() -> str:
    whole = b"".join(content for _, content in sorted(_contents().items()))
    return hashlib.sha256(whole).hexdigest()[:10]


@cache
def _packed(name: str) -> bytes:
    return gzip.compress(_contents()[name])
