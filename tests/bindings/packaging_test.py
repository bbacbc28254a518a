"""What the build back end decides on systems other than this one."""
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import densesi_backend as backend


class Packaging(unittest.TestCase):
    def test_a_wheel_for_macos_names_what_was_built(self):
        with mock.patch.multiple("platform", system=lambda: "Darwin", machine=lambda: "arm64",
                                 mac_ver=lambda: ("14.5", (), "")):
            self.assertEqual(backend._platform("CMAKE_OSX_ARCHITECTURES:STRING=\n"), "macosx_14_0_arm64")
            cache = "CMAKE_OSX_ARCHITECTURES:STRING=x86_64;arm64\nCMAKE_OSX_DEPLOYMENT_TARGET:STRING=10.15\n"
            self.assertEqual(backend._platform(cache), "macosx_10_15_universal2")

    def test_a_conda_environment_offers_its_lapack(self):
        with tempfile.TemporaryDirectory() as folder, mock.patch("sys.base_prefix", folder):
            self.assertIn("-DDENSESI_ENVIRONMENT=", backend._cmake_options(None))
            Path(folder, "conda-meta").mkdir()
            self.assertIn(f"-DDENSESI_ENVIRONMENT={folder}", backend._cmake_options(None))

    def test_settings_come_last(self):
        options = backend._cmake_options({"cmake.args": ["-G 'Unix Makefiles'"], "cmake.define.BLA_VENDOR": "FLAME"})
        self.assertEqual(options[-3:], ["-G", "Unix Makefiles", "-DBLA_VENDOR=FLAME"])
