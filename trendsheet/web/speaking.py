"""The language of the instructor's screens, which need not be that of the exam."""

from datetime import timedelta

from flask import Response, after_this_request, g, request

from templates.text.language import language_codes
from templates.text.style import Style
from templates.text.words import Words

COOKIE = "trendsheet-language"


def speak(usual: Words | None = None) -> None:
    """`?language=ar` on any address chooses. Until then it is `usual`, or the browser's own."""
    chosen = request.args.get("language")
    if chosen in language_codes():

        @after_this_request
        def remember(response: Response) -> Response:
            response.set_cookie(COOKIE, chosen, timedelta(days=365), httponly=True, samesite="Lax")
            return response

    code = chosen if chosen in language_codes() else request.cookies.get(COOKIE)
    if code in language_codes() and not (usual and usual.style.language == code):
        g.words = Words(Style.of(code))
    elif usual:
        g.words = usual
