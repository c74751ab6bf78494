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
from types import CodeType
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])
_helpers: set[Callable[..., Any]] = set()
_argument_types: dict[Callable[..., Any], str] = {}
_compiling = threading.Lock()


def helper(function: F) -> F:
    """Let compiled functions call this one. Called from Python, it stays plain Python."""
    _helpers.add(function)
    return function


def compiled(argument_types: str) -> Callable[[F], F]:
    """Run a function as machine code. It may call helpers, but no other compiled function.

    The types are in Numba's notation, where `f8[:, ::1]` is a contiguous table of floats and `c16`
    a complex number. Fixing them means that nothing is compiled in the middle of a drag.
    """

    def decorate(function: F) -> F:
        _argument_types[function] = argument_types

        @wraps(function)
        def call(*arguments: Any) -> Any:
            return _machine_code(function)(*arguments)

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
        parts = list(_parts_of(function))
        for part in _helpers.intersection(filter(callable, parts)):
            _register(part)
        # Numba names its cache after the function, and notices changes to that one file only.
        described = [(part.co_code, part.co_names) if _is_code(part) else part for part in parts]
        sources = [part for part in described if not callable(part)]
        digest = hashlib.sha256(repr([sources, os.environ.get("NUMBA_BOUNDSCHECK")]).encode())
        function.__qualname__ = f"{function.__name__}_{digest.hexdigest()[:12]}"
        signature = f"({_argument_types[function]},)"
        try:
            return numba.njit(signature, error_model="numpy", cache=True)(function)
        except (RuntimeError, OSError):
            # There is no folder in which to keep it.
            return numba.njit(signature, error_model="numpy")(function)


@cache
def _register(function: Callable[..., Any]) -> None:
    from numba.extending import register_jitable

    register_jitable(error_model="numpy")(function)


def _is_code(part: object) -> bool:
    return isinstance(part, CodeType)


def _parts_of(function: Callable[..., Any]) -> Iterator[Any]:
    """A function's code, with the constants, records and helpers that it uses, and theirs in turn."""
    code = function.__code__
    yield from (function, code, *code.co_consts)
    for name in code.co_names:
        value = function.__globals__.get(name)
        if isinstance(value, int | float | complex):
            yield value
        elif callable(value) and value in _helpers:
            yield from _parts_of(value)
        else:
            yield getattr(value, "_fields", None)
