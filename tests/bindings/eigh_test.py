"""densesi.eigh() against SciPy, and on what SciPy refuses."""
import itertools
import pickle
import tracemalloc
import unittest
import warnings
from typing import Any
from unittest import mock

import densesi
import numpy as np
import scipy.linalg
import scipy.sparse
from densesi import _routes, _subsets
from densesi._problem import Problem
from numpy.testing import assert_allclose, assert_array_equal, assert_array_less
from pencils import DTYPES, HAS_CORES, benign, chain


class AsSciPy(unittest.TestCase):
    def assert_as_scipy(self, found: tuple[Any, Any], a: Any, b: Any, tolerance: float = 1e-12, **options: Any) -> None:
        values, vectors = found
        expected = scipy.linalg.eigh(a, b, **options)
        self.assertEqual([(x.dtype, x.shape) for x in found], [(x.dtype, x.shape) for x in expected])
        assert_allclose(values, expected[0], rtol=tolerance, atol=tolerance)
        overlaps = expected[1].conj().T @ (vectors if b is None else b @ vectors)
        assert_allclose(abs(overlaps), np.eye(len(values)), atol=100 * tolerance)

    def test_every_storage_gives_scipys_pairs_and_stays_unchanged(self) -> None:
        def strided(matrix: Any) -> Any:
            return np.repeat(matrix, 2, axis=1)[:, ::2]

        def read_only(matrix: Any) -> Any:
            return np.broadcast_to(matrix, matrix.shape)

        stores: list[Any] = [np.ascontiguousarray, np.asfortranarray, strided, read_only, np.ndarray.tolist,
                             scipy.sparse.csr_matrix, scipy.sparse.csc_matrix, scipy.sparse.coo_matrix]
        for dtype_a, dtype_b, store_a, store_b in itertools.product(DTYPES, DTYPES, stores, stores):
            with self.subTest(a=(dtype_a, store_a), b=(dtype_b, store_b)):
                a, b = benign(7, dtype_a)[0], benign(7, dtype_b)[1]
                given = store_a(a.copy()), store_b(b.copy())
                self.assert_as_scipy(densesi.eigh(*given), a, b)
                for after, before in zip(given, (a, b)):
                    assert_array_equal(after.toarray() if scipy.sparse.issparse(after) else after, before)

    def test_orders_from_one_up_with_and_without_b(self) -> None:
        for order, dtype in itertools.product([1, 2, 3, 40, 300], DTYPES):
            a, b = benign(order, dtype)
            self.assert_as_scipy(densesi.eigh(a, b), a, b, 1e-11)
            self.assert_as_scipy(densesi.eigh(a), a, None, 1e-11)

    def test_a_small_plain_call_gives_the_very_numbers_of_the_general_one(self) -> None:
        stores: list[Any] = [np.ascontiguousarray, np.asfortranarray]
        for dtype, store_a, store_b in itertools.product(DTYPES, stores, stores):
            a, factor = benign(5, dtype)
            a, b = store_a(a), store_b(factor[:, :3] @ factor[:3])
            for plain, general in zip(densesi.eigh(a, b), densesi.eigh(a, b, full_output=True)[:2]):
                assert_array_equal(plain, general)

    def test_order_zero_has_no_pairs(self) -> None:
        self.assertEqual([x.shape for x in densesi.eigh(np.empty((0, 0)))], [(0,), (0, 0)])

    def test_subsets(self) -> None:
        a, b = benign(30, DTYPES[-1])
        subsets: list[dict[str, Any]] = [{"subset_by_index": ends} for ends in ([0, 0], [0, 4], [7, 9], [25, 29])]
        subsets += [{"subset_by_value": ends} for ends in ([-np.inf, 0], [-1, 2], [1, np.inf], [900, 901])]
        for subset in subsets:
            with self.subTest(**subset):
                self.assert_as_scipy(densesi.eigh(a, b, **subset), a, b, **subset)
                assert_allclose(densesi.eigvalsh(a, b, **subset), scipy.linalg.eigvalsh(a, b, **subset), atol=1e-12)

    def test_a_range_of_values_is_open_below_and_closed_above(self) -> None:
        a, b = benign(5)
        values = densesi.eigh(a, b, eigvals_only=True)
        assert_array_equal(densesi.eigh(a, b, eigvals_only=True, subset_by_value=values[[1, 3]]), values[2:4])

    def test_single_precision_stays_single_and_counts_as_input_error(self) -> None:
        for dtype in [np.float32, np.complex64][:len(DTYPES)]:
            a, b = benign(12, dtype)
            values, vectors, results = densesi.eigh(a, b, full_output=True)
            self.assert_as_scipy((values, vectors), a, b, 1e-5)
            self.assertTrue(np.all((1e-8 < results.value_errors) & (results.value_errors < 1e-4)))
            self.assertEqual(densesi.eigh(a, b.astype(DTYPES[-1]), eigvals_only=True).dtype, np.float64)

    def test_one_triangle_is_read_on_request(self) -> None:
        a, b = benign(6, DTYPES[-1])
        for store in np.asarray, scipy.sparse.csr_matrix:
            self.assert_as_scipy(densesi.eigh(store(np.tril(a)), store(np.tril(b)), lower=True), a, b)
            self.assert_as_scipy(densesi.eigh(store(np.triu(a) + np.tril(b, -1)), store(b), lower=False), a, b)

    def test_duplicate_and_unsorted_sparse_entries_add_up(self) -> None:
        a = scipy.sparse.csr_matrix(([1.0, 1, 1, 2, 1], [1, 0, 0, 1, 0], [0, 3, 5]))
        assert_allclose(densesi.eigh(a, eigvals_only=True), [1, 3])
        assert_array_equal(a.indices, [1, 0, 0, 1, 0])

    def test_products_are_types_two_and_three(self) -> None:
        for kind, dtype, subset in itertools.product([2, 3], DTYPES, [None, (8, 11)]):
            a, b = benign(12, dtype)
            values, vectors = densesi.eigh(a, b, type=kind, subset_by_index=subset)
            expected = scipy.linalg.eigh(a, b, type=kind, subset_by_index=subset)
            assert_allclose(values, expected[0], atol=1e-12)
            assert_allclose(abs(vectors), abs(expected[1]), atol=1e-12)
            assert_allclose((a @ b if kind == 2 else b @ a) @ vectors, vectors * values, atol=1e-12)
        self.assertEqual(densesi.eigh(a, b, type=2, subset_by_value=(900, 901))[1].shape, (12, 0))

    def test_the_old_keywords_warn_and_work(self) -> None:
        a, b = benign(5)
        with self.assertWarnsRegex(DeprecationWarning, "turbo"):
            self.assert_as_scipy(densesi.eigh(a, b, turbo=True), a, b)
        with self.assertWarnsRegex(DeprecationWarning, "eigvals"):
            self.assert_as_scipy(densesi.eigh(a, b, eigvals=(1, 2)), a, b, subset_by_index=(1, 2))

    def test_stacks_broadcast(self) -> None:
        a, b = benign(4, DTYPES[-1])
        stack_a, stack_b = np.array([[a], [a @ a]]), np.array([b, 2 * b, b @ b])
        values, vectors, results = densesi.eigh(stack_a, stack_b, full_output=True)
        self.assertEqual((values.shape, vectors.shape, np.asarray(results).shape), ((2, 3, 4), (2, 3, 4, 4), (2, 3)))
        for i, j in np.ndindex(2, 3):
            self.assert_as_scipy((values[i, j], vectors[i, j]), stack_a[i, 0], stack_b[j])
        assert_allclose(densesi.eigvalsh(a, stack_b, subset_by_index=(-1, -1)), values[0, :, 3:])
        self.assertEqual(densesi.eigh(np.empty((0, 4, 4)), b, subset_by_index=(0, 1))[1].shape, (0, 4, 2))

    def test_cancellation_in_single_precision_is_no_asymmetry(self) -> None:
        x = np.random.default_rng(1).standard_normal((100, 100))
        stiffness = (x @ x.T).astype(np.float32)
        lowest, modes = scipy.linalg.eigh(stiffness, subset_by_index=(0, 3))
        projected = modes.T @ stiffness @ modes
        projected[1, 0] += 1e-3 * np.sqrt(lowest[0] * lowest[1])  # no less than that, whatever the BLAS
        for store in np.asarray, scipy.sparse.csr_matrix:
            assert_allclose(densesi.eigvalsh(store(projected)), lowest, atol=1e-3)
        projected[1, 0] += 0.1 * lowest[1]
        for refused in projected, np.tril(np.eye(3, dtype=np.float32) + 1e-3):
            self.assertRaisesRegex(densesi.Error, "^A is not", densesi.eigh, refused)

    @unittest.skipUnless(HAS_CORES, "the plugin reads only Fortran order in place")
    def test_contiguous_arrays_are_not_copied(self) -> None:
        for store, dtype in itertools.product([np.ascontiguousarray, np.asfortranarray], DTYPES):
            a, b = (store(np.diag(np.arange(1, 801)), dtype=dtype) for _ in range(2))
            b[2:] = 0
            tracemalloc.start()
            densesi.eigh(a, b)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            self.assertLess(peak, a.nbytes * 0.75)


