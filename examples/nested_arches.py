"""Draw PHRASE-ARCH beside NESTED-ARCH where a short phrase ends a long one.

This is the case of Fig. 8 in Goto et al. (2023). Usage: python nested_arches.py OUT.svg
"""

import sys
import tempfile
from fractions import Fraction
from pathlib import Path

import numpy as np

import gttm2dm
from gttm2dm.site.plots import style

EIGHT_BARS = "X:1\nM:4/4\nL:1/8\nK:C\n" + "CDEF GFED|" * 8
LONG = gttm2dm.Phrase(Fraction(0), Fraction(32), level=1)
SHORT = gttm2dm.Phrase(Fraction(24), Fraction(32), level=2)
RULES = {
    "PHRASE-ARCH": "(PHRASE-ARCH 1 :phlevel 1 :turn 0.5) (PHRASE-ARCH 1 :phlevel 2 :turn 0.5)",
    "NESTED-ARCH": "(NESTED-ARCH 1 :inner 1)",
}


def lengthening(rules: str, phrases: list[gttm2dm.Phrase]) -> np.ndarray:
    """Return by how many per cent each eighth is longer than the shortest."""
    with tempfile.TemporaryDirectory() as folder:
        score, palette = Path(folder, "scale.abc"), Path(folder, "arches.pal")
        score.write_text(EIGHT_BARS)
        palette.write_text(f"(set-dm-var 'all-rules '({rules}))")
        performance = gttm2dm.render(score, phrases, palette=palette)
    lengths = np.diff([performance.seconds_at(eighth / 2) for eighth in range(65)])
    return 100 * (lengths / lengths.min() - 1)


with style.drawing(style.PAGE_WIDTH_INCHES, 2.2) as figure:
    bars = 1 + (np.arange(64) + 0.5) / 8
    panels = figure.subplots(1, 2, sharey=True)
    for axes, (name, rules) in zip(panels, RULES.items(), strict=True):
        axes.plot(bars, lengthening(rules, [LONG, SHORT]), style.VERMILION, lw=2.5, label="both")
        axes.plot(bars, lengthening(rules, [LONG]), style.BLUE, label="the long phrase alone")
        axes.plot(bars, lengthening(rules, [SHORT]), style.GREEN, label="the short phrase alone")
        axes.set(title=name, xlabel="Bar")
    panels[0].set_ylabel("Lengthening (%)")
    panels[0].legend()
    Path(sys.argv[1]).write_bytes(style.figure_bytes(figure, sys.argv[1]))
