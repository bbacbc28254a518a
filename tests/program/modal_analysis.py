"""densesi-solve on a tower whose sway modes come in pairs, against SciPy; and on CalculiX's models, against its table.

The first argument is the program, and a second is mpiexec. It writes into the current folder.
"""
import itertools
import re
import subprocess
import sys
import unittest
from pathlib import Path

import meshio
import numpy as np
import scipy.linalg
from numpy.testing import assert_allclose

PROGRAM, MPIEXEC = (sys.argv[1:] + [""])[:2]


def solve(*options, ranks=1):
    start = [MPIEXEC, "-n", str(ranks)] if ranks > 1 else []
    return subprocess.run([*start, PROGRAM, *map(str, options)], capture_output=True, text=True)


def table(columns, *options, ranks=1):
    """The figures, and all that was said beside them."""
    done = solve(*options, "-csv", "-", "-csv_columns", columns, ranks=ranks)
    assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    return np.loadtxt(done.stdout.splitlines()[1:], delimiter=",", ndmin=2), done.stderr


class Tower:
    """A square truss. Without its base it is free."""

    def __init__(self, name, free=False, floors=4):
        random = np.random.default_rng(floors)
        self.places = np.array([(x, y, z) for z in np.cumsum(random.uniform(2, 3, floors + 1))
                                for x, y in ((0, 0), (3, 0), (3, 3), (0, 3))])
        k = np.zeros((self.places.size,) * 2)
        for p, q in itertools.combinations(range(len(self.places)), 2):
            if q // 4 - p // 4 <= 1:
                along, at = self.places[q] - self.places[p], np.r_[3 * p:3 * p + 3, 3 * q:3 * q + 3]
                k[np.ix_(at, at)] += 1e8 * np.outer(np.r_[along, -along], np.r_[along, -along]) / (along @ along) ** 1.5
        first = 0 if free else 12
        self.k, self.m = k[first:, first:], np.diag(np.repeat(random.uniform(100, 500, floors + 1), 12)[first:])
        self.rigid = np.vstack([np.c_[np.eye(3), np.cross(np.eye(3), p - (1, 2, 3)).T] for p in self.places])[first:]
        self.values, self.modes = scipy.linalg.eigh(self.k, self.m)
        self.hz = np.sqrt(abs(self.values)) / (2 * np.pi)
        labels = [f"{7 * (i // 3) + 1},{i % 3 + 1}" for i in range(first, len(k))]
        for ending, matrix in ("k", self.k), ("m", self.m):
            Path(f"{name}.{ending}").write_text("".join(f"{labels[i]},{labels[j]},{matrix[i, j]:.17e}\n"
                                                        for i, j in zip(*np.nonzero(np.tril(matrix)))))
        Path(f"{name}.csv").write_text("".join("{},{:.17g},{:.17g},{:.17g}\n".format(7 * n + 1, *p)
                                               for n, p in reversed(list(enumerate(self.places)))))
        self.files = "-f1", f"{name}.k", "-f2", f"{name}.m"
        self.with_places = *self.files, "-coordinates", f"{name}.csv", "-about", "1,2,3"

    def aligned_masses(self, cluster, axes):
        return np.linalg.qr(self.modes[:, cluster].T @ self.m @ self.rigid[:, axes], "complete")[1] ** 2


