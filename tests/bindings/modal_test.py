"""A modal analysis from Python."""
import itertools
import unittest

import densesi
import numpy as np
import scipy.linalg
from numpy.testing import assert_allclose
from pencils import DTYPES, benign, chain


def free_chain(order):
    differences = np.diff(np.eye(order), axis=0)
    return differences.T @ differences


class AtAPoint(unittest.TestCase):
    def test_above_and_nearest_choose_from_the_whole_spectrum(self):
        random = np.random.default_rng(1)
        for dtype, order in itertools.product(DTYPES, (5, 40, 150)):
            a, b = benign(order, dtype)
            every = scipy.linalg.eigh(a, b, eigvals_only=True)
            for x, k in zip(random.uniform(1.2 * every[0], 1.2 * every[-1], 6), (1, 2, 3, 7, 30, 200)):
                nearest = np.sort(every[np.argsort(abs(every - x))[:k]])
                for name, wanted in ("above", every[every > x][:k]), ("nearest", nearest):
                    w, v = densesi.eigh(a, b, **{name: (x, k)})
                    assert_allclose(w, wanted, atol=1e-11)
                    assert_allclose(a @ v, b @ v * w, atol=1e-10)
                    assert_allclose(densesi.eigvalsh(a, b, **{name: (x, k)}), wanted, atol=1e-11)

    def test_above_passes_more_rigid_modes_than_it_first_asks_for(self):
        a = scipy.linalg.block_diag(*(k * free_chain(3) for k in range(1, 21)))
        q = np.linalg.qr(np.random.default_rng(2).standard_normal((60, 60)))[0]
        w, _, results = densesi.eigh(q.T @ a @ q, q.T @ q, above=(0, 2), lower=True, full_output=True)
        assert_allclose(w, [1, 2])
        self.assertEqual(len(results.value_errors), 2)

    def test_stacks_are_padded_and_bad_requests_refused(self):
        a, b, values = chain()
        w = densesi.eigvalsh([a, 2 * a], b, above=(values[-2] + 1e-9, 2), pad=True)
        assert_allclose(w, [[values[-1], np.nan], 2 * values[2 * values > values[-2]][:2]])
        for bad in {"above": 0}, {"nearest": (np.nan, 1)}, {"above": (0, 0)}, {"nearest": (0, 1.5)}:
            self.assertRaisesRegex(densesi.Error, "needs a finite number and a count", densesi.eigh, a, b, **bad)
        self.assertRaisesRegex(densesi.Error, "Both above and nearest", densesi.eigh, a, above=(0, 1), nearest=(0, 1))
