"""The build back end of pyproject.toml (PEP 517). CMake does the building, so pip has no build tool to download."""
from __future__ import annotations

import base64
import hashlib
import importlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Any

_SOURCES = ("pyproject.toml", "CMakeLists.txt", "README.md", "docs", "examples", "include", "plugin", "tests")


def _project() -> dict[str, Any]:
    toml = importlib.import_module("tomllib" if sys.version_info >= (3, 11) else "tomli")
    version = re.findall(r"project\(densesi VERSION (\S+)", Path("CMakeLists.txt").read_text(encoding="utf-8"))[0]
    return {**toml.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"], "version": version}


def _stem() -> str:
    return "{name}-{version}".format_map(_project())


def _metadata() -> bytes:
    project = _project()
    lines = ["Metadata-Version: 2.1", f"Name: {project['name']}", f"Version: {project['version']}",
             f"Summary: {project['description']}", f"Requires-Python: {project['requires-python']}",
             *(f"Requires-Dist: {package}" for package in project["dependencies"]),
             "Description-Content-Type: text/markdown", "", Path(project["readme"]).read_text(encoding="utf-8")]
    return "\n".join(lines).encode()


def _built_module() -> dict[str, bytes]:
    """The files of the installed module, by their names in the wheel."""
    if not shutil.which("cmake"):
        sys.exit("densesi needs CMake, a C++ compiler, BLAS and LAPACK. On Debian: cmake make g++ libopenblas-dev")
    with tempfile.TemporaryDirectory() as folder:
        build, prefix = Path(folder, "build"), Path(folder, "prefix")
        options = ["-DDENSESI_PLUGIN=OFF", "-DDENSESI_TESTS=OFF", "-DDENSESI_PYTHON_DIR=.",
                   *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        for arguments in (["-S", ".", "-B", str(build), *options],
                          ["--build", str(build), "--config", "Release", "--parallel", jobs],
                          ["--install", str(build), "--config", "Release", "--prefix", str(prefix), "--strip"]):
            if subprocess.run(["cmake", *arguments], env={**os.environ, "DESTDIR": ""}).returncode:
                sys.exit("CMake could not build densesi; its message is above")
        return {path.relative_to(prefix).as_posix(): path.read_bytes()
                for path in sorted(prefix.rglob("*")) if path.is_file()}


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Any = None) -> str:
    folder = Path(metadata_directory, f"{_stem()}.dist-info")
    folder.mkdir()
    (folder / "METADATA").write_bytes(_metadata())
    return folder.name


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None) -> str:
    tag = "py3-none-" + re.sub("[-.]", "_", sysconfig.get_platform())  # the cores use nothing of Python's C interface
    info, wheel = f"{_stem()}.dist-info", f"{_stem()}-{tag}.whl"
    files = _built_module()
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: densesi\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    files[f"{info}/RECORD"] = ("".join(_record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()
    with zipfile.ZipFile(Path(wheel_directory, wheel), "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    stem, metadata = _stem(), _metadata()
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for source in filter(os.path.exists, _SOURCES):
            archive.add(source, f"{stem}/{source}", filter=lambda entry: None if "__pycache__" in entry.name else entry)
        entry = tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return f"{stem}.tar.gz"
