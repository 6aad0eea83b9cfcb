"""DM's synths, each a curve from sound level to MIDI velocity."""

_POLYNOMIALS = {
    "SBlive": (66.603, 3.2466, 0.1008, 0.0024, 0.00002),
    "Pinnacle": (47.1418, 2.87369, 0.08054, 0.00202, 0),
    "Roland-1010": (63.883, 4.0845, 0.1193, 0.0017, 0),
    "Roland-1010-OrchII": (63.883, 4.0845, 0.1193, 0.0017, 0),
    "Roland-1010-OrchIIB": (63.883, 4.0845, 0.1193, 0.0017, 0),
    "Roland-A90": (62.724, 3.447, 0.0984, 0.0014, 0),
    "Roland-PMA5": (62.764, 4.5149, 0.1192, 0.0011, 0),
    "Kontakt2-Piano": (64, 2.6899, 0.0402, 0.0008, 0.00001),
    "Kontakt2-wind": (64.003, 4.0532, 0.0002, -0.0024, -0.000001),
    "Technics-SX-P30": (64.867, 3.8031, 0.0267, 0.0015, 0.0002),
    "Yamaha-Clavinova-CLP370": (64, 3.4035, 0.0547, 0, 0),
    "Yamaha-P90": (64, 3.3468, 0.0554, 0, 0),
    "Yamaha-Disklavier-E3": (64, 3.8256, 0.051, -0.0023, 0),
    "Yamaha-Disklavier-up": (64, 3.4084, 0, 0, 0),
    "Pianoteq7-NYStein": (64, 4.8134, 0.0948, 0, 0),
}

# From -9 dB upwards, in steps of half a decibel.
_PROTEUS = (
    3, 4, 7, 8, 10, 12, 13, 15, 17, 20, 22, 26, 29, 34, 40, 45, 52, 60, 70, 80, 88, 92, 95, 100,
    102, 107, 110, 112, 114, 116, 117, 118, 121, 123, 124, 127,
)  # fmt: skip

SYNTHS = (*_POLYNOMIALS, "Proteus")

_BEND_RANGE_CENTS = 200
_BEND_STEPS = 8192


def velocity(level_db: float, synth: str = "SBlive") -> int:
    """Return the MIDI velocity, 1 to 127, that gives a sound level on one of `SYNTHS`.

    As in DM, several curves turn upwards again far below the useful range.

    >>> velocity(0.0)
    67
    """
    if synth == "Proteus":
        return 1 if level_db < -9 else _PROTEUS[round(2 * (min(level_db, 8.5) + 9))]
    c0, c1, c2, c3, c4 = _POLYNOMIALS[synth]
    exact = c0 + level_db * (c1 + level_db * (c2 + level_db * (c3 + level_db * c4)))
    return 1 if exact < 1 else 127 if exact > 127 else round(exact)


def pitch_bend(cents: float) -> int:
    """Return the pitch wheel's value, -8192 to 8191, for a range of two semitones each way.

    >>> pitch_bend(0), pitch_bend(100)
    (0, 4096)
    """
    steps = round(cents * _BEND_STEPS / _BEND_RANGE_CENTS)
    return max(-_BEND_STEPS, min(steps, _BEND_STEPS - 1))
