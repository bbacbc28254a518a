"""Times densesi on the jobs that programs repeat, beside what they would run without it. It needs SciPy."""
from __future__ import annotations

import argparse
import functools
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import densesi
import numpy as np
import scipy.linalg

RANDOM = np.random.default_rng(0)


class Job(NamedTuple):
    """Each side returns the eigenvalues and the eigenvectors."""

    ours: Callable[[], Any]
    peers: dict[str, Callable[[], Any]]


def definite(order: int, *stack: int) -> Any:
    half = RANDOM.standard_normal((*stack, order, 2 * order))
    return half @ np.swapaxes(half, -2, -1) / order


def indefinite(order: int, *stack: int) -> Any:
    return definite(order, *stack) - definite(order, *stack)


def dsygvd(a: Any, b: Any) -> dict[str, Callable[[], Any]]:
    return {"dsygvd": functools.partial(scipy.linalg.eigh, a, b, driver="gvd")}


def prepared(order: int) -> Job:
    a, b = indefinite(order), definite(order)
    return Job(functools.partial(densesi.prepare(b).eigh, a), dsygvd(a, b))


def prepared_overlap(order: int) -> Job:
    """One function in fifteen is nearly a combination of the others."""
    a, half = indefinite(order), RANDOM.standard_normal((order, order - order // 15))
    overlap = half @ half.T / order + 1e-10 * np.eye(order)
    sizes, directions = np.linalg.eigh(overlap)
    basis = directions[:, sizes > 1e-6] * sizes[sizes > 1e-6] ** -0.5
    return Job(functools.partial(densesi.prepare(overlap, overlap_tol=1e-6).eigh, a),
               {"a kept canonical basis": lambda: in_basis(basis, a)})


def in_basis(basis: Any, a: Any) -> Any:
    values, vectors = np.linalg.eigh(np.swapaxes(basis, -2, -1) @ a @ basis)
    return values, basis @ vectors


def one_by_one(solve: Callable[..., Any], a: Any, b: Any) -> Any:
    return tuple(zip(*map(solve, a, b)))


def stack(order: int, count: int) -> Job:
    a, b = indefinite(order, count), definite(order, count)
    return Job(lambda: densesi.eigh(a, b),
               {"NumPy": lambda: in_basis(np.swapaxes(np.linalg.inv(np.linalg.cholesky(b)), -2, -1), a),
                "SciPy": lambda: one_by_one(scipy.linalg.eigh, a, b)})


def small_calls(count: int) -> Job:
    a, b = indefinite(6, count), definite(6, count)
    return Job(lambda: one_by_one(densesi.eigh, a, b), {"SciPy": lambda: one_by_one(scipy.linalg.eigh, a, b)})


def parts(order: int) -> Job:
    part = RANDOM.permutation(order) % 4
    a, b = (definite(order) * (part[:, None] == part) for _ in range(2))
    return Job(lambda: densesi.eigh(a, b), dsygvd(a, b))


def window(order: int) -> Job:
    a, b = indefinite(order), definite(order)
    values, middle, reach = densesi.eigvalsh(a, b), order // 2, order // 200 + 1
    ends = [values[k:k + 2].mean() for k in (middle - reach, middle + reach)]
    return Job(lambda: densesi.eigh(a, b, subset_by_value=ends),
               {"dsygvx": lambda: scipy.linalg.eigh(a, b, subset_by_value=ends)})


JOBS: list[tuple[str, int, Callable[[int], Job]]] = [
    ("A new A with a prepared B, n = {}", 1500, prepared),
    ("The same with overlap_tol, n = {}", 1500, prepared_overlap),
    ("A stack of {} of order 4", 20000, functools.partial(stack, 4)),
    ("A stack of {} of order 16", 4000, functools.partial(stack, 16)),
    ("A stack of {} of order 64", 400, functools.partial(stack, 64)),
    ("{} calls of order 6", 2000, small_calls),
    ("Four uncoupled parts, n = {}", 2800, parts),
    ("1% from the middle of the spectrum, n = {}", 2800, window),
]


def race(job: Job, rounds: int) -> str:
    """The best time of each side, in turns, against the fastest peer."""
    sides = {"densesi": job.ours, **job.peers}
    best, expected = dict.fromkeys(sides, np.inf), job.ours()[0]
    for _ in range(rounds):
        for name, side in sides.items():
            start = time.perf_counter()
            values = side()[0]
            best[name] = min(best[name], time.perf_counter() - start)
            if not np.allclose(values, expected, rtol=1e-6):
                raise SystemExit(f"{name} has other eigenvalues")
    peer = min(job.peers, key=best.__getitem__)
    return f"{best['densesi']:8.3f} s {best['densesi'] / best[peer]:6.2f} of {peer}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=4, help="runs of each side, of which the best counts")
    parser.add_argument("--shrink", type=int, default=1, help="divides the orders of large jobs, and the counts")
    options = parser.parse_args()
    for title, size, make in JOBS:
        size = max(8, size // options.shrink)
        print(f"{title.format(size):46}{race(make(size), max(1, options.rounds))}", flush=True)


if __name__ == "__main__":
    main()
