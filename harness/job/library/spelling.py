"""When two spellings name one model of sensor."""

import re
import unicodedata

_MAKERS = {
    "keysight": re.compile("(?:hp|hewlettpackard|agilent|keysight|technologies)+"),
    "r&s": re.compile("(?:rohde(?:and|und)?schwart?z|rands|rs)+"),
    "anritsu": re.compile("anritsu"),
    "bird": re.compile("bird(?:electronics?|technologies)?"),
}
# A point between digits and a plus tell models apart.
_SEPARATORS = re.compile(r"[^\w+.]|_|(?<!\d)\.|\.(?!\d)")


def plain(text: str) -> str:
    """Without case, spaces and punctuation."""
    return _SEPARATORS.sub("", unicodedata.normalize("NFKC", text.replace("™", "")).casefold())


def maker_and_type(model: str) -> tuple[str | None, str]:
    name = plain(model)
    for maker, spellings in _MAKERS.items():
        if (found := spellings.match(name)) and found.end() < len(name):
            return maker, name[found.end() :]
    return None, name


def is_same_model(one: str, other: str) -> bool:
    """The maker may be left out, but two makers never share a model."""
    (maker, name), (other_maker, other_name) = maker_and_type(one), maker_and_type(other)
    return name == other_name and (maker == other_maker or not (maker and other_maker))
