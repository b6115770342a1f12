"""The building blocks of a digital certificate. Users' text is only ever an element's text."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from harness.words import Words

_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def element(tag: str, *children: Element | None, ref: str | None = None) -> Element:
    made = Element(tag if ":" in tag else f"dcc:{tag}", {"refType": str(ref)} if ref else {})
    made.extend([child for child in children if child is not None])
    return made


def leaf(tag: str, value: object) -> Element:
    made = element(tag)
    made.text = _NOT_XML.sub(" ", str(value)).strip() or "—"  # the schema refuses empty and padded text
    return made


def text(tag: str, *parts: Words | str) -> Element:
    """Our words in both languages, and users' text as typed."""
    made = element(tag)
    for part in parts:
        for language, content in (("vi", part.vi), ("en", part.en)) if isinstance(part, Words) else (("", part),):
            made.append(leaf("content", content))
            if language:
                made[-1].set("lang", language)
    return made


def numbers(tag: str, values: Iterable[float]) -> Element:
    """With every digit, so that reading them back gives the very same numbers."""
    return leaf(tag, " ".join(repr(float(value)) for value in values))


def quantity(name: Words, ref: str | None, value: float, unit: str) -> Element:
    real = element("si:real", numbers("si:value", [value]), leaf("si:unit", unit))
    return element("quantity", text("name", name), real, ref=ref)


def column(name: Words, ref: str, values: Iterable[float], unit: str, uncertainty: Element | None = None) -> Element:
    reals = element("si:realListXMLList", numbers("si:valueXMLList", values), leaf("si:unitXMLList", unit))
    if uncertainty is not None:
        reals.append(element("si:measurementUncertaintyUnivariateXMLList", uncertainty))
    return element("quantity", text("name", name), reals, ref=ref)


def identification(issuer: str, name: Words, value: str | None, ref: str | None = None) -> Element | None:
    if not value:
        return None
    return element("identification", leaf("issuer", issuer), leaf("value", value), text("name", name), ref=ref)
