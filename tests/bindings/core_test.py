"""What eigh() does to the process around it, when it runs without PETSc."""
import concurrent.futures
import itertools
import signal
import sys
import tempfile
import time
import unittest
from typing import Any
from unittest import mock

import densesi
import numpy as np
from densesi import _core
from numpy.testing import assert_allclose
from own_process import InOwnProcess
from pencils import DTYPES, HAS_CORES, benign

START = "import os, sys, densesi, numpy as np; from pencils import benign\n"


@unittest.skipUnless(HAS_CORES, "the cores were not built")
class Core(InOwnProcess):
    def test_a_call_starts_neither_petsc_nor_mpi(self) -> None:
        code = "print(densesi.eigvalsh([[2j * -1j]]), 'petsc4py.PETSc' in sys.modules)"
        self.assertEqual(self.python(START + code, PATH="/none", OMPI_MCA_ess_singleton_isolated="0"), "[2.] False\n")

    def test_a_forked_child_solves_and_ends(self) -> None:
        code = ("import signal; pair = benign(300); before = densesi.eigvalsh(*pair)\n"
                "if not os.fork(): signal.alarm(300); sys.exit(not np.allclose(densesi.eigvalsh(*pair), before))\n"
                "print(os.wait()[1])")
        self.assertEqual(self.python(START + code, OPENBLAS_NUM_THREADS="2", OMP_NUM_THREADS="2"), "0\n")

    def test_a_child_keeps_off_the_openmp_threads_of_its_parent_in_either_scalar_type(self) -> None:
        """Only loops on OpenBLAS's own pool may have more, since that is started anew."""
        code = ("if not os.fork(): print(densesi._core.describe_threads(), flush=True); os._exit(0)\n"
                "os.wait()")
        self.assertRegex(self.python(START + code, OPENBLAS_NUM_THREADS="2", OMP_NUM_THREADS="2"), "^1 thread|pool")

    def test_a_signal_handler_ends_a_solve_between_its_stages(self) -> None:
        """The timer runs out early in the solve."""
        def interrupt(*_: Any) -> None:
            raise KeyboardInterrupt

        def call_with_timer(job: Any, *arguments: Any) -> None:
            jobs.append(job)
            signal.setitimer(signal.ITIMER_REAL, 0.005)
            call(job, *arguments)

        pair, call, jobs = benign(1200), _core._Job.call, []
        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, interrupt))
        with mock.patch.object(_core._Job, "call", call_with_timer), self.assertRaises(KeyboardInterrupt):
            densesi.eigh(*pair)
        self.assertEqual(jobs[0].result.count, 0)
        self.assertEqual(len(densesi.eigvalsh(*benign(300))), 300)

    def test_a_thread_may_fork_while_the_main_one_solves(self) -> None:
        code = ("import signal, threading; signal.alarm(300); pair = benign(250)\n"
                "def fork_often():\n"
                "    for _ in range(20): os.waitpid(os.fork() or os._exit(0), 0)\n"
                "thread = threading.Thread(target=fork_often); thread.start()\n"
                "while thread.is_alive(): densesi.eigh(*pair)")
        self.python(START + code, OPENBLAS_NUM_THREADS="2")

    def test_a_process_may_fork_and_end_while_a_thread_solves(self) -> None:
        code = ("import signal, threading, time; signal.alarm(300); pair = benign(900)\n"
                "def solve_for_ever():\n"
                "    while True: densesi.eigh(*pair)\n"
                "threading.Thread(target=solve_for_ever, daemon=True).start(); time.sleep(0.1)\n"
                "if not os.fork(): signal.alarm(300); os._exit(len(densesi.eigvalsh(*pair)) != 900)\n"
                "print(os.wait()[1]); time.sleep(0.1)")
        for threads in "1", "2":
            self.assertEqual(self.python(START + code, OPENBLAS_NUM_THREADS=threads), "0\n")

    def test_a_loop_keeps_no_memory(self) -> None:
        code = ("import resource; a = np.diag(np.arange(200.)); peaks = []\n"
                "for _ in range(40): densesi.eigh(a.copy()); peaks += [resource.getrusage(resource.RUSAGE_SELF)[2]]\n"
                "print((peaks[-1] - peaks[4]) * 1024 / a.nbytes)")
        self.assertLess(float(self.python(START + code)), 10)

    def test_threads_get_their_own_answers(self) -> None:
        pairs = [benign(order, dtype) for order in range(60, 66) for dtype in DTYPES]
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            for (a, b), (values, vectors) in zip(pairs, pool.map(lambda pair: densesi.eigh(*pair), pairs)):
                assert_allclose(vectors.conj().T @ a @ vectors, np.diag(values), atol=1e-11)
                assert_allclose(vectors.conj().T @ b @ vectors, np.eye(len(a)), atol=1e-11)

    def test_another_thread_runs_during_a_solve(self) -> None:
        """With so long an interval, the watcher runs only when the solving thread lets it."""
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        a, call = benign(200)[0], _core._Job.call
        state = {"inside": False, "seen": False, "over": False}

        def marked_call(*arguments: Any) -> None:
            state["inside"] = True
            call(*arguments)
            state["inside"] = False

        def watch() -> None:
            while not state["over"]:
                state["seen"] |= state["inside"]
                time.sleep(0.001)

        with mock.patch.object(_core._Job, "call", marked_call), concurrent.futures.ThreadPoolExecutor() as pool:
            pool.submit(watch)
            try:
                for _ in itertools.takewhile(lambda _: not state["seen"], range(300)):
                    densesi.eigvalsh(a)
            finally:
                state["over"] = True
        self.assertTrue(state["seen"])

    def test_the_threads_are_those_of_our_own_openblas(self) -> None:
        """A copy under another name, loaded first, stands for the OpenBLAS in NumPy's wheels."""
        ours = self.python(f"{START}print(densesi._core.describe_threads()); print(open('/proc/self/maps').read())",
                           OPENBLAS_NUM_THREADS="2")
        if not ours.startswith("2 threads (OpenBLAS's pool)"):
            self.skipTest("the BLAS is not OpenBLAS on two threads")
        with open(next(word for word in ours.split() if "/libopenblas" in word), "rb") as file:
            library = file.read().replace(b"libopenblas.so.0\0", b"libotherblas.so0\0")
        with tempfile.NamedTemporaryFile(dir=".") as copy:
            copy.write(library)
            copy.flush()
            code = (f"import ctypes; ctypes.CDLL({copy.name!r}).openblas_set_num_threads(1)\n{START}"
                    "print(densesi._core.describe_threads())")
            self.assertEqual(self.python(code, OPENBLAS_NUM_THREADS="2"), "2 threads (OpenBLAS's pool)\n")
