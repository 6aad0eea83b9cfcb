"""Turn a score into a phrased performance, and read phrases back out of performances.

What `__all__` names is the public interface. Each name is imported when it is first used.
"""

from importlib import import_module

TYPE_CHECKING = False  # Importing typing for this would slow every start.
if TYPE_CHECKING:
    from gttm2dm.api import (
        analyze,
        export,
        find_phrases,
        read_phrases,
        read_score,
        read_tree,
        render,
    )
    from gttm2dm.common.errors import InputError, InputWarning
    from gttm2dm.dm.palette import Palette
    from gttm2dm.gttm.analysis import Analysis
    from gttm2dm.gttm.tree import Tree
    from gttm2dm.performance.comparison import distance
    from gttm2dm.performance.curve import Curve
    from gttm2dm.performance.segmentation import Segmentation, segment
    from gttm2dm.performance.sources import read_curve
    from gttm2dm.phrasing.algs import ALGS, Alg
    from gttm2dm.phrasing.phrase import Phrase
    from gttm2dm.rendering.palettes import read_palette
    from gttm2dm.rendering.performance import Performance
    from gttm2dm.score.model import Score

__version__ = "0.1.0"

__all__ = [
    "ALGS",
    "Alg",
    "Analysis",
    "Curve",
    "InputError",
    "InputWarning",
    "Palette",
    "Performance",
    "Phrase",
    "Score",
    "Segmentation",
    "Tree",
    "analyze",
    "distance",
    "export",
    "find_phrases",
    "read_curve",
    "read_palette",
    "read_phrases",
    "read_score",
    "read_tree",
    "render",
    "segment",
]

_NAMES_BY_MODULE = {
    "api": (
        "analyze",
        "export",
        "find_phrases",
        "read_phrases",
        "read_score",
        "read_tree",
        "render",
    ),
    "common.errors": ("InputError", "InputWarning"),
    "dm.palette": ("Palette",),
    "gttm.analysis": ("Analysis",),
    "gttm.tree": ("Tree",),
    "performance.comparison": ("distance",),
    "performance.curve": ("Curve",),
    "performance.segmentation": ("Segmentation", "segment"),
    "performance.sources": ("read_curve",),
    "phrasing.algs": ("ALGS", "Alg"),
    "phrasing.phrase": ("Phrase",),
    "rendering.palettes": ("read_palette",),
    "rendering.performance": ("Performance",),
    "score.model": ("Score",),
}

if not TYPE_CHECKING:  # Type checkers would otherwise accept any misspelt name.

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_BY_MODULE.items():
            if name in names:
                return getattr(import_module(f"gttm2dm.{module}"), name)
        raise AttributeError(f"module 'gttm2dm' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
