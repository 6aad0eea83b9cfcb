"""DM's 32-bit arithmetic, where it changes what is heard.

The sync track's durations come from repeated subtraction, so two equal note values can differ in
their last bit, and a rule that asks whether the next note is longer answers from that noise. To
play as DM does, nominal durations are rounded as DM rounds them. Everything else is 64-bit.
"""

from struct import Struct

_SINGLE = Struct("f")


def f32(value: float) -> float:
    """Return the 32-bit float nearest to `value`."""
    rounded: float = _SINGLE.unpack(_SINGLE.pack(value))[0]
    return rounded
