"""``gttm2dm rules``."""

import click

from gttm2dm.rendering.engine.rule_listing import describe_rule, list_rules
from gttm2dm.rendering.palettes import find_rule


@click.command("rules")
@click.argument("name", required=False)
def command(name: str | None) -> None:
    """List the performance rules with their parameters and defaults, or describe the rule NAME.

    A rule is shown as it is written in a palette. k is its quantity: 1 is the usual amount and 0
    is off. A switch takes T or NIL instead.
    """
    click.echo(list_rules() if name is None else describe_rule(find_rule(name.upper(), name)))
