"""What stands around every page: the navigation bar, and the link to the other language."""

from typing import NamedTuple
from urllib.parse import urlencode

from flask import current_app, request, url_for
from werkzeug.exceptions import HTTPException

from harness.words import Words

_FRONT = "page.runs.front"
_PAGES = {
    _FRONT: Words("Hôm nay", "Today"),
    "page.intake.receive": Words("Tiếp nhận", "Receive"),
    "page.register.show": Words("Sổ đăng ký", "Register"),
    "page.standards.show": Words("Chuẩn", "Standards"),
    "page.setup.show": Words("Thiết lập", "Set-up"),
    "page.guide.show": Words("Hướng dẫn", "Guide"),
}


class Link(NamedTuple):
    """One entry of the navigation bar."""

    title: Words
    url: str
    is_current: bool


def _is_current(endpoint: str) -> bool:
    here = request.endpoint or ""
    return here == endpoint or (endpoint != _FRONT and here.startswith(endpoint.rpartition(".")[0] + "."))


def is_served(endpoint: str) -> bool:
    return endpoint in current_app.view_functions


def navigation() -> list[Link]:
    return [Link(title, url_for(each), _is_current(each)) for each, title in _PAGES.items() if is_served(each)]


def in_language(language: str) -> str:
    """This page in that language, or the front page if this one only answers a form."""
    try:  # a form that was refused stands at its page's address, though another view answered it
        endpoint, values = current_app.url_map.bind("").match(request.path, "GET")
    except HTTPException:
        return url_for(_FRONT, language=language)
    query = urlencode(list(request.args.items(multi=True)))
    return url_for(endpoint, **{**values, "language": language}) + (f"?{query}" if query else "")
