"""Writes the low-level declarations of the Python, Julia and Maple bindings from include/subcad.h.

`make header` runs it, and tests/test_generated.py fails while a file is stale.
"""

import re
from pathlib import Path
from typing import NamedTuple

BINDINGS = Path(__file__).resolve().parent
HEADER = re.sub(r"//.*|struct ", "", (BINDINGS.parent / "include/subcad.h").read_text()).replace(
    "*const *", "**"
)
NOTICE = "Generated from subcad.h by `make header`. Do not edit."

# For each C scalar, its type in Julia and in Maple.
SCALARS = {
    "int8_t": ("Int8", "integer[1]"),
    "uint8_t": ("UInt8", "integer[1]"),
    "int32_t": ("Int32", "integer[4]"),
    "uint32_t": ("UInt32", "integer[4]"),
    "int64_t": ("Int64", "integer[8]"),
    "uint64_t": ("UInt64", "integer[8]"),
    "double": ("Float64", "float[8]"),
}

# Only an integer can be NULL in Maple. By key: the function, and the parameters that are declared so.
MAPLE_NULLS = {
    "problem_new": ("problem_new", (0, 1)),
    "plot_all": ("plot", (2,)),
    "plot_set_all": ("plot_set", (2,)),
    "plot_space_all": ("plot_space", (2,)),
    "classification_plot_all": ("classification_plot", (2,)),
    "mesh_all": ("mesh", (1,)),
}


class Function(NamedTuple):
    result: str
    parameters: list[str]


CONSTANTS = {name: int(value) for name, value in re.findall(r"#define SUBCAD_(\w+) (\d+)", HEADER)}
FUNCTIONS = {
    name: Function(
        result.strip(),
        [re.sub(r"\s*\w+$", "", each.strip()) for each in parameters.split(",") if each != "void"],
    )
    for result, name, parameters in re.findall(r"^(\w[\w ]*[ *])subcad_(\w+)\(([^)]*)\);", HEADER, re.M)
}


def choices() -> dict[str, dict[str, int]]:
    """The constants by their first word, such as {"invariance": {"truth-table": 3}}."""
    groups: dict[str, dict[str, int]] = {}
    for name, code in CONSTANTS.items():
        group, _, choice = name.lower().partition("_")
        if choice and group not in ("abi", "sign"):
            groups.setdefault(group, {})[choice.replace("_", "-")] = code
    return groups


def pointee(c_type: str) -> str:
    return c_type.removeprefix("const ").removesuffix("*").strip()


def library_names() -> dict[str, str]:
    """The installed library's file on each system, by Python's name for that."""
    abi = CONSTANTS["ABI_VERSION"]
    return {"linux": f"libsubcad.so.{abi}", "darwin": f"libsubcad.{abi}.dylib", "win32": "subcad.dll"}


def python() -> str:
    lines = [f'"""{NOTICE}"""', "", "# fmt: off", "# ruff: noqa: E501"]
    lines += [f"{name} = {CONSTANTS[name]}" for name in ("ABI_VERSION", "SIGN_UNKNOWN")]
    lines += [f"LIBRARY_NAMES = {library_names()}"]
    lines += ["", "CHOICES = {", *(f"    {group!r}: {codes}," for group, codes in choices().items()), "}"]
    lines += ["", "# The type of each function's result, and those of its parameters."]
    lines += ["FUNCTIONS: dict[str, tuple[str, list[str]]] = {"]
    lines += [*(f"    {name!r}: {tuple(function)}," for name, function in FUNCTIONS.items()), "}"]
    return "\n".join(lines).replace("'", '"') + "\n"


def julia_type(c_type: str) -> str:
    if c_type in SCALARS:
        return SCALARS[c_type][0]
    if c_type.endswith("**") or pointee(c_type) in SCALARS:
        return f"Ptr{{{julia_type(pointee(c_type))}}}"
    return {"void": "Cvoid", "const char *": "Cstring"}.get(c_type, "Ptr{Cvoid}")


def julia() -> str:
    lines = [f"# {NOTICE}", ""]
    lines += [f"const {name} = {CONSTANTS[name]}" for name in ("ABI_VERSION", "SIGN_UNKNOWN")]
    name = 'const LIBRARY_NAME = Sys.iswindows() ? "{win32}" : Sys.isapple() ? "{darwin}" : "{linux}"'
    lines += [name.format(**library_names())]
    lines += ["", "const CHOICES = Dict("]
    for group, codes in choices().items():
        pairs = (f'Symbol("{choice.replace("-", "_")}") => {code}' for choice, code in codes.items())
        lines.append(f"    :{group} => [{', '.join(pairs)}],")
    lines += [")", "", "# The type of each function's result, then those of its parameters."]
    lines += ["const FUNCTIONS = Dict{Symbol,Vector{DataType}}("]
    for name, (result, parameters) in FUNCTIONS.items():
        lines.append(f"    :{name} => [{', '.join(map(julia_type, [result, *parameters]))}],")
    return "\n".join([*lines, ")", ""])


def maple_type(c_type: str) -> str:
    if c_type in SCALARS:
        return SCALARS[c_type][1]
    if c_type.endswith("**") or pointee(c_type) in SCALARS:
        return f"'ARRAY'('datatype' = {maple_type(pointee(c_type))})"
    return "string" if c_type == "const char *" else "integer[8]"


def maple(module: str) -> str:
    """The module with its generated part replaced. It is one file, so that `read` takes it from anywhere."""
    lines = [f"    # {NOTICE}", f"    abi := {CONSTANTS['ABI_VERSION']};", "    choices := table(["]
    for group, codes in choices().items():
        pairs = ", ".join(f'"{choice}" = {code}' for choice, code in codes.items())
        lines.append(f'        "{group}" = [{pairs}],')
    lines[-1] = lines[-1].removesuffix(",")
    lines += ["    ]);", "    declare := proc(library::string)"]
    for key, (name, nulls) in ({name: (name, ()) for name in FUNCTIONS} | MAPLE_NULLS).items():
        result, parameters = FUNCTIONS[name]
        parts = [
            f"'a{at + 1}'::{'integer[8]' if at in nulls else maple_type(each)}"
            for at, each in enumerate(parameters)
        ]
        parts += [] if result == "void" else [f"'RETURN'::{maple_type(result)}"]
        declared = ", ".join([f"'subcad_{name}'", *parts, "'LIB' = library"])
        lines.append(f'        externals["{key}"] := define_external({declared});')
    lines += ["    end proc;", "end module:", ""]
    return module[: module.index(lines[0])] + "\n".join(lines)


def generated() -> dict[Path, str]:
    module = BINDINGS / "maple/Subcad.mpl"
    return {
        BINDINGS / "python/src/subcad/_declarations.py": python(),
        BINDINGS / "julia/src/declarations.jl": julia(),
        module: maple(module.read_text()),
    }


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text)
