"""HTML from templates. Everything is escaped unless a template says otherwise."""

import base64
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

TEMPLATES = Path(__file__).with_name("templates")
FONTS = Path(__file__).with_name("fonts")
_FACES = {"Regular": "", "Bold": "font-weight: bold;", "Italic": "font-style: italic;"}


@cache
def font_faces() -> str:
    """CSS that carries the papers' typeface, for a page that must look the same on every PC."""
    data = {face: base64.b64encode((FONTS / f"NotoSerif-{face}.ttf").read_bytes()).decode() for face in _FACES}
    return "\n".join(
        f'@font-face {{ font-family: "Noto Serif"; {style} src: url(data:font/ttf;base64,{data[face]}); }}'
        for face, style in _FACES.items()
    )


@cache
def _environment() -> Environment:
    return Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(**values)
