"""The technician's guide, which is in Vietnamese."""

from flask import Blueprint, render_template

pages = Blueprint("guide", __name__)


@pages.get("/guide")
def show() -> str:
    return render_template("guide.html")
