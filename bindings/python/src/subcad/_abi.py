"""Calls into the C library."""

import ctypes
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ._declarations import ABI_VERSION, CHOICES, FUNCTIONS, LIBRARY_NAMES
from ._errors import InputError, error_class

_HERE = Path(__file__).resolve().parent
_SCALARS: dict[str, Any] = {
    "int8_t": ctypes.c_int8,
    "uint8_t": ctypes.c_uint8,
    "int32_t": ctypes.c_int32,
    "uint32_t": ctypes.c_uint32,
    "int64_t": ctypes.c_int64,
    "uint64_t": ctypes.c_uint64,
    "double": ctypes.c_double,
}

# In a checkout, SUBCAD_LIBRARY must name the library.
_carried = _HERE / LIBRARY_NAMES.get(sys.platform, LIBRARY_NAMES["linux"])
_library = ctypes.CDLL(os.environ.get("SUBCAD_LIBRARY", str(_carried)))
if _library.subcad_abi_version() != ABI_VERSION:
    raise ImportError(f"libsubcad has ABI {_library.subcad_abi_version()}, but subcad needs {ABI_VERSION}")


def _ctype(declared: str) -> Any:
    if declared == "const char *":
        return ctypes.c_char_p
    return None if declared == "void" else _SCALARS.get(declared, ctypes.c_void_p)


for _name, (_returned, _parameters) in FUNCTIONS.items():
    if not hasattr(_library, "subcad_" + _name):
        raise ImportError(f"libsubcad is older than this package: it lacks subcad_{_name}")
    _function = getattr(_library, "subcad_" + _name)
    _function.restype, _function.argtypes = _ctype(_returned), [_ctype(each) for each in _parameters]

VERSION: str = _library.subcad_version().decode()


class Handle:
    """Owns one pointer from the library."""

    __slots__ = ("_as_parameter_", "_free")

    def __init__(self, address: int, free: Callable[[ctypes.c_void_p], None]) -> None:
        self._as_parameter_, self._free = ctypes.c_void_p(address), free

    def __del__(self) -> None:
        self._free(self._as_parameter_)

    def __reduce__(self) -> Any:
        raise TypeError("subcad's objects cannot be pickled or copied")


def code_of(group: str, name: str) -> int:
    """The constant for a choice such as ("invariance", "truth-table")."""
    choices = CHOICES[group]
    if name not in choices:
        raise InputError(f"{group} must be one of {', '.join(choices)}, not {name!r}")
    return choices[name]


def name_of(group: str, code: int) -> str:
    return next((name for name, known in CHOICES[group].items() if known == code), "unknown")


def _argument(value: Any, declared: str) -> Any:
    if isinstance(value, str):
        if "\0" in value:
            raise InputError("text must not contain a NUL character")
        return value.encode(errors="surrogatepass")
    if declared.endswith("_t") and isinstance(value, float):
        if not value.is_integer():
            raise InputError(f"{value} is not a whole number")
        value = int(value)
    # ctypes would wrap an integer round without a word.
    if declared.endswith("_t") and _SCALARS[declared](value).value != value:
        raise InputError(f"{value} is out of range")
    return value


def _result(out: Any, declared: str) -> Any:
    if not declared.endswith("**") or out.value is None:
        return out.value
    handle = Handle(out.value, getattr(_library, declared.removesuffix(" **") + "_free"))
    return _library.subcad_string_text(handle).decode() if declared == "subcad_string **" else handle


def _checked(function: Any, *arguments: Any) -> None:
    out = ctypes.c_void_p()
    if function(*arguments, ctypes.byref(out)):
        error = _result(out, "subcad_error **")
        kind = name_of("error", _library.subcad_error_status(error))
        place = _library.subcad_error_line(error), _library.subcad_error_column(error)
        raise error_class(kind)(_library.subcad_error_message(error).decode(), kind, *place)


def call(name: str, *inputs: Any) -> Any:
    """Calls `subcad_<name>` with its inputs, and returns its result, or a list of several.

    A string handle comes back as `str`, another handle as `Handle`, NULL as `None`, and an array as a list.
    """
    function, types = getattr(_library, "subcad_" + name), FUNCTIONS[name][1]
    arguments = [_argument(value, declared) for value, declared in zip(inputs, types, strict=False)]
    if types[-1] != "subcad_error **":
        return function(*arguments)
    wanted = types[len(inputs) : -1]
    has_array = "uint64_t" in wanted
    singles = wanted[:-3] if has_array else wanted
    outs = [_ctype(declared.removesuffix(" *"))() for declared in singles]
    arguments += map(ctypes.byref, outs)
    arrays = []
    if has_array:
        length = ctypes.c_uint64()
        _checked(function, *arguments, None, 0, ctypes.byref(length))
        arrays.append((_ctype(wanted[-3].removesuffix(" *")) * length.value)())
        arguments += [arrays[0], length, None]
    _checked(function, *arguments)
    results = [_result(out, declared) for out, declared in zip(outs, singles, strict=True)] + [
        array[:] for array in arrays
    ]
    return results[0] if len(results) == 1 else results


def items(handle: Handle | None, kind: str) -> list[Any]:
    """The items of a list that holds this kind."""
    return [call("list_" + kind, handle, at) for at in range(call("list_length", handle))]


def strings(handle: Handle | None) -> tuple[str, ...]:
    return tuple(items(handle, "string"))
