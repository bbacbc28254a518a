"""densesi.eigh() against SciPy, and on what SciPy refuses."""
import itertools
import tracemalloc
import unittest
from typing import Any
from unittest import mock

import densesi
import numpy as np
import scipy.linalg
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal, assert_array_less
from petsc4py import PETSc
from slepc4py import SLEPc

COMPLEX_BUILD = np.dtype(PETSc.ScalarType).kind == "c"
DTYPES = [np.float64, np.complex128] if COMPLEX_BUILD else [np.float64]


def benign(order: int, dtype: Any = np.float64) -> tuple[Any, Any]:
    """An indefinite A and a well-conditioned B."""
    random = np.random.default_rng(order)
    x, y = random.standard_normal((2, order, order))
    if np.dtype(dtype).kind == "c":
        x, y = x + 1j * y, y + 1j * random.standard_normal((order, order))
    return (x + x.conj().T).astype(dtype), (y @ y.conj().T / order + np.eye(order)).astype(dtype)


def chain() -> tuple[Any, Any, Any]:
    """Springs with a mass on every second of 41 nodes, as integers, and the 20 finite eigenvalues."""
    stiffness = 2 * np.eye(41, dtype=int) - np.eye(41, k=1, dtype=int) - np.eye(41, k=-1, dtype=int)
    return stiffness, np.diag(np.arange(41) % 2), 1 - np.cos(np.arange(1, 21) * np.pi / 21)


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

    def test_order_zero_has_no_pairs(self) -> None:
        self.assertEqual([x.shape for x in densesi.eigh(np.empty((0, 0)))], [(0,), (0, 0)])

    def test_subsets(self) -> None:
        a, b = benign(30, DTYPES[-1])
        subsets: list[dict[str, Any]] = [{"subset_by_index": ends} for ends in ([0, 0], [0, 4], [7, 9], [25, 29])]
        subsets += [{"subset_by_value": ends} for ends in ([-np.inf, 0], [-1, 2], [1, np.inf], [900, 901])]
        for subset in subsets:
            with self.subTest(**subset):
                self.assert_as_scipy(densesi.eigh(a, b, **subset), a, b, **subset)
                assert_array_equal(densesi.eigh(a, b, eigvals_only=True, **subset), densesi.eigh(a, b, **subset)[0])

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

    def test_contiguous_arrays_are_not_copied(self) -> None:
        for store in np.ascontiguousarray, np.asfortranarray:
            a, b = (store(np.diag(np.arange(1, 801)), dtype=PETSc.ScalarType) for _ in range(2))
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

    def test_options_with_the_prefix_apply(self) -> None:
        options = PETSc.Options("eigh_")
        options["eps_densesi_shift"] = -3
        self.addCleanup(options.delValue, "eps_densesi_shift")
        self.assertEqual(densesi.eigh(*chain()[:2], full_output=True)[2].shift, -3)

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
        self.assertIsInstance(caught.exception, ValueError)
        self.assertIsInstance(caught.exception, np.linalg.LinAlgError)

    def test_the_solver_locates_bad_entries_in_any_storage(self) -> None:
        a, b = benign(4, PETSc.ScalarType)
        spoilt = b.copy()
        spoilt[3, 1] = np.nan
        stores: list[Any] = [np.ascontiguousarray, np.asfortranarray, scipy.sparse.csr_matrix]
        for store in stores:
            self.assert_refused("^B is not finite .NaN in row 3, column 1", "b", store(a), store(spoilt))
            self.assert_refused("^A is not (symmetric|Hermitian).*lower triangle", "a", store(np.tril(a)), store(b))
        self.assert_refused("semidefinite", "b", a, np.diag([1, 1, -1, -1]))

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
        self.assert_refused("type=1", None, a, b, type=2)

    def test_a_pair_that_fails_is_an_exception(self) -> None:
        class Failing(SLEPc.EPS):  # type: ignore[misc]
            def getConvergedReason(self) -> Any:
                return self.ConvergedReason.DIVERGED_BREAKDOWN

        with mock.patch.object(SLEPc, "EPS", Failing):
            self.assert_refused("pairs failed the check", None, *benign(3))

    @unittest.skipIf(COMPLEX_BUILD, "a complex build solves them")
    def test_a_real_build_drops_no_imaginary_part(self) -> None:
        a, b = benign(4, np.complex128)
        self.assert_refused("b is complex", "b", a.real, b)
        self.assert_refused("a is complex", "a", scipy.sparse.csr_matrix(a))
        values, vectors = densesi.eigh(a.real + 0j)
        assert_allclose(values, scipy.linalg.eigvalsh(a.real))
        self.assertEqual(vectors.dtype, np.complex128)
