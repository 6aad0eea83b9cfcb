"""Sharing out MIDI's sixteen channels."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from gttm2dm.score.model import DRUM_CHANNEL

PITCHED_CHANNELS = tuple(number for number in range(16) if number != DRUM_CHANNEL)


@dataclass(frozen=True, slots=True)
class Wish:
    """What one player needs of a channel. Numbers count from 0."""

    program: int
    drums: bool = False
    channel: int | None = None


@dataclass(frozen=True, slots=True)
class Channel:
    number: int
    port: int = 0


def assign_channels(wishes: Sequence[Wish]) -> list[Channel]:
    """Give each player a channel of its own, on further ports when the first is full.

    Many synthesisers ignore ports. So each program gets a number before any gets a second, and a
    player on a further port takes the number of the program that is most like its own.
    """
    numbers: dict[int, int] = {}
    pitched = [index for index, wish in enumerate(wishes) if not wish.drums]
    free = list(PITCHED_CHANNELS)
    for index in pitched:
        if (wanted := wishes[index].channel) is not None and wanted in free:
            numbers[index] = free.pop(free.index(wanted))
    waiting = [index for index in pitched if index not in numbers]
    first_of_program = {wishes[index].program: index for index in reversed(pitched)}
    served = sorted(waiting, key=lambda index: first_of_program[wishes[index].program] != index)
    numbers.update(zip(sorted(served[: len(free)]), free, strict=False))

    channels = {index: Channel(number) for index, number in numbers.items()}
    sharers = Counter(numbers.values())
    for index in served[len(free) :]:
        _, _, number = min(
            (abs(wishes[other].program - wishes[index].program), sharers[number], number)
            for other, number in numbers.items()
        )
        channels[index] = Channel(number, port=sharers[number])
        sharers[number] += 1
    return [channels.get(index, Channel(DRUM_CHANNEL)) for index in range(len(wishes))]
