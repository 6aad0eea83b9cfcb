"""The fitted model, and its file. ``python -m gttm2dm.study.pianists.refit`` writes that anew."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path

import numpy as np

from gttm2dm.gttm.model.arrays import Floats
from gttm2dm.rendering.learned.network import Network, curves

MODEL_PATH = Path(__file__).with_name("weights.json")

STYLES = ("baroque", "classical", "romantic", "mazurka")
UNITS = np.array([0.1, 2.0], np.float32)
"""A network's output of 1, as a stretch and in dB."""

_MOST_SPREADS = 5  # Music unlike the training data stays within what was fitted.
_STYLE_SAY = 0.7
_WEIGHT_STEP = 0.004
_CREDIT = (
    "Fitted to MazurkaBL (K. Kosta, O. F. Bandtlow and E. Chew, TENOR 2018) and ASAP (F. Foscarin, "
    "A. McLeod, P. Rigaux, F. Jacquemard and M. Sakai, ISMIR 2020)."
)
_LICENCE = "CC BY-NC-SA 4.0, https://creativecommons.org/licenses/by-nc-sa/4.0/"


@dataclass(frozen=True, slots=True)
class Model:
    """Several networks, fitted apart from each other, whose curves are averaged."""

    features: tuple[str, ...]
    means: Floats
    spreads: Floats
    networks: tuple[Network, ...] = ()
    rubatos: Mapping[str, float] = field(default_factory=dict)
    """For each of `STYLES`, the `rubato` that the networks usually give its own pieces."""
    sizes: Mapping[str, Sequence[float]] = field(default_factory=dict)
    """For each style, the factors that bring timing and level to their depth."""

    def inputs(self, values: Floats, style: str) -> Floats:
        """Return standardised features, then a flag for each of `STYLES`, then 1."""
        scaled = ((values - self.means) / self.spreads).clip(-_MOST_SPREADS, _MOST_SPREADS)
        flags = np.array([*(2 * (style == each) for each in STYLES), 1], np.float32)
        return np.hstack([scaled, np.tile(flags, (len(values), 1))])

    def predict(self, values: Floats, style: str, bar_beats: int) -> Floats:
        """Return each beat's stretch and its level in dB, both with the mean 0.

        The networks judge from the notes how free a piece should be. A named style has the larger
        say in that, so that one score is steadier as baroque than as romantic.
        """
        inputs = self.inputs(values, style)
        mean = np.mean([curves(network, inputs, bar_beats) for network in self.networks], axis=0)
        centred: Floats = (mean - mean.mean(axis=0)) * UNITS * self.sizes.get(style, (1.0, 1.0))
        if style in self.rubatos:
            usual = self.rubatos[style] * self.sizes.get(style, (1.0,))[0]
            centred[:, 0] *= np.clip(usual / rubato(centred), 0.25, 2.5) ** _STYLE_SAY
        return centred


def rubato(predicted: Floats) -> float:
    """Return the mean size of the stretches, in which one broad ending counts little."""
    return float(np.abs(predicted[:, 0]).mean()) + 1e-6


def format_model(model: Model) -> str:
    """Return JSON in which weights are whole multiples of a step, to keep it short."""
    content = {
        "credit": _CREDIT,
        "licence": _LICENCE,
        "features": {
            name: [round(float(mean), 4), round(float(spread), 4)]
            for name, mean, spread in zip(model.features, model.means, model.spreads, strict=True)
        },
        "rubatos": model.rubatos,
        "sizes": model.sizes,
        "step": _WEIGHT_STEP,
        "networks": [
            {
                name: np.rint(weights / _WEIGHT_STEP).astype(int).tolist()
                for name, weights in asdict(network).items()
            }
            for network in model.networks
        ],
    }
    return json.dumps(content, separators=(",", ":")).replace("],", "],\n") + "\n"


def parse_model(text: str) -> Model:
    content = json.loads(text)
    means, spreads = np.array(list(content["features"].values()), np.float32).T
    step = np.float32(content["step"])
    networks = (
        Network(**{name: step * np.array(weights, np.float32) for name, weights in each.items()})
        for each in content["networks"]
    )
    return Model(
        tuple(content["features"]),
        means,
        spreads,
        tuple(networks),
        content["rubatos"],
        content["sizes"],
    )


_STAND_IN: ContextVar[Model | None] = ContextVar("stand_in", default=None)


def current_model() -> Model:
    return _STAND_IN.get() or _shipped_model()


@contextmanager
def standing_in(model: Model) -> Iterator[None]:
    """Let the rule play by another model, as cross-validation must."""
    token = _STAND_IN.set(model)
    try:
        yield
    finally:
        _STAND_IN.reset(token)


@cache
def _shipped_model() -> Model:
    return parse_model(MODEL_PATH.read_text(encoding="utf-8"))
