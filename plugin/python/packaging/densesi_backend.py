"""The build back end of pyproject.toml (PEP 517). CMake does the building, so pip has no build tool to download."""
from __future__ import annotations

import base64
import hashlib
import importlib
import io
import os
import platform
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
    lines = ["Metadata-Version: 2.2", f"Name: {project['name']}", f"Version: {project['version']}",
             f"Summary: {project['description']}", f"Requires-Python: {project['requires-python']}",
             *(f"Requires-Dist: {package}" for package in project["dependencies"]),
             "Description-Content-Type: text/markdown", "", Path(project["readme"]).read_text(encoding="utf-8")]
    return "\n".join(lines).encode()


def _cmake_options(config_settings: Any) -> list[str]:
    """Later ones count: ours, those of the environment, and then pip's --config-settings."""
    options = ["-DDENSESI_PLUGIN=OFF", "-DDENSESI_CORE=OFF", "-DDENSESI_TESTS=OFF", "-DDENSESI_PYTHON_DIR=."]
    # The Python that builds may belong to a conda environment that is not the active one, or to none.
    options.append(f"-DDENSESI_ENVIRONMENT={sys.base_prefix if Path(sys.base_prefix, 'conda-meta').is_dir() else ''}")
    if architectures := re.findall(r"-arch\s+(\S+)", os.environ.get("ARCHFLAGS", "")):
        options.append(f"-DCMAKE_OSX_ARCHITECTURES={';'.join(architectures)}")
    options += shlex.split(os.environ.get("CMAKE_ARGS", ""))
    for key, given in (config_settings or {}).items():
        for value in given if isinstance(given, list) else [given]:
            if key == "cmake.args":
                options += shlex.split(value)
            elif key.startswith("cmake.define."):
                options.append(f"-D{key.removeprefix('cmake.define.')}={value}")
            elif key != "build-dir":
                print(f"densesi ignores the setting {key}. It knows cmake.args, cmake.define.NAME and build-dir",
                      file=sys.stderr)
    return options


def _build(build: Path, prefix: Path, config_settings: Any) -> str:
    """Installs the module under the prefix, and returns the platform of its wheel."""
    if not shutil.which("cmake"):
        sys.exit("densesi needs CMake, a C++ compiler, BLAS and LAPACK. On Debian: cmake make g++ libopenblas-dev")
    build = Path((config_settings or {}).get("build-dir", build))
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    for arguments in (["-S", ".", "-B", str(build), *_cmake_options(config_settings)],
                      ["--build", str(build), "--config", "Release", "--parallel", jobs],
                      ["--install", str(build), "--config", "Release", "--prefix", str(prefix), "--strip"]):
        if subprocess.run(["cmake", *arguments], env={**os.environ, "DESTDIR": ""}).returncode:
            sys.exit("CMake could not build densesi; its message is above")
    return _platform((build / "CMakeCache.txt").read_text(encoding="utf-8"))


def _platform(cmake_cache: str) -> str:
    """On macOS, sysconfig describes the build of Python itself, which may be universal where ours is not."""
    if platform.system() != "Darwin":
        return re.sub("[-.]", "_", sysconfig.get_platform())
    cached = dict(re.findall(r"^CMAKE_OSX_(\w+):\w+=(.+)$", cmake_cache, re.MULTILINE))
    architectures = cached.get("ARCHITECTURES", platform.machine()).split(";")
    major, minor, *_ = cached.get("DEPLOYMENT_TARGET", platform.mac_ver()[0]).split(".") + ["0"]
    architecture = "universal2" if len(architectures) > 1 else architectures[0]
    return f"macosx_{major}_{minor if major == '10' else 0}_{architecture}"


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Any = None) -> str:
    folder = Path(metadata_directory, f"{_stem()}.dist-info")
    folder.mkdir()
    (folder / "METADATA").write_bytes(_metadata())
    return folder.name


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as folder:
        prefix = Path(folder, "prefix")
        built_for = _build(Path(folder, "build"), prefix, config_settings)
        paths = sorted(path for path in prefix.rglob("*") if path.is_file())
        files = {path.relative_to(prefix).as_posix(): path.read_bytes() for path in paths}
    return _write_wheel(wheel_directory, built_for, files)


def build_editable(wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None) -> str:
    """The module stays in build-editable/, and its Python files are links to the sources."""
    prefix = Path("build-editable", "module").resolve()
    shutil.rmtree(prefix, ignore_errors=True)
    built_for = _build(prefix.with_name("cmake"), prefix, config_settings)
    for source in Path("plugin/python/densesi").glob("*.py"):
        link = prefix / "densesi" / source.name
        link.unlink(missing_ok=True)
        link.symlink_to(source.resolve())
    return _write_wheel(wheel_directory, built_for, {"densesi.pth": os.fsencode(prefix) + b"\n"})


prepare_metadata_for_build_editable = prepare_metadata_for_build_wheel


def _write_wheel(wheel_directory: str, built_for: str, files: dict[str, bytes]) -> str:
    tag = f"py3-none-{built_for}"  # the core uses nothing of Python's C interface
    info, wheel = f"{_stem()}.dist-info", f"{_stem()}-{tag}.whl"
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
