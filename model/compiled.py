"""Loops that Numba turns into machine code.

A drag does the same few steps on small arrays many times a frame, and NumPy's fixed cost for each
call would be most of its time. Numba is imported at the first call, and what it compiles is kept on
disk. In compiled code, dividing a float by zero gives infinity, and an index is not checked unless
NUMBA_BOUNDSCHECK is set, as it is by the tests.
"""

import hashlib
import os
import threading
from collections.abc import Callable, Iterator
from functools import cache, wraps
from types import FunctionType
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])
# What compiled code may call, with the plain function that stands behind each.
_callable: dict[Callable[..., Any], Callable[..., Any]] = {}
_argument_types: dict[Callable[..., Any], str] = {}
_compiling = threading.Lock()


def helper(function: F) -> F:
    """Let compiled functions call this one. Called from Python, it stays plain Python."""
    _callable[function] = function
    return function


def compiled(argument_types: str) -> Callable[[F], F]:
    """Run a function as machine code. It may call helpers and other compiled functions.

    The types are in Numba's notation, where `f8[:, ::1]` is a contiguous table of floats and `c16`
    a complex number. Fixing them means that nothing is compiled in the middle of a drag.
    """

    def decorate(function: F) -> F:
        _argument_types[function] = argument_types

        @wraps(function)
        def call(*arguments: Any) -> Any:
            return _machine_code(function)(*arguments)

        _callable[call] = function
        return cast(F, call)

    return decorate


def compile_all(progress: Callable[[float], None] = lambda share: None) -> None:
    """Load or compile every function that has been imported, so that no later call has to."""
    for number, function in enumerate(list(_argument_types)):
        progress(number / len(_argument_types))
        _machine_code(function)


@cache
def _machine_code(function: Callable[..., Any]) -> Any:
    import numba

    with _compiling:
        # Numba names its cache after the function, and notices changes to that one file only.
        sources = [*_prepare(function), os.environ.get("NUMBA_BOUNDSCHECK")]
        digest = hashlib.sha256(repr(sources).encode()).hexdigest()[:12]
        function.__qualname__ = f"{function.__name__}_{digest}"
        signature = f"({_argument_types[function]},)"
        try:
            return numba.njit(signature, error_model="numpy", cache=True)(function)
        except (RuntimeError, OSError):
            # There is no folder in which to keep it.
            return numba.njit(signature, error_model="numpy")(function)


def _prepare(function: Callable[..., Any]) -> Iterator[object]:
    """Tell Numba of all that a function calls. Yield the code, numbers and records that it rests on."""
    code = function.__code__
    yield code.co_code, code.co_names, code.co_consts
    for value in map(function.__globals__.get, code.co_names):
        if isinstance(value, int | float | complex):
            yield value
        elif isinstance(value, FunctionType) and value in _callable:
            _register(value)
            yield from _prepare(_callable[value])
        else:
            yield getattr(value, "_fields", None)


@cache
def _register(called: Callable[..., Any]) -> None:
    from numba.extending import overload

    overload(called, {"error_model": "numpy"}, strict=False)(lambda *types: _callable[called])
