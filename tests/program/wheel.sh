#!/usr/bin/env bash
# From a source archive to a wheel, and from that to a fresh venv, all offline. The argument is the Python.
# shellcheck source=tests/program/common.sh
source "$(dirname "$0")/common.sh"
unset PYTHONPATH PETSC_DIR SLEPC_DIR

run "$1" -m venv --system-site-packages --without-pip venv
python=$PWD/venv/bin/python
run env -C "$project" PYTHONPATH=plugin/python/packaging "$python" -Bc \
  'import sys, densesi_backend; densesi_backend.build_sdist(sys.argv[1])' "$PWD"
run tar xf densesi-*.tar.gz
mv densesi-*/ source
holds '^Metadata-Version: 2.2' source/PKG-INFO
# Unoptimised, since the build folder has tested the optimised code. The editable install shares this build.
settings=(--no-cache-dir --no-index --no-deps --no-build-isolation --config-settings "build-dir=$PWD/compiled"
  --config-settings cmake.define.CMAKE_CXX_FLAGS_RELEASE=-O0)
CMAKE_BUILD_PARALLEL_LEVEL=1 run "$python" -m pip wheel "${settings[@]}" ./source
holds '^CMAKE_CXX_FLAGS_RELEASE:STRING=-O0' compiled/CMakeCache.txt
run "$python" -m pip install --no-index --ignore-installed --no-deps densesi-*.whl

run ldd "$(find venv -name core.so)"
! grep -E 'lib(petsc|slepc|mpi)' out || fail "the core needs more than BLAS and LAPACK"
run "$python" -c 'import densesi, importlib.metadata as m; print(densesi.__version__, m.version("densesi"), densesi.__file__)'
holds '^([0-9.]+) \1 .*/venv/'

cp "$project"/tests/bindings/*.py .
PYTHONPATH=$project/plugin/python/packaging run "$python" -Bm unittest packaging_test
run "$python" -m unittest eigh_test.{BeyondSciPy,Refusals} core_test.Core.test_a_call_starts_neither_petsc_nor_mpi
awk '/^```/ { inside = /python/; next } inside' "$project/README.md" > readme.py
run "$python" readme.py
holds '^\[1\. 2\.\]$'

ask() { "$python" -c "import densesi, sys
try: densesi.$1
except ImportError as error: sys.exit(error)"; }
refused 'Install SLEPc and slepc4py' ask 'Settings(None)'
PETSC_OPTIONS='-eigh_eps_densesi_backend mumps' refused 'Install SLEPc and slepc4py' ask 'eigh([[1]])'

run "$python" -m pip install "${settings[@]}" --editable ./source
echo 'EDITED = True' >> source/plugin/python/densesi/__init__.py
run "$python" -c 'import densesi; print(densesi.EDITED, densesi.eigvalsh([[6]], [[2]]))'
holds '^True \[3\.\]$'
