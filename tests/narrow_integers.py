"""A simulation of numpy 1 on Windows, whose default integer has 32 bits.

numpy's default cannot be changed. So the package is imported with a stand-in for `np`, and with
its operators and its calls of array methods rewritten. Where one of those gives 64-bit integers
only because they are the default, the result is cut to 32 bits, and the line is noted.

In a compiled module, only the calls through `np` are seen.
"""

import ast
import operator
import sys
from importlib.machinery import PathFinder, SourceFileLoader

import numpy

PACKAGE = "spacy_hmmtag"
# These give `intp`, which has 64 bits on Windows too.
INDEX_FUNCTIONS = {"argsort", "argmax", "argmin", "argwhere", "bincount", "count_nonzero"}
INDEX_FUNCTIONS |= {"flatnonzero", "lexsort", "searchsorted"}
# Those in which only some arguments are values. The others are shapes, indices or conditions.
VALUES = {"full": slice(1, 2), "where": slice(1, 3), "choose": slice(1, 2)}
VALUES |= dict.fromkeys(["pad", "repeat", "resize", "take", "tile", "sum", "reduceat"], slice(1))
# The methods and the operators whose result may be wider than their arrays.
METHODS = {"astype", "view", "sum", "cumsum", "prod", "cumprod", "trace", "dot", "clip"}
OPERATORS = {"Add": "add", "Sub": "sub", "Mult": "mul", "FloorDiv": "floordiv", "Mod": "mod"}
OPERATORS |= {"Pow": "pow", "LShift": "lshift", "RShift": "rshift", "MatMult": "matmul"}
OPERATORS |= {"BitAnd": "and_", "BitOr": "or_", "BitXor": "xor"}
ARRAYS = numpy.ndarray, numpy.generic

narrowed_lines = set()


def _is_wide(dtype):
    return dtype.kind in "iu" and dtype.itemsize == 8


def _types(values):
    """The types that some values have on Windows, however they are nested."""
    for value in values:
        if isinstance(value, list | tuple | range):
            yield from _types(value)
        elif type(value) is int:
            yield numpy.dtype("int32" if -(2**31) <= value < 2**31 else "int64")
        elif isinstance(value, (*ARRAYS, memoryview)):
            yield numpy.asarray(value).dtype


def _is_default(name, arguments):
    """Whether a call that has given 64-bit integers would give 32 on Windows."""
    for argument in arguments:
        if isinstance(argument, type | str | numpy.dtype):  # a type was asked for
            return argument is int or (isinstance(argument, str) and argument in ("int", "l"))
    if name in INDEX_FUNCTIONS:
        return False
    types = set(_types(arguments[VALUES.get(name, slice(None))]))
    return not types or numpy.result_type(*types).itemsize < 8


def _on_windows(result, name, arguments, compiled_module=None):
    if isinstance(result, ARRAYS) and _is_wide(result.dtype) and _is_default(name, arguments):
        caller = sys._getframe(2)
        narrowed_lines.add(compiled_module or f"{caller.f_code.co_filename}:{caller.f_lineno}")
        return result.astype(f"{result.dtype.kind}4")
    return result


class StandIn:
    """numpy, or one of its functions, or a method of an array, which is its `owner`."""

    def __init__(self, real, compiled_module=None, owner=()):
        self._real, self._module, self._owner = real, compiled_module, owner

    def __getattr__(self, name):
        found = getattr(self._real, name)
        if name in ("int_", "uint", "long", "ulong"):
            return int
        is_function = callable(found) and not isinstance(found, type)
        return StandIn(found, self._module) if is_function else found

    def __call__(self, *arguments, **options):
        result = self._real(*arguments, **options)
        given = [options[key] for key in ("dtype", "out", "fill_value") if key in options]
        if "out" in options:
            return result
        arguments = [*self._owner, *arguments, *given]
        return _on_windows(result, self._real.__name__, arguments, self._module)


def _method(owner, name):
    found = getattr(owner, name)
    return StandIn(found, owner=[owner]) if isinstance(owner, ARRAYS) else found


def _operate(name, left, right):
    return _on_windows(getattr(operator, name)(left, right), name, [left, right])


class _Rewriter(ast.NodeTransformer):
    def visit_Import(self, node):
        names = [each.asname or each.name for each in node.names if each.name == "numpy"]
        return [node, *(self._parsed(f"{name} = _numpy", node) for name in names)]

    def visit_Attribute(self, node):
        self.generic_visit(node)
        if node.attr in METHODS and isinstance(node.ctx, ast.Load):
            return self._call("_method", [node.value, ast.Constant(node.attr)], node)
        return node

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if name := OPERATORS.get(type(node.op).__name__):
            return self._call("_operate", [ast.Constant(name), node.left, node.right], node)
        return node

    def _call(self, function, arguments, place):
        return ast.copy_location(ast.Call(ast.Name(function, ast.Load()), arguments, []), place)

    def _parsed(self, statement, place):
        return ast.copy_location(ast.parse(statement).body[0], place)


def run(source, file, namespace):
    """Run some code as it would on Windows."""
    tree = ast.fix_missing_locations(_Rewriter().visit(ast.parse(source)))
    namespace.update(_numpy=StandIn(numpy), _method=_method, _operate=_operate)
    exec(compile(tree, file, "exec"), namespace)


class _Importer(SourceFileLoader):
    @classmethod
    def find_spec(cls, name, path=None, target=None):
        spec = PathFinder.find_spec(name, path) if name.split(".")[0] == PACKAGE else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = cls(name, spec.origin)
        return spec

    def exec_module(self, module):
        run(self.get_data(self.path), self.path, vars(module))


def import_package():
    """Import the package under the simulation, in a process that has not imported it yet."""
    assert PACKAGE not in sys.modules
    sys.meta_path.insert(0, _Importer)
    from spacy_hmmtag import compiled

    if not compiled.why_no_kernel():
        for name in (*compiled.MODULES, compiled.TWINS):
            module = __import__(f"{PACKAGE}.{name}", fromlist=["*"])
            module.np = StandIn(numpy, module.__name__)
