"""Vietnamese in the fonts that came before Unicode: TCVN3 (.VnTime) and VNI. Both reuse the letters of Latin-1."""

import re
import unicodedata
from typing import NamedTuple

_TONES = "\u0301\u0300\u0309\u0303\u0323"
_WORD = re.compile(r"[A-Za-z\xa1-\xae\xb5-\u024f\u1ea0-\u1ef9]+")
_SYLLABLE = re.compile(
    "(?:ngh?|[cgknpt]h|gi|qu|tr|[bcdđghklmnprstvx])?"
    "(?:[aăâeêioôơuưy]|a[iouy]|â[uy]|eo|êu|i[au]|[iy]êu?|o[aăeio]|[ôơ]i|oa[ioy]|oeo|u[aâêiôơy]|uy[aêu]|uây|uôi"
    "|ư[aiu]|ươ[iu]?)"
    "(?:n[gh]|ch|[cmnpt])?"
)
_ABBREVIATION = re.compile("[A-Z]*Đ[A-ZĐ]*")
_SAMPLE = 20_000  # characters


class OldFont(NamedTuple):
    """What each of a font's codes stands for."""

    letters: dict[int, str]

    def word(self, typed: str) -> str | None:
        """None if it is no Vietnamese in this font. So units such as µW stay as they are."""
        if typed.isascii() or max(typed) > "\xff" or typed[0] == "µ":
            return None
        word = unicodedata.normalize("NFC", typed.translate(self.letters))
        return word if _is_vietnamese(word) else None

    def in_unicode(self, text: str) -> str:
        return text if text.isascii() else _WORD.sub(lambda match: self.word(match[0]) or match[0], text)


def _vni() -> dict[int, str]:
    """A vowel's marks follow it as one character."""
    marks = dict(zip("ùøûõï", _TONES, strict=True))
    for codes, mark in (("âáàåãä", "\u0302"), ("êéèúüë", "\u0306")):
        marks |= {code: mark + tone for code, tone in zip(codes, ("", *_TONES), strict=True)}
    small = marks | dict(zip("ôöñæóòî", "ơưđỉĩịỵ", strict=True))
    return str.maketrans(small | {code.upper(): letter.upper() for code, letter in small.items()})


_TCVN3 = zip(
    "¡¢£¤¥¦§¨©ª«¬\xad®µ¶·¸¹»¼½¾ÆÇÈÉÊËÌÎÏÐÑÒÓÔÕÖ×ØÜÝÞßáâãäåæçèéêëìíîïñòóôõö÷øùúûüýþ",
    "ĂÂÊÔƠƯĐăâêôơưđàảãáạằẳẵắặầẩẫấậèẻẽéẹềểễếệìỉĩíịòỏõóọồổỗốộờởỡớợùủũúụừửữứựỳỷỹýỵ",
    strict=True,
)
_FONTS = (OldFont({ord(code): letter for code, letter in _TCVN3}), OldFont(_vni()))


def _is_vietnamese(word: str) -> bool:
    parts = unicodedata.normalize("NFD", word.lower())
    toneless = "".join(part for part in parts if part not in _TONES)
    is_syllable = len(parts) - len(toneless) <= 1 and _SYLLABLE.fullmatch(unicodedata.normalize("NFC", toneless))
    return bool(is_syllable or _ABBREVIATION.fullmatch(word))


def _words(text: str) -> set[str]:
    """A character that stands alone is more likely a sign."""
    return {word for word in _WORD.findall(text[:_SAMPLE]) if len(word) > 1 and not word.isascii()}


def font_of(typed: str, otherwise: str | None = None) -> OldFont | None:
    """The font that makes more Vietnamese words of the text than it has as it stands, or as it is `otherwise` read."""
    words = _words(typed)
    rivals = _words(otherwise) if otherwise else {word for word in words if max(word) <= "\xff"}
    as_it_stands = sum(
        _is_vietnamese(word.replace("Ð", "Đ")) and (word.isupper() or word[1:].islower()) for word in rivals
    )
    counts = [sum(font.word(word) is not None for word in words) for font in _FONTS]
    return _FONTS[counts.index(max(counts))] if max(counts) > as_it_stands else None
