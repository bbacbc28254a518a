"""A modal analysis from Python."""
import gzip
import itertools
import tempfile
import unittest
from pathlib import Path

import densesi
import numpy as np
import scipy.linalg
from numpy.testing import assert_allclose
from pencils import DTYPES, HAS_CORES, benign, chain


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


@unittest.skipUnless(HAS_CORES, "they are part of the core")
class FilesAndMasses(unittest.TestCase):
    def write(self, name, text):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        path = Path(folder.name, name)
        path.write_bytes(gzip.compress(text.encode()) if name.endswith(".gz") else text.encode())
        return path

    def test_files_are_read_with_their_labels_and_digits(self):
        table = densesi.read(self.write("k.csv.gz", ",u,w\nu,2.12345,1-2i\nw,1+2i,3\n"))
        assert_allclose(table.matrix, [[2.12345, 1 - 2j], [1 + 2j, 3]])
        self.assertEqual(table.labels, ["u", "w"])
        rounded = densesi.read(self.write("k", "".join(f"{k} {k} {k / 7:.6g}\n" for k in range(1, 7))))
        self.assertEqual((rounded.labels, rounded.input_error, rounded.matrix.dtype), (None, 5e-6, np.float64))
        self.assertRaisesRegex(densesi.Error, "k:2: 'x' is not a number", densesi.read,
                               self.write("k", "1 1 2.5\n2 2 x\n3 3 1.5\n4 4 0.5\n"))
        self.assertRaisesRegex(densesi.Error, "cannot open", densesi.read, "no such file")

    def test_a_pencil_has_the_unknowns_of_both_matrices(self):
        path = self.write("f.pch", "DMIG,KAA,0,6,2,0\nDMIG,KAA,7,1,,7,1,4.\nDMIG,KAA,7,6,,7,6,5.\n"
                                   "DMIG,MAA,0,6,2,0\nDMIG,MAA,7,1,,7,1,2.\n")
        k, m = densesi.read_pencil(path)
        self.assertEqual(m.labels, [(7, 1), (7, 6)])
        assert_allclose(densesi.eigvalsh(k.matrix, m.matrix), [2])
        self.assertEqual(densesi.read(f"{path}:MAA").labels, [(7, 1)])

    def test_effective_masses_do_not_depend_on_the_scale_of_the_modes(self):
        for dtype in DTYPES:
            a, b = benign(12, dtype)
            v, r = scipy.linalg.eigh(a, b)[1], np.random.default_rng(3).standard_normal((12, 2))
            found = densesi.participation(3 * v, b, r)
            assert_allclose(found.factors, v.conj().T @ b @ r / 3)
            assert_allclose(found.effective_masses, abs(v.conj().T @ b @ r) ** 2)
            assert_allclose(found.mass_fractions[-1], [1, 1])
            self.assertEqual(found.factors.dtype, dtype)
        self.assertRaisesRegex(densesi.Error, "directions needs a row", densesi.participation, v, b, r.T)
        self.assertRaisesRegex(densesi.Error, "has no mass", densesi.participation, 0 * v, b, r)

    def test_equal_modes_are_turned_to_the_directions(self):
        random = np.random.default_rng(4)
        for dtype in DTYPES:
            q = np.linalg.qr(benign(9, dtype)[0])[0]
            a, r = q * [1, 2, 2, 2, 2, 3, 4, 4, 5] @ q.conj().T, random.standard_normal((9, 3))
            w, v, results = densesi.eigh(a, lower=True, full_output=True)
            found = densesi.participation(v, None, r, values=w, value_errors=results.value_errors)
            for cluster in slice(1, 5), slice(6, 8):
                triangle = np.linalg.qr(q[:, cluster].conj().T @ r, "complete")[1]
                assert_allclose(found.effective_masses[cluster], abs(triangle) ** 2, atol=1e-12)
            assert_allclose(a @ found.modes, found.modes * w, atol=1e-13)
            assert_allclose(found.modes.conj().T @ found.modes, np.eye(9), atol=1e-13)
