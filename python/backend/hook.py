"""Adds to the wheel what cargo builds, and the bindings for it.

With `LOWDIM_BUILT` set to a folder such as `target/release`, that build is packed as it is.
"""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SUFFIX = ".dylib" if sys.platform == "darwin" else ".so"


def cargo_build(root: str) -> Path:
    """Builds the release, and returns its folder."""
    cargo = shutil.which(os.environ.get("CARGO", "cargo"))
    if cargo is None:
        raise RuntimeError("lowdim is built by cargo, which is not on PATH: install Rust first")
    subprocess.run([cargo, "build", "--locked", "--release"], cwd=root, check=True)
    query = [cargo, "metadata", "--no-deps", "--format-version=1"]
    return Path(json.loads(subprocess.check_output(query, cwd=root))["target_directory"], "release")


class NativeFiles(BuildHookInterface[Any]):
    """Packs the library and its bindings as `_lowdim`, and the command as a script."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        built = Path(os.environ.get("LOWDIM_BUILT") or cargo_build(self.root)).resolve()
        library = built / f"liblowdim{SUFFIX}"
        self.scratch = TemporaryDirectory()
        bindings = Path(self.scratch.name, "__init__.py")
        generator = Path(self.root, "python/backend/bindings.py")
        bindings.write_bytes(subprocess.check_output([sys.executable, generator, library]))

        # The library looks for plugins beside itself, and the command in ../lib/lowdim.
        plugins = sorted(built.glob(f"liblowdim_*{SUFFIX}"))
        files = [bindings, library, *plugins]
        build_data["force_include"] |= {str(file): f"_lowdim/{file.name}" for file in files}
        build_data["shared_scripts"] = {str(built / "lowdim"): "lowdim"}
        build_data["shared_data"] = {str(file): f"lib/lowdim/{file.name}" for file in plugins}

        # Nothing here links Python, so one wheel serves every version of it.
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["tag"] = f"py3-none-{platform}"
        build_data["pure_python"] = False

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
