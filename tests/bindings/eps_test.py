"""Settings and Results on an EPS that the user made."""
import unittest
from typing import Any

import densesi
import numpy as np
from numpy.testing import assert_allclose
from petsc4py import PETSc
from slepc4py import SLEPc


def diagonal(entries: list[float]) -> Any:
    matrix = PETSc.Mat().createAIJ(len(entries), nnz=1)
    for i in range(*matrix.getOwnershipRange()):
        matrix[i, i] = entries[i]
    matrix.assemble()
    return matrix


class OwnEps(unittest.TestCase):
    def setUp(self) -> None:
        self.eps = SLEPc.EPS().create()
        self.addCleanup(self.eps.destroy)
        self.eps.setType("densesi")
        self.eps.setOperators(diagonal([3, 16, 5, 0]), diagonal([1, 2, 0, 0]))
        self.eps.setDimensions(2)

    def test_each_setting_reads_back(self) -> None:
        self.eps.getST().setType("densesi")
        settings = densesi.Settings(self.eps)
        for name, default, value in [("shift", None, -4), ("scaled_shift", None, -2), ("growth_max", 500, 70),
                                     ("refine", True, False), ("rank_tol", None, 1e-3), ("backend", "auto", "lapack"),
                                     ("st_backend", "auto", "lapack"), ("input_error", settings.input_error, 1e-9),
                                     ("check_count", True, False)]:
            with self.subTest(name):
                self.assertEqual(getattr(settings, name), default)
                for setting in value, default:
                    setattr(settings, name, setting)
                    self.assertEqual(getattr(densesi.Settings(self.eps), name), setting)

    def test_results_follow_the_order_of_the_eps(self) -> None:
        densesi.Settings(self.eps).shift = -4
        densesi.Settings(self.eps).input_error = 1e-9
        self.eps.solve()
        results = densesi.Results(self.eps)
        self.assertEqual(results.counts._asdict(), {"finite": 2, "infinite": 1, "common_null": 1})
        self.assertEqual((results.rank, results.discarded, results.shift, results.backend), (2, 0, -4, "lapack"))
        self.assertEqual((results.count_confirmed, "confirmed" in results.count_check), (True, True))
        assert_allclose(results.scaled_shift, -0.5, rtol=0.2)
        self.assertTrue(0.5 < results.growth < 500)
        assert_allclose(results.alpha_beta, [[8 / 65**0.5, 3 / 10**0.5, 1], [1 / 65**0.5, 1 / 10**0.5, 0]])
        self.assertTrue(3e-9 < results.value_errors[1] < results.value_errors[0] < 1e-7)
        assert_allclose(results.backward_errors, [0, 0], atol=1e-14)
        rows = slice(*self.eps.getOperators()[0].getOwnershipRange())
        assert_allclose(abs(results.infinite_eigenvectors), np.eye(4)[rows, 2:3], atol=1e-14)

    def test_the_stage_monitor_outlives_its_settings_and_can_be_removed(self) -> None:
        stages: list[str] = []
        densesi.Settings(self.eps).set_stage_monitor(stages.append)
        self.eps.solve()
        self.assertEqual(len(stages) > 3, PETSc.COMM_WORLD.rank == 0)
        stages.clear()
        densesi.Settings(self.eps).set_stage_monitor(None)
        densesi.Settings(self.eps).shift = -1
        self.eps.solve()
        self.assertEqual(stages, [])

    def test_a_failed_solve_blames_its_matrix(self) -> None:
        self.eps.setOperators(diagonal([1, np.inf]), diagonal([1, 1]))
        self.assertRaises(PETSc.Error, self.eps.solve)
        self.assertEqual(densesi.Results(self.eps).blamed_matrix, "a")

    def test_misuse_is_an_exception(self) -> None:
        settings, results = densesi.Settings(self.eps), densesi.Results(self.eps)
        self.assertRaisesRegex(densesi.Error, "^There is no result yet", getattr, results, "value_errors")
        self.assertRaisesRegex(densesi.Error, "^growth_max must be positive", setattr, settings, "growth_max", -1)
        self.assertRaisesRegex(densesi.Error, "no back end 'gpu'", setattr, settings, "backend", "gpu")
        self.assertRaisesRegex(densesi.Error, "ST is not of type densesi", setattr, settings, "st_backend", "auto")
        self.assertRaises(AttributeError, setattr, settings, "shfit", 1)
        self.assertRaisesRegex(densesi.Error, "^There is no result yet", densesi.compare, self.eps)
        self.assertRaises(TypeError, densesi.Results, self.eps.getST())
        self.assertRaisesRegex(densesi.Error, "not been created", getattr, densesi.Results(SLEPc.EPS()), "rank")
        self.eps.setType("krylovschur")
        self.assertRaisesRegex(densesi.Error, "EPS is not of type densesi", setattr, settings, "shift", 1)
