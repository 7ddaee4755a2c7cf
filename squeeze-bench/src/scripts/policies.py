"""Prints the median time of a model's policy, as a warm call on one thread."""

import statistics
import sys
import timeit

import squeeze


def main(path: str) -> None:
    """Times the later half of the calls."""
    model = squeeze.Model.read(path)
    assert model.policy().status == "optimal"
    times = timeit.repeat(lambda: model.policy(threads=1), number=1, repeat=10_000)
    print(statistics.median(times[5000:]))


if __name__ == "__main__":
    main(sys.argv[1])