class Towers(unittest.TestCase):
    tower, free = Tower("tower"), Tower("free", free=True)
    ways = [((), 1), (("-eps_type", "krylovschur"), 1)] + [(("-eps_type", "krylovschur"), 2), ((), 2)] * bool(MPIEXEC)

    def test_all_modes_carry_the_mass_of_six_directions(self):
        masses = table("effective_mass", *self.tower.with_places, "-eps_all")[0]
        assert_allclose(masses.sum(axis=0), np.diag(self.tower.rigid.T @ self.tower.m @ self.tower.rigid))
        assert_allclose(masses[:2], self.tower.aligned_masses(slice(2), slice(6)), atol=1e-6)

    def test_a_cluster_that_a_count_cuts_is_turned_as_a_whole(self):
        masses, said = table("effective_mass,backward_error", *self.free.with_places, "-eps_nev", 2)
        assert_allclose(masses[:, :6], self.free.aligned_masses(slice(6), slice(6))[:2], atol=1e-6)
        self.assertLess(masses[:, 6].max(), 1e-14)
        self.assertRegex(said, "cuts a cluster.* pair 1 .* -eps_nev 6")
        self.assertIn("cuts a cluster", table("hz", *self.tower.files, "-eps_nev", 1)[1])
        self.assertNotIn("cuts a cluster", table("hz", *self.tower.files, "-eps_nev", 2)[1])

    def test_both_solvers_list_the_same_modes(self):
        target = 0.3 * self.tower.hz[8] + 0.7 * self.tower.hz[12]
        nearest = np.sort(sorted(self.tower.hz, key=lambda hz: abs(hz - target))[:5])
        shares = np.cumsum((self.tower.modes.T @ self.tower.m @ self.tower.rigid[:, 2]) ** 2) / self.tower.m.trace() * 3
        for way, ranks in self.ways:
            def hz(*options):
                return table("hz", *options, *way, ranks=ranks)[0][:, 0]

            assert_allclose(hz(*self.tower.files, "-hz_target", target, "-eps_nev", 5), nearest, 1e-7)
            assert_allclose(hz(*self.free.files, "-above", 0, "-eps_nev", 4), self.free.hz[6:10], 1e-7)
            assert_allclose(hz(*self.tower.files, "-mass_fraction", 0.97, "-axes", 3),
                            self.tower.hz[:np.argmax(shares > 0.97) + 1], 1e-7)
            assert_allclose(table("effective_mass", *self.tower.files, "-mass_fraction", 0.01, "-axes", "1,2", *way,
                                  ranks=ranks)[0], self.tower.aligned_masses(slice(2), slice(2)), atol=1e-4)

    def test_a_comparison_turns_a_cut_cluster_too(self):
        masses = table("effective_mass", *self.tower.files, "-eps_nev", 1, "-compare")[0]
        assert_allclose(masses, self.tower.aligned_masses(slice(2), slice(3))[:1], atol=1e-6)

    def test_an_iteration_lists_every_copy_or_says_that_it_cannot_tell(self):
        for loads, bound, wanted in [([1] * 8 + [-1] * 8, 0, [1] * 8), ([1] * 30, -1e9, [1] * 30), ([1] * 30, 1, [])]:
            Path("k.txt").write_text("".join(f"{i} {i} 1.0\n" for i in range(1, 101)))
            diagonal = np.r_[loads, 1 / np.arange(2, 102 - len(loads))]
            Path("g.txt").write_text("".join(f"{i + 1} {i + 1} {g:.17e}\n" for i, g in enumerate(diagonal)))
            values, said = table("eigenvalue", "-f1", "k.txt", "-f2", "g.txt", "-above", bound, "-eps_nev",
                                 len(wanted) + 2, "-eps_type", "krylovschur")
            if "real scalars" in solve("-version").stdout or "nothing confirms" not in said:
                assert_allclose(values[:, 0], wanted + [2, 3], 1e-7)

    def test_the_rigid_modes_are_said_to_carry_the_mass(self):
        for way, _ in self.ways[:2]:
            self.assertIn("rigid modes", table("hz", *self.free.files, "-above", 0, "-mass_fraction", 0.9, *way)[1])

    def test_modes_that_look_rigid_come_with_the_bound_that_skips_them(self):
        Path("k.txt").write_text("1 1 2e-4\n2 2 -1e-4\n3 3 5e4\n4 4 9e4\n")
        Path("m.txt").write_text("1 1 1.0\n2 2 1.0\n3 3 1.0\n4 4 1.0\n")
        files = "-f1", "k.txt", "-f2", "m.txt"
        bound = re.search(r"2 modes look rigid.* -above (\S+)", table("hz", *files)[1]).group(1)
        values, said = table("eigenvalue", *files, "-above", bound)
        assert_allclose(values[:, 0], [5e4, 9e4])
        self.assertNotIn("rigid", said)

    def test_paraview_gets_the_points_and_the_modes(self):
        table("hz", *self.tower.with_places, "-eps_nev", 3, "-shapes", "tower.vtu")
        mesh = meshio.read("tower.vtu")
        order = np.argsort(mesh.point_data["node"])
        assert_allclose(mesh.points[order], self.tower.places)
        assert_allclose(abs(mesh.point_data["mode_2"][order].ravel()), abs(np.r_[np.zeros(12), self.tower.modes[:, 2]]),
                        atol=1e-12)

    def test_names_of_nodes_stay_text(self):
        Path("k.txt").write_text("1 1 2.0\n2 2 3.0\n")
        Path("names.csv").write_text("name,x\n<a&b>,0\nTür,1\n", encoding="utf-8")
        table("hz", "-f1", "k.txt", "-dofs_per_node", 1, "-coordinates", "names.csv", "-shapes", "names.vtu")
        self.assertEqual({name: index[0] for name, index in meshio.read("names.vtu").field_data.items()
                          if name != "eigenvalue"}, {"node <a&b>": 0, "node Tür": 1})

    def test_what_is_missing_is_named(self):
        Path("few.csv").write_text(Path("tower.csv").read_text().split("\n", 1)[1])
        for options, cause in [(("-coordinates", "few.csv"), "the node 134 has unknowns"),
                               (("-axes", "1,5"), "no -coordinates"), (("-shapes", "a.vtu"), "Give -coordinates"),
                               (("-axes", 7), "from 1 to 6"), (("-hz_target", 3, "-above", 0), "Keep one")]:
            done = solve(*self.tower.files, *options)
            self.assertEqual(done.returncode, 1)
            self.assertIn(cause, done.stderr)


