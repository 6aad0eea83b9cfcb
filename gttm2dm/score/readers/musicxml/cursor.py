"""The position within a bar, kept exact where a file has rounded its tuplets."""

from bisect import bisect_left, insort
from fractions import Fraction

from gttm2dm.score.written import ZERO


class Cursor:
    """Moves through one bar of one part. All lengths are in quarters."""

    def __init__(self) -> None:
        self.position = ZERO
        self.slack = ZERO
        """How far the file's own sums may be off, from the rounding met so far."""
        self._visited = [ZERO]
        self._sorted = 1

    def advance(self, quarters: Fraction) -> None:
        """Pass a note or a rest."""
        self.position += quarters
        self._visited.append(self.position)

    def move(self, quarters: Fraction) -> None:
        """Go back or forward, to a place already met if one is within the slack."""
        target = max(self.position + quarters, ZERO)
        if self.slack:
            target = self._nearest(target)
        self.position = target

    def _nearest(self, target: Fraction) -> Fraction:
        visited, fresh = self._visited, self._visited[self._sorted :]
        del visited[self._sorted :]
        for position in fresh:
            insort(visited, position)
        self._sorted = len(visited)
        index = bisect_left(visited, target)
        nearest = min(visited[max(index - 1, 0) : index + 1], key=lambda at: abs(at - target))
        return nearest if abs(nearest - target) <= self.slack else target
