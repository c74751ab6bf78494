"""Loops that Numba turns into machine code.

A drag does the same few steps on small arrays many times a frame, and NumPy's fixed cost for each
call would be most of its time. Numba is imported at the first call, and what it compiles is kept on
disk. In compiled code, dividing a float by zero gives infinity, and a wrong index still raises.
"""

import hashlib
import sys
import threading
from collections.abc import Callable, Iterator
from functools import cache, wraps
from pickle import UnpicklingError
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np

F = TypeVar("F", bound=Callable[..., Any])
# What compiled code may call, with the plain function that stands behind each.
_callable: dict[Callable[..., Any], Callable[..., Any]] = {}
# The signature and the options of each compiled function.
_declared: dict[Callable[..., Any], tuple[str, Any]] = {}
_compiling = threading.Lock()
_OPTIONS: Any = {"error_model": "numpy", "boundscheck": True}
# What Numba raises for a file that is cut short, as by a power cut, and for want of a folder.
_DAMAGED, _NOWHERE_TO_KEEP = (EOFError, UnpicklingError), (RuntimeError, OSError)
_NOTE = "viewfield: compiling the geometry, which takes about half a minute the first time only"


def helper(function: F) -> F:
    """Let compiled functions call this one. Called from Python, it stays plain Python."""
    _callable[function] = function
    return function


def compiled(argument_types: str, slow: bool = False) -> Callable[[F], F]:
    """Run a function as machine code. It may call helpers and other compiled functions.

    The types are in Numba's notation, where `f8[:, ::1]` is a contiguous table of floats and `c16`
    a complex number. Fixing them means that nothing is compiled in the middle of a drag. A function
    that can be `slow` lets other threads run meanwhile.
    """

    def decorate(function: F) -> F:
        _declared[function] = f"({argument_types},)", _OPTIONS | {"nogil": slow}

        @wraps(function)
        def call(*arguments: Any) -> Any:
            try:
                return _machine_code(function)(*arguments)
            except TypeError:
                return _machine_code(function)(*map(_writable, arguments))

        _callable[call] = function
        return cast(F, call)

    return decorate


def _writable(argument: object) -> object:
    """To Numba a read-only array, such as one shared between processes, is of another type."""
    is_read_only = isinstance(argument, np.ndarray) and not argument.flags.writeable
    return np.array(argument, order="C") if is_read_only else argument


def compile_all() -> None:
    """Load or compile every function that has been imported, so that no later call has to."""
    for function in list(_declared):
        _machine_code(function)


@cache
def _machine_code(function: Callable[..., Any]) -> Any:
    with _compiling:
        signature, options = _declared[function]
        # Numba names its cache after the function, and notices changes to that one file only.
        digest = hashlib.sha256(repr([options, *_ingredients(function)]).encode()).hexdigest()
        function.__qualname__ = f"{function.__name__}_{digest[:12]}"
        return _compile(function, signature, options)


def _compile(function: Callable[..., Any], signature: str, options: Any) -> Any:
    import numba
    from numba.core.event import install_listener

    for called in list(_callable):
        _register(called)
    with install_listener("numba:compile", _listener()):
        try:
            try:
                return numba.njit(signature, cache=True, **options)(function)
            except _DAMAGED:
                # Recompiling empties the index of what was kept.
                numba.njit(cache=True)(function).recompile()
                return numba.njit(signature, cache=True, **options)(function)
        except _NOWHERE_TO_KEEP:
            return numba.njit(signature, **options)(function)


@cache
def _listener() -> Any:
    """Tells someone at a terminal, once, why they are waiting."""
    from numba.core.event import Listener

    class Teller(Listener):
        has_told = False

        def on_start(self, event: object) -> None:
            if not self.has_told and sys.stderr and sys.stderr.isatty():
                print(_NOTE, file=sys.stderr, flush=True)
            self.has_told = True

        def on_end(self, event: object) -> None: ...

    return Teller()


def _ingredients(function: Callable[..., Any]) -> Iterator[object]:
    """The code and the constants of a function, and of all that it calls."""
    code = function.__code__
    yield code.co_code, code.co_names, code.co_consts
    for value in map(function.__globals__.get, code.co_names):
        if isinstance(value, int | float | complex):
            yield value
        elif isinstance(value, np.ndarray):
            yield value.tobytes()
        elif isinstance(value, FunctionType) and value in _callable:
            yield from _ingredients(_callable[value])
        else:
            yield getattr(value, "_fields", None)


@cache
def _register(called: Callable[..., Any]) -> None:
    from numba.extending import overload

    overload(called, _OPTIONS, strict=False)(lambda *types: _callable[called])
