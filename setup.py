"""Builds the kernel, and copies the configs into the package. All else is in pyproject.toml."""

import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_py import build_py

FOLDER = "spacy_hmmtag/kernel"


class BuildWithConfigs(build_py):
    def run(self) -> None:
        super().run()
        self.copy_tree("configs", str(Path(self.build_lib, "spacy_hmmtag", "configs")))


setup(
    cmdclass={"build_py": BuildWithConfigs},
    ext_modules=[
        Extension(
            "spacy_hmmtag.kernel._kernel",
            [f"{FOLDER}/_kernel.pyx"],
            depends=sorted(part.as_posix() for part in Path(FOLDER).glob("*.pxi")),
            # A fused multiply-add would round otherwise than numpy does.
            extra_compile_args=[] if sys.platform == "win32" else ["-ffp-contract=off", "-g0"],
            optional=True,  # without a compiler, numpy does the work
        )
    ],
)
