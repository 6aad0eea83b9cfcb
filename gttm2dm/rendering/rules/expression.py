"""gttm2dm's own rules of tempo and level. They shape all tracks alike, from the score."""

from typing import Annotated, Literal, TypeAlias

from gttm2dm.rendering.context import Context
from gttm2dm.rendering.engine.registry import Within, rule
from gttm2dm.rendering.engine.working import Tracks

Size: TypeAlias = Annotated[float, Within(-10, 10)]


@rule("NESTED-ARCH")
def nested_arch(
    tracks: Tracks,
    context: Context,
    k: Size,
    *,
    turn: Annotated[float, Within(0.05, 0.95)] = 0.5,
    acc: Annotated[float, Within(0, 1)] = 0.5,
    power: Annotated[float, Within(0.5, 10)] = 2,
    inner: Annotated[float, Within(0.1, 1)] = 0.65,
    dur: Size = 1,
    amp: Size = 1,
) -> None:
    """Shape the phrases of all levels at once, so that their arches neither cancel nor pile up.

    A phrase of eight bars or more ends about 20k% slower and 2k dB softer than it is at its turn,
    which lies at the share :turn of the way to its last note. One half as long has :inner of that
    depth. :acc is the depth of the opening as a share of the close, and :power the exponent of
    both curves. :dur and :amp scale timing and level. At each moment only the deepest arch counts,
    and a short phrase that begins in a longer one's ritardando and ends with it does not speed
    up. The mean tempo and the mean level stay as they are.
    """
    from gttm2dm.rendering.engine.surface import Surface
    from gttm2dm.rendering.nested_arches import ARCH_DB, ARCH_STRETCH, ArchShape, levels_of, slowing

    surface = Surface(context.score, tracks)
    levels = levels_of(context.score, context.phrases, context.melody)
    shape = ArchShape(turn=turn, acc=acc, power=power, inner=inner)
    surface.stretch(k * dur * ARCH_STRETCH * slowing(levels, shape, surface.step_middles))
    surface.raise_levels(lambda quarters: -k * amp * ARCH_DB * slowing(levels, shape, quarters))


@rule("LEARNED-EXPRESSION")
def learned_expression(
    tracks: Tracks,
    context: Context,
    k: Size,
    *,
    style: Literal[":any", ":baroque", ":classical", ":romantic", ":mazurka"] = ":any",
    dur: Size = 1,
    amp: Size = 1,
) -> None:
    """Add the timing and dynamics that pianists add to the written marks and to phrase arches.

    A small neural network reads the time-span tree, metre, texture, harmony and marks. At k = 1,
    with NESTED-ARCH, rubato and dynamics are about four fifths as deep as a pianist's. :style says
    whose playing to follow, and :dur and :amp scale timing and level. The mean tempo and the mean
    level stay as they are. The network is fitted to MazurkaBL and ASAP, and is under their
    licence, CC BY-NC-SA 4.0.
    """
    from gttm2dm.rendering.engine.surface import Surface
    from gttm2dm.rendering.learned.expression import express

    if context.melody:
        surface = Surface(context.score, tracks)
        express(surface, context.melody, style.removeprefix(":"), timing=k * dur, level=k * amp)