class BeyondSciPy(unittest.TestCase):
    def test_a_singular_b_leaves_the_finite_pairs(self) -> None:
        a, b, expected = chain()
        values, vectors, results = densesi.eigh(a, b, full_output=True)
        assert_allclose(values, expected, rtol=1e-12)
        assert_allclose(a @ vectors, b @ vectors * values, atol=1e-13)
        assert_allclose(vectors.T @ b @ vectors, np.eye(20), atol=1e-13)
        self.assertEqual((results.counts, results.rank, results.turn), ((20, 21, 0), 20, ""))
        assert_array_less(abs(values - expected), results.value_errors + 1e-15)  # the closed form is rounded too
        assert_array_less(results.value_errors, 1e-12)
        self.assertEqual((results.count_confirmed, "confirmed" in results.count_check), (True, True))
        infinite = results.infinite_eigenvectors
        self.assertEqual((vectors.dtype, infinite.dtype), (np.float64, np.float64))
        assert_allclose(infinite.T @ infinite, np.eye(21), atol=1e-13)
        assert_allclose(b @ infinite, 0, atol=1e-13)

    def test_results_follow_a_subset(self) -> None:
        a, b, expected = chain()
        _, results = densesi.eigh(a, b, subset_by_index=(2, 4), eigvals_only=True, full_output=True)
        alpha, beta = results.alpha_beta
        assert_allclose(alpha[:3] / beta[:3], expected[2:5])
        assert_array_equal([alpha[3:], beta[3:]], [[1] * 21, [0] * 21])
        self.assertEqual((len(results.value_errors), len(results.backward_errors)), (3, 3))

    def test_every_range_of_indices_is_a_slice_of_the_whole(self) -> None:
        a, b = benign(6)
        for mass, infinite in itertools.product([b, b[:, :4] @ b[:4], np.diag([1, 0, 2, 0, 3, 0])], [False, True]):
            whole = densesi.eigvalsh(a, mass, include_infinite=infinite)
            count = len(whole)
            for first, last in itertools.combinations_with_replacement(range(count), 2):
                for ends in (first, last), (first, last - count), (first - count, last - count):
                    assert_allclose(densesi.eigvalsh(a, mass, subset_by_index=ends, include_infinite=infinite),
                                    whole[first:last + 1], rtol=1e-10)
        self.assertEqual(count, 6)

    def test_the_highest_few_are_asked_for_as_such(self) -> None:
        a, b = benign(100)
        for ends in (95, 99), (-5, -1):
            spectrum, _ = _subsets.solve_for(Problem(a, b, 0, None), _subsets.Subset(ends), False, a.dtype)
            self.assertEqual(len(spectrum.values), 5 if HAS_CORES or ends[0] < 0 else 100)
            values = densesi.eigvalsh(a, b, subset_by_index=ends)
            assert_allclose(values, scipy.linalg.eigvalsh(a, b)[95:])

    def test_adjacent_ranges_neither_share_nor_lose_a_value(self) -> None:
        random = np.random.default_rng(2)
        for order, dtype in itertools.product(range(4, 60, 5), [np.float32, np.float64]):
            basis = np.linalg.qr(random.standard_normal((order, order)))[0]
            a = (basis * random.integers(-3, 4, order)) @ basis.T  # each eigenvalue lies on an end
            a, ends = (a + a.T).astype(dtype), [-np.inf, -4, -2, 0, 2, 6, np.inf]
            parts = [densesi.eigvalsh(a, subset_by_value=pair) for pair in zip(ends, ends[1:])]
            assert_allclose(np.concatenate(parts), scipy.linalg.eigvalsh(a), atol=1e-4)
            for part, low, high in zip(parts, ends, ends[1:]):
                self.assertTrue(np.all((low < part) & (part <= high)))

    def test_infinite_values_come_last_and_the_strongest_direction_last_of_all(self) -> None:
        a, b = np.diag([4, 7, 5, 6, 0]), np.diag([2, 0, 0, 1, 0])
        values, vectors, results = densesi.eigh(a, b, include_infinite=True, full_output=True)
        assert_allclose(values, [2, 6, np.inf, np.inf])
        assert_array_equal(abs(vectors).argmax(axis=0), [0, 3, 2, 1])
        assert_allclose(results.backward_errors, np.zeros(4), atol=1e-14)
        assert_array_equal(np.isinf(results.value_errors), np.isinf(values))
        assert_allclose(abs(densesi.eigh(a, b, include_infinite=True, subset_by_index=(-1, -1))[1]), np.eye(5)[:, 1:2])
        for ends, expected in ((3, np.inf), values[1:]), ((3, 1e300), values[1:2]):
            assert_allclose(densesi.eigvalsh(a, b, include_infinite=True, subset_by_value=ends), expected)

    def test_rank_tol_drops_a_small_mass(self) -> None:
        a, b = chain()[0][:3, :3], np.diag([1, 1e-9, 1])
        self.assertEqual(len(densesi.eigvalsh(a, b)), 3)
        assert_allclose(densesi.eigvalsh(a, b, rank_tol=1e-6), [1, 2], rtol=1e-8)

    @unittest.skipUnless(HAS_CORES, "the plugin prints that")
    def test_a_rank_tol_that_cuts_most_of_b_warns(self) -> None:
        with self.assertWarnsRegex(RuntimeWarning, "^rank_tol = 0.1 cuts most of B"):
            assert_allclose(densesi.eigvalsh(np.eye(4), np.diag([1, 0.01, 0.01, 0.01]), rank_tol=0.1), [1])

    def test_a_value_that_cannot_be_placed_warns_and_a_rigid_mode_does_not(self) -> None:
        a, b = np.array([[1, 0, 0, 0], [0, 2, 0, 0], [0, 0, 1e6, 1e6], [0, 0, 1e6, 1e6 + 3]]), np.eye(4)
        with self.assertWarnsRegex(RuntimeWarning, r"^1 of the 4 eigenvalues is undetermined.*w\[1\]") as caught:
            results = densesi.eigh(a, b, input_error=1e-6, full_output=True)[2]
        self.assertEqual((caught.filename, list(results.determined)), (__file__, [True, False, True, True]))
        with self.assertWarnsRegex(RuntimeWarning, "^The indices count past 1 undetermined"):
            densesi.eigh(scipy.linalg.block_diag(a, np.diag([7, 8, 9])), input_error=1e-6, subset_by_index=(2, 2))
        with self.assertWarnsRegex(RuntimeWarning, "^The indices count past 1 undetermined"):
            densesi.eigh(a, b, input_error=1e-6, subset_by_index=(-4, -4))
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            densesi.eigh(a, b, input_error=1e-6, subset_by_index=(0, 0))
            densesi.eigh(np.kron(np.eye(3), [[0.1, -0.1], [-0.1, 0.1]]), input_error=1e-6)
            densesi.eigh(benign(6)[1], benign(6)[1])

    def test_a_block_iteration_finds_no_value_below_the_spectrum_as_its_basis_collapses(self) -> None:
        levels = np.append(-500.0, np.arange(1, 30))
        for seed in range(12):
            block = np.eye(30, 3) + 0.1 * np.random.default_rng(seed).standard_normal((30, 3))
            basis = block
            for _ in range(36):
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    values, vectors = densesi.eigh(basis.T * levels @ basis, basis.T @ basis, subset_by_index=(0, 2))
                assert_array_less(levels[:3] - 1e-4, values)
                previous, block = block, basis @ vectors
                steps = (levels[:, None] - values) * block / np.sqrt(1 + abs(levels[:, None] - values))
                basis = np.hstack([block, steps / np.linalg.norm(steps, axis=0), previous])
            assert_allclose(values, levels[:3], atol=1e-6)

    @unittest.skipUnless(HAS_CORES, "the plugin warns on standard error")
    def test_an_overlap_whose_rows_have_cancelled_is_told_of_overlap_tol(self) -> None:
        overlap = scipy.linalg.block_diag(1, [[1e-10, 3e-10], [3e-10, 1e-10]])
        solved, refused = np.diag([2, 1e-10, 1e-10]) - overlap, np.diag([2, 1e-10, -1e-10])
        with self.assertWarnsRegex(RuntimeWarning, "set overlap_tol = 1e-06"):
            densesi.eigh(solved, overlap)
        with self.assertRaisesRegex(densesi.Error, "set overlap_tol=1e-06"):
            densesi.eigh(refused, overlap)
        assert_allclose(densesi.eigvalsh(refused, overlap, overlap_tol=1e-6), [2])

    def test_single_precision_values_lie_in_the_range_once_they_are_rounded(self) -> None:
        a, b = np.diag(np.float32([1, 2])), np.diag(np.float32([3, 3]))
        for end in densesi.eigvalsh(a, b).astype(float):
            for cut in np.nextafter(end, 0), end:
                parts = [densesi.eigvalsh(a, b, subset_by_value=ends) for ends in ((0, cut), (cut, 1))]
                below = int(end > 0.5) + int(cut == end)
                self.assertEqual([len(part) for part in parts], [below, 2 - below])

    def test_results_tell_what_was_projected_out(self) -> None:
        results = densesi.eigh(np.ones((2, 2)), [[1, 1], [1, 1 - 1e-7]], full_output=True)[2]
        assert_allclose(results.projection, (1, 5e-8), rtol=1e-5)

    def test_pad_fills_a_stack_with_nan_and_zeros(self) -> None:
        a, b = np.diag([1, 2, 3]), np.array([np.eye(3), np.diag([1, 0, 1]), np.diag([1e-9, 1e-9, 1])])
        values, vectors, results = densesi.eigh(a, b, overlap_tol=1e-6, pad=True, full_output=True)
        assert_allclose(values, [[1, 2, 3], [1, 3, np.nan], [3, np.nan, np.nan]])
        assert_allclose(vectors[1], [[1, 0, 0], [0, 0, 0], [0, 1, 0]])
        assert_array_equal([np.isnan(each.value_errors) for each in np.asarray(results)], np.isnan(values))
        assert_allclose(densesi.eigvalsh(a, b[1], pad=True, subset_by_index=(1, 2)), [3, np.nan])
        assert_allclose(densesi.eigvalsh(a, b[1], pad=True, subset_by_index=(-3, -2)), [1, np.nan])
        assert_allclose(densesi.eigvalsh(a, b[1], pad=True, subset_by_value=(2, 9)), [3, np.nan, np.nan])
        assert_allclose(densesi.eigvalsh(a, np.diag([1, 0, 0]), pad=True, include_infinite=True), [1, np.inf, np.inf])

    def test_a_cut_that_leaves_a_stack_or_a_range_short_only_warns(self) -> None:
        a, b = np.ones((2, 2)), np.array([[1, 1], [1, 1 - 1e-7]])
        with self.assertWarnsRegex(RuntimeWarning, "only 1 of the 2 eigenvalues"):
            assert_allclose(densesi.eigvalsh(a, b, subset_by_index=(0, 1)), [1, np.nan], rtol=1e-6)
        with self.assertWarnsRegex(RuntimeWarning, r"has 1 eigenvalues and that at \(1,\) has 2"):
            assert_allclose(densesi.eigvalsh(a, [b, np.eye(2)]), [[1, np.nan], [0, 2]], rtol=1e-6, atol=1e-15)

    def test_a_low_rank_in_single_precision_is_no_cut_to_warn_of(self) -> None:
        factor = np.random.default_rng(0).standard_normal((20, 4))
        for x, a in itertools.product([factor, factor.round()], [np.eye(20), None]):
            a, b = (m.astype(np.float32) for m in (x * [1, 2, 3, 4] @ x.T if a is None else a, x @ x.T))
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                self.assertEqual(len(densesi.eigvalsh(a, b)), 4)

    def test_results_pickle_before_and_after_they_are_read_and_print(self) -> None:
        a, b, _ = chain()
        results = densesi.eigh(a, b, subset_by_index=(0, 1), full_output=True)[2]
        for _ in range(2):
            results = pickle.loads(pickle.dumps(results))
            self.assertIsInstance(results, densesi.Results)
            self.assertEqual((results.counts, results.infinite_eigenvectors.shape), ((20, 21, 0), (41, 21)))
        self.assertRegex(repr(results), r"^Results\(counts=Counts\(finite=20, .*rank=20, .*backend='lapack'\)$")
        for name in dir(densesi.Results):
            self.assertTrue(name.startswith("_") or hasattr(results, name), name)

    def test_infinite_eigenvectors_belong_to_b_and_not_its_transpose(self) -> None:
        a, factor = benign(6, DTYPES[-1])
        b = factor[:, :4] @ factor[:, :4].conj().T
        infinite = densesi.eigh(a, b, full_output=True)[2].infinite_eigenvectors
        assert_allclose(b @ infinite, np.zeros((6, 2)), atol=1e-13)

    def test_supports_on_rows_alone_are_not_read_as_columns(self) -> None:
        a, b = benign(5)
        a[0, 1:] = b[0] = 0
        values, vectors, results = densesi.eigh(a, b, full_output=True)
        assert_allclose(values, scipy.linalg.eigvalsh(a[1:, 1:], b[1:, 1:]))
        assert_allclose(a @ vectors, b @ vectors * values, atol=1e-12)
        self.assertIn("row", results.turn)


