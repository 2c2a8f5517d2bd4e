"""Times one OApackage call: peer.py TASK INPUT [ORDER].

INPUT is a file, or for a series its runs and levels, with the strength as ORDER.
Prints the seconds per call, then the answer. Without arguments, prints
OApackage's version.
"""

import statistics
import sys
import time
from typing import Callable, Sequence

import oapackage


def seconds_of(call: Callable[[], object]) -> float:
    def batch(size: int) -> float:
        start = time.perf_counter()
        for _ in range(size):
            call()
        return time.perf_counter() - start

    size = 1
    while (spent := batch(size)) < 0.1:
        size *= 2
    if spent > 2:
        return spent / size
    return statistics.median(batch(size) for _ in range(5)) / size


def best_pattern(path: str) -> Sequence[float]:
    patterns = [array.GWLP() for array in oapackage.readarrayfile(path, 0)]
    order = sorted(range(len(patterns)), key=patterns.__getitem__)
    return patterns[order[0]][1:]


def count_series(runs: int, levels: list[int], strength: int) -> list[int]:
    size = oapackage.arraydata_t(levels, runs, strength, len(levels))
    options = oapackage.OAextend()
    options.setAlgorithmAuto(size)
    arrays = [size.create_root()]
    counts = []
    for _ in levels[strength:]:
        arrays = oapackage.extend_arraylist(arrays, size, options)
        counts.append(len(arrays))
    return counts


def main(task: str, path: str, order: str = "0") -> None:
    if task == "series":
        runs, *levels = map(int, path.split())
        start = time.perf_counter()
        counts = count_series(runs, levels, int(order))
        print(time.perf_counter() - start, *counts)
        return
    array = None if task == "rank" else oapackage.readarrayfile(path, 0)[0]
    call = {
        "gwlp": lambda: array.GWLP()[1:],
        "table": lambda: array.Fvalues(int(order)),
        "rank": lambda: best_pattern(path),
    }[task]
    print(seconds_of(call), *call())


if __name__ == "__main__":
    if len(sys.argv) > 1:
        main(*sys.argv[1:])
    else:
        print(oapackage.__version__)