def run_calculix(name, kind, section, points, elements, held):
    """The options that name the export, and CalculiX's own effective masses with their totals as the last row."""
    deck = "*NODE\n" + "".join("{},{:g},{:g},{:g}\n".format(n + 1, *p) for n, p in enumerate(points))
    deck += f"*ELEMENT,TYPE={kind},ELSET=E\n" + "".join(
        ",".join(str(n + 1) for n in (e, *nodes)) + "\n" for e, nodes in enumerate(elements))
    deck += f"*MATERIAL,NAME=S\n*ELASTIC\n2e11,0.3\n*DENSITY\n8000\n{section}\n"
    deck += "*BOUNDARY\n" * bool(held) + "".join(f"{node + 1},1,{last}\n" for node, last in held)
    for job, solver in (name, ",SOLVER=MATRIXSTORAGE"), (f"{name}_own", ""):
        Path(f"{job}.inp").write_text(f"{deck}*STEP\n*FREQUENCY{solver}\n7\n*END STEP\n")
        subprocess.run(["ccx", job], capture_output=True)
    own = Path(f"{name}_own.dat").read_text().split("E F F E C T I V E   M O D A L")[1]
    rows = [line.split()[-6:] for line in own.splitlines() if re.match(r"\s+(\d+\s+)?0\.\d+E", line)]
    return ("-f1", f"{name}.sti", "-f2", f"{name}.mas", "-eps_nev", 7), np.array(rows[:8], float)


def totals_in(said):
    return np.array(re.findall(r"has a mass of ([^,]+),", said), float)


class Calculix(unittest.TestCase):
    def test_a_solid_has_its_six_masses_and_its_elements(self):
        points = [(0.1 * i, y, z) for i in range(7) for y, z in ((0.2, 0.1), (0.3, 0.1), (0.3, 0.16), (0.2, 0.16))]
        options, own = run_calculix("solid", "C3D8", "*SOLID SECTION,ELSET=E,MATERIAL=S", points,
                                    [range(4 * e, 4 * e + 8) for e in range(6)], [(node, 3) for node in range(4)])
        masses, said = table("effective_mass", *options, "-coordinates", "solid.inp", "-shapes", "solid.vtu")
        assert_allclose(np.vstack([masses, totals_in(said)]), own, 1e-5, 1e-9)
        self.assertEqual(meshio.read("solid.vtu").cells_dict["hexahedron"].tolist()[5], list(range(20, 28)))

    def test_a_beam_has_its_translations_and_no_rotations(self):
        options, own = run_calculix("beam", "B32", "*BEAM SECTION,ELSET=E,MATERIAL=S,SECTION=RECT\n0.03,0.02\n0,0,1",
                                    [(0.1 * i, 0, 0) for i in range(9)], [range(e, e + 3) for e in (0, 2, 4, 6)],
                                    [(0, 6)])
        masses, said = table("effective_mass", *options)
        assert_allclose(np.vstack([masses, totals_in(said)]), own[:, :3], 1e-5, 1e-9)
        self.assertRegex(solve(*options, "-coordinates", "beam.inp", "-axes", 4).stderr, "error: .*repeats its labels")

    def test_the_inner_modes_of_a_shell_add_no_mass(self):
        options, _ = run_calculix("shell", "S4", "*SHELL SECTION,ELSET=E,MATERIAL=S\n0.01",
                                  [(0.1 * i, y, 0) for i in range(6) for y in (0, 0.2)],
                                  [(e, e + 2, e + 3, e + 1) for e in range(0, 10, 2)], [])
        masses, said = table("effective_mass", *options)
        assert_allclose([totals_in(said), masses[:6].sum(axis=0)], 8000 * 0.5 * 0.2 * 0.01, 1e-6)
        Path("shell.inp").unlink()
        self.assertRegex(solve(*options, "-mass_fraction", 0.9).stderr, "error: .*no readable .inp")
        self.assertEqual(solve(*options, "-hz").returncode, 0)


unittest.main(argv=sys.argv[:1])
