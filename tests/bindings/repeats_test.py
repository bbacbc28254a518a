"""The ways that spare work on repeated jobs give the answers of the plain call."""
import concurrent.futures
import itertools
import pickle
import unittest
import warnings

import densesi
import numpy as np
from numpy.testing import assert_allclose
from pencils import DTYPES

KINDS = "definite", "singular", "indefinite", "noisy"


def pencil(random, order, dtype, kind):
    """A is definite, so that any B will do."""
    def gaussian():
        x = random.standard_normal((order, order))
        return x + 1j * random.standard_normal((order, order)) if dtype == np.complex128 else x

    def with_spectrum(values):
        q = np.linalg.qr(gaussian())[0]
        m = q * values @ q.conj().T
        return (m + m.conj().T) / 2

    masses = random.uniform(1, 5, order)
    masses[:2] = {"definite": 1, "singular": 0, "indefinite": -1, "noisy": (1e-9, -1e-9)}[kind]
    return with_spectrum(random.uniform(1, 9, order)), with_spectrum(masses)


class Stacks(unittest.TestCase):
    def test_each_member_has_the_answer_of_its_own_call(self):
        random = np.random.default_rng(1)
        choices = [{}, {"lower": True}, {"lower": False}, {"subset_by_index": (1, 2)}, {"subset_by_index": (-2, -1)},
                   {"overlap_tol": 1e-6}, {"rank_tol": 1e-6}, {"input_error": 1e-8}]
        for dtype, options in itertools.product(DTYPES, choices):
            a, b = np.array([pencil(random, 7, dtype, kind) for kind in KINDS * 3]).swapaxes(0, 1)
            if "lower" in options:
                a = (np.tril if options["lower"] else np.triu)(a)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                values, vectors = densesi.eigh(a, b, pad=True, **options)
                singles = [densesi.eigh(*pair, pad=True, **options) for pair in zip(a, b)]
            assert_allclose(values, [each[0] for each in singles], rtol=1e-6)
            assert_allclose(vectors[::4], [each[1] for each in singles[::4]], atol=1e-10)
            assert_allclose(np.isnan(values), abs(vectors).sum(axis=1) == 0)

    def test_stacks_broadcast_in_any_storage_and_beyond_one_batch(self):
        random = np.random.default_rng(2)
        a, b = np.array([pencil(random, 40, DTYPES[-1], "definite") for _ in range(10)]).swapaxes(0, 1)
        values = densesi.eigvalsh(np.asfortranarray(a)[:, None], b[::-1])
        assert_allclose(values, [[densesi.eigvalsh(one, other) for other in b[::-1]] for one in a], rtol=1e-13)
        assert_allclose(densesi.eigvalsh(a[0], b[::-1]), values[0], rtol=1e-13)
        single = densesi.eigh(a.real.astype(np.float32))
        self.assertEqual([part.dtype for part in single], [np.float32] * 2)
        assert_allclose(single[0], np.linalg.eigvalsh(a.real), rtol=1e-5)


class Prepared(unittest.TestCase):
    def test_each_new_a_has_the_answer_of_the_plain_call(self):
        random = np.random.default_rng(3)
        choices = [{}, {"overlap_tol": 1e-6}, {"overlap_tol": 2}, {"input_error": 1e-8}]
        for dtype, kind, options in itertools.product(DTYPES, KINDS, choices):
            b = pencil(random, 90, dtype, kind)[1]
            prepared = densesi.prepare(given := b.copy(), **options)
            given[:] = 0
            for more in {}, {"subset_by_index": (0, 3)}, {"overlap_tol": 3}, {}:
                a = pencil(random, 90, dtype, kind)[0] * np.outer(*[random.uniform(1, 9, 90)] * 2)
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    for mine, plain in zip(prepared.eigh(a, **more), densesi.eigh(a, b, **{**options, **more})):
                        assert_allclose(mine, plain, rtol=1e-10, atol=1e-12)

    def test_threads_share_it_and_it_can_be_pickled(self):
        random = np.random.default_rng(4)
        a, b = pencil(random, 100, DTYPES[-1], "noisy")
        prepared, expected = densesi.prepare(b, overlap_tol=1e-6), densesi.eigvalsh(a, b, overlap_tol=1e-6)
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            for k, values in enumerate(pool.map(lambda k: prepared.eigvalsh(a + k * b), range(12))):
                assert_allclose(values, expected + k)
        assert_allclose(pickle.loads(pickle.dumps(prepared)).eigvalsh(a), expected)