class Refusals(unittest.TestCase):
    def assert_refused(self, pattern: str, blamed: str | None, *matrices: Any, **options: Any) -> None:
        with self.assertRaisesRegex(densesi.Error, pattern) as caught:
            densesi.eigh(*matrices, **options)
        self.assertEqual(caught.exception.matrix, blamed)
        self.assertNotRegex(str(caught.exception), "-eps_|-st_|MAT[A-Z]|ranks")
        self.assertIsInstance(caught.exception, ValueError)
        self.assertIsInstance(caught.exception, np.linalg.LinAlgError)

    def test_the_solver_locates_bad_entries_in_any_storage(self) -> None:
        a, b = benign(4, DTYPES[-1])
        spoilt = b.copy()
        spoilt[3, 1] = np.nan
        stores: list[Any] = [np.ascontiguousarray, np.asfortranarray, scipy.sparse.csr_matrix]
        for store in stores:
            self.assert_refused("^B is not finite .NaN in row 3, column 1", "b", store(a), store(spoilt))
            self.assert_refused("^A is not .*lower triangle.*lower=True", "a", store(np.tril(a)), store(b))
            self.assert_refused("^B is not .*upper triangle.*lower=False", "b", store(a), store(np.triu(b)))
            self.assert_refused("^A is not .*lower=True.*scipy.linalg.eig", "a", store(a + np.eye(4, k=1)))
        self.assert_refused("semidefinite.*scipy.linalg.eig", "b", [[0, 1], [1, 0]], np.diag([1, -1]))

    def test_bad_arguments(self) -> None:
        a, b, _ = chain()
        self.assert_refused(r"square.*\(41, 40\)", "a", a[:, 1:])
        self.assert_refused(r"square.*\(41,\)", "b", a, b.diagonal())
        self.assert_refused(r"\(41, 41\) and b has \(2, 2\)", "b", a, np.eye(2))
        self.assert_refused("dtype", "a", [["1"]])
        self.assert_refused("masked", "b", a, np.ma.masked_equal(b, 1))  # type: ignore[no-untyped-call]
        self.assert_refused("Keep one", None, a, b, subset_by_index=(0, 1), subset_by_value=(0, 1))
        self.assert_refused("high < 41", None, a, b, subset_by_index=(-1, 1))
        self.assert_refused("only 20 finite", None, a, b, subset_by_index=(0, 20))
        self.assert_refused("low < high", None, a, b, subset_by_value=(0, np.nan))
        self.assert_refused("begins at -21, but there are only 20", None, a, b, subset_by_index=(-21, -1))
        self.assert_refused("only 20 finite", None, a, b, subset_by_index=(39, 40))
        self.assert_refused("type must be", None, a, b, type=4)
        self.assert_refused("type=2 needs a positive definite b .its rank is 20 of 41", "b", a, b, type=2)
        self.assert_refused("^A is not", "a", np.tril(a), a, type=3)
        self.assert_refused("rank_tol must be", None, a, b, rank_tol=1)
        self.assert_refused("input_error must be", None, a, b, input_error=np.nan)

    def test_a_stack_names_the_member_at_fault(self) -> None:
        a, b, _ = chain()
        self.assert_refused(r"not finite.*\(1,\) in the stack", "b", a, [b, b * np.nan])
        self.assert_refused(r"has 20 eigenvalues and that at \(1,\) has 41", None, a, [b, a])
        self.assert_refused("must broadcast", "b", [a, a], [b, b, b])

    def test_a_wanted_pair_that_fails_is_an_exception(self) -> None:
        def last_fails(*arguments: Any) -> Any:
            return _routes.solve(*arguments)._replace(standings=np.array([1, 1, 0]))

        with mock.patch.object(_subsets, "solve", last_fails):
            self.assert_refused("pairs failed the check.*2 passed", None, *benign(3), full_output=True)
            self.assertEqual(len(densesi.eigvalsh(*benign(3), subset_by_index=(0, -2))), 2)

    def test_a_problem_too_large_is_refused_before_it_is_made_dense(self) -> None:
        with self.assertRaisesRegex(MemoryError, "order 1000000 needs .* bytes.*eigsh"):
            densesi.eigh(scipy.sparse.identity(1000000))
