"""Builds the kernel, and copies the configs into the package. All else is in pyproject.toml."""

import os
import runpy
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from Cython.Build import cythonize
from Cython.Compiler import Options
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

compiled = runpy.run_path("spacy_hmmtag/compiled.py")

DIRECTIVES = {
    "language_level": 3,
    "cpow": True,  # no power here is complex
    "annotation_typing": False,  # annotations are for mypy, and the .pxd files have the C types
    "infer_types": True,
    "initializedcheck": False,  # an array that is not set has no rows, so its bounds tell
    "binding": False,
    "auto_pickle": False,
    "show_performance_hints": False,
}
# No compiled object is in a cycle, so the garbage collector need not visit what is kept of a word.
Options.get_directive_defaults()["no_gc"] = True
# A fused multiply-add would round otherwise than numpy and Python do.
FLAGS = [] if sys.platform == "win32" else ["-ffp-contract=off", "-g0"]
if sys.platform == "linux":
    FLAGS.append("-fno-plt")  # compiled modules call into Python all the time


def module(name: str, suffix: str = "") -> Extension:
    """Its source is in Cython where there is such a file, and else in Python."""
    stem = f"spacy_hmmtag/{name.replace('.', '/')}"
    suffix = suffix or (".pyx" if Path(f"{stem}.pyx").exists() else ".py")
    return Extension(f"spacy_hmmtag.{name}", [stem + suffix])


class BuildKernel(build_ext):
    """Links all modules into one library, so that either all are compiled or none is."""

    def build_extension(self, library: Extension) -> None:
        library.define_macros = [("SOURCE_DIGEST", f"{compiled['source_digest']()}UL")]
        self.compile(library.sources[0], library.define_macros)  # without a compiler, this fails
        shared = module(compiled["SHARED"], ".c")
        shared.sources = [f"{self.build_temp}/shared.c"]
        modules = [module(compiled["TWINS"]), shared, *map(module, compiled["MODULES"])]
        translated = cythonize(
            modules,
            build_dir=self.build_temp,
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=shared.name,
            quiet=True,
            nthreads=os.cpu_count() if sys.platform == "linux" else 0,  # which starts processes
            cache="CYTHON_CACHE_DIR" in os.environ,
        )
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            objects = pool.map(self.compile, [each.sources[0] for each in translated])
        library.extra_objects, self.force = list(objects), True
        super().build_extension(library)

    def compile(self, source: str, macros: list[tuple[str, str]] | None = None) -> str:
        """The object file of a C file, which is made again only if that has changed."""
        (target,) = self.compiler.object_filenames([source], output_dir=self.build_temp)
        if not Path(target).exists() or Path(target).stat().st_mtime < Path(source).stat().st_mtime:
            settings = {"macros": macros, "extra_postargs": FLAGS}
            self.compiler.compile([source], output_dir=self.build_temp, **settings)
        return target


class BuildWithConfigs(build_py):
    def run(self) -> None:
        super().run()
        self.copy_tree("configs", str(Path(self.build_lib, "spacy_hmmtag", "configs")))


if __name__ == "__main__":
    kernel = module("kernel._kernel", ".c")
    kernel.optional = True  # without a compiler, Python and numpy do the work
    setup(cmdclass={"build_py": BuildWithConfigs, "build_ext": BuildKernel}, ext_modules=[kernel])
