"""The registry in words, for ``gttm2dm rules``."""

import textwrap

from gttm2dm.dm.pal_file import format_value
from gttm2dm.rendering.engine.registry import Rule, all_rules

_WIDTH = 100


def list_rules() -> str:
    """Return every rule's entry and summary, DM's first."""
    sections = []
    for heading, own in (("Director Musices' rules", False), ("gttm2dm's own rules", True)):
        rules = [rule for rule in all_rules().values() if rule.own == own]
        if rules:
            sections.append("\n".join([f"{heading}:", *(_described(r, r.summary) for r in rules)]))
    return "\n\n".join(sections)


def describe_rule(rule: Rule) -> str:
    """Return one rule's entry, its whole description, and what its parameters accept."""
    lines = [rule.description, ""]
    quantity = {"k": rule.quantity} if rule.quantity else {}
    for name, parameter in (quantity | {f":{n}": p for n, p in rule.parameters.items()}).items():
        lines.append(f"{name:<18}{parameter.accepts}")
    if rule.own:
        lines.append("DM does not have this rule, so an exported palette leaves it out.")
    return _described(rule, "\n".join(lines).rstrip())


def _template(rule: Rule) -> list[str]:
    """Return the lines of a rule's entry, with its defaults. Brackets hold one that has none."""
    lines = [f"{rule.name} {'k' if rule.quantity else 'T'}"]
    for name, parameter in rule.parameters.items():
        default = parameter.default
        pair = f" [:{name} ...]" if default is None else f" :{name} {format_value(default)}"
        if len(lines[-1] + pair) > _WIDTH:
            lines.append(" " * len(rule.name))
        lines[-1] += pair
    return lines


def _described(rule: Rule, text: str) -> str:
    return "\n".join([*_template(rule), textwrap.indent(text, "    ")])
