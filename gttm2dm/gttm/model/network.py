"""A perceptron with one hidden layer: the form of every scorer in the model."""

from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.arrays import Floats


@dataclass(frozen=True)
class Network:
    """``relu(features @ hidden + hidden_bias) @ output + output_bias``."""

    hidden: Floats
    hidden_bias: Floats
    output: Floats
    output_bias: Floats

    def activations(self, features: Floats) -> Floats:
        sums = features @ self.hidden
        sums += self.hidden_bias
        return np.maximum(sums, 0, out=sums)

    def __call__(self, features: Floats) -> Floats:
        """Return one row of scores for each row of features."""
        return self.activations(features) @ self.output + self.output_bias
