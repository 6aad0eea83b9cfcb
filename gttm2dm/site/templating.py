"""Filling the page templates. Whatever is put into one stays text."""

from functools import cache
from importlib.resources import files

import jinja2
from markupsafe import Markup


def render_template(name: str, /, **context: object) -> str:
    """Return the page that ``templates/<name>`` makes. ``asset(name)`` there inlines an asset."""
    return _environment().get_template(name).render(context)


def asset_text(name: str) -> str:
    """Return a style sheet or a script from ``assets/``."""
    return (files("gttm2dm.site") / "assets" / name).read_text(encoding="utf-8")


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("gttm2dm.site"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals["asset"] = lambda name: Markup(asset_text(name))
    environment.policies["json.dumps_kwargs"] = {"sort_keys": True, "separators": (",", ":")}
    return environment
