"""The fitted model, and its file. ``python -m gttm2dm.study.analysis.fit`` writes that anew."""

import json
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path

import numpy as np

from gttm2dm.gttm.model.cut import Cut
from gttm2dm.gttm.model.network import Network
from gttm2dm.gttm.tree import TreeKind

MODEL_PATH = Path(__file__).with_name("weights.json")

KINDS: tuple[TreeKind, ...] = ("time-span", "prolongational")
"""The order of the outputs of the scorers of spans and heads."""


@dataclass(frozen=True)
class Model:
    """The scorers."""

    gaps: Network
    """Logits that a gap is a grouping boundary, and that it is one of the tree's top three."""
    spans: Network
    heads: Network
    """Logits that the later of two heads wins."""
    cut: Cut


def format_model(model: Model) -> str:
    """Return JSON with three significant digits, which is more than the data can support."""
    scorers = {
        name: {
            part: np.vectorize(lambda weight: float(f"{weight:.3g}"))(weights).tolist()
            for part, weights in network.items()
        }
        for name, network in asdict(model).items()
    }
    return json.dumps(scorers, separators=(",", ":")).replace("],", "],\n") + "\n"


def parse_model(text: str) -> Model:
    parts = {
        name: {key: np.array(values, np.float32) for key, values in scorer.items()}
        for name, scorer in json.loads(text).items()
    }
    cut = Cut(**parts.pop("cut"))
    return Model(cut=cut, **{name: Network(**weights) for name, weights in parts.items()})


@cache
def shipped_model() -> Model:
    return parse_model(MODEL_PATH.read_text(encoding="utf-8"))
