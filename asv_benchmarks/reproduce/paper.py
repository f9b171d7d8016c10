"""The figures that the paper gives."""

from typing import NamedTuple

from vcolor import GPB, HCA


class Statistics(NamedTuple):
    """A row of Table 2 or 3."""

    method: GPB | HCA
    successes: str
    cycles: int  # GPB's generations, or HCA's crossovers
    moves: float
    time: str = "not given"

    @property
    def moves_a_descent(self) -> float:
        return self.moves / (self.cycles * self.method.population)


class Benchmark(NamedTuple):
    chromatic_number: int | None
    others: int  # the fewest colors of earlier methods
    k: int  # reached by both GPB and HCA
    gpb: Statistics
    hca: Statistics


BENCHMARKS = {
    "DSJC250.5": Benchmark(
        None,
        28,
        28,
        Statistics(GPB(100, 100), "3 of 3", 118, 11.7e6, "9 min"),
        Statistics(HCA(10, 2000), "9 of 10", 235, 0.49e6),
    ),
    "DSJC500.5": Benchmark(
        None,
        48,
        48,
        Statistics(GPB(100, 500), "3 of 3", 686, 485e6, "11 h"),
        Statistics(HCA(10, 5600), "5 of 10", 865, 4.9e6),
    ),
    "DSJC1000.5": Benchmark(
        None,
        84,
        83,
        Statistics(GPB(500, 100), "1 of 3", 239, 690e6, "49.9 h"),
        Statistics(HCA(10, 16000), "1 of 1", 2015, 28.4e6),
    ),
    "le450_15c": Benchmark(
        15,
        15,
        15,
        Statistics(GPB(100, 100), "3 of 3", 11, 1.9e6, "55 s"),
        Statistics(HCA(10, 5600), "6 of 10", 24, 0.194e6),
    ),
    "le450_25c": Benchmark(
        25,
        25,
        26,
        Statistics(GPB(100, 500), "3 of 3", 1571, 2341e6, "19 h"),
        Statistics(HCA(10, 1000), "10 of 10", 790, 0.8e6),
    ),
    "flat300_28_0": Benchmark(
        28,  # the paper prints 31
        31,
        31,
        Statistics(GPB(100, 100), "3 of 3", 435, 52.7e6, "47.8 h"),
        Statistics(HCA(10, 2000), "6 of 10", 308, 0.637e6),
    ),
    "flat1000_76_0": Benchmark(
        76,
        84,
        83,
        Statistics(GPB(100, 200), "3 of 3", 305, 177e6, "13.3 h"),
        Statistics(HCA(10, 16000), "4 of 5", 1008, 17.5e6),
    ),
}

# On a random graph of 1,000 vertices and density 1/2.
DESCENT_COLORS, KICK_START_COLORS = 94, 89
KICKED_SHARE, KICKED_CONFLICTS = 0.1, 2  # of a coloring with kick-start's colors

UNASSIGNED_EARLY, UNASSIGNED_LATE, UNASSIGNED_AT_RANDOM = 0.18, 0.05, 0.25
