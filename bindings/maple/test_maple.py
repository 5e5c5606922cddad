"""Checks the module without Maple: its calls against its declarations, and through ctypes."""

import ctypes
import re
from pathlib import Path

import pytest

from subcad import _abi

CHECKOUT = Path(__file__).resolve().parents[2]
MODULE = (CHECKOUT / "bindings/maple/Subcad.mpl").read_text()

WIDTHS = {
    "integer[1]": ctypes.c_int8,
    "integer[4]": ctypes.c_int32,
    "integer[8]": ctypes.c_int64,
    "float[8]": ctypes.c_double,
}

# By key: the C name, the types of the parameters, and that of the result.
DECLARED = {
    key: (
        name,
        re.findall(r"a\d+::(.+?), (?=a\d|RETURN|LIB)", rest.replace("'", "")),
        (re.findall(r"'RETURN'::(\S+),", rest) or [None])[0],
    )
    for key, name, rest in re.findall(r"externals\[\"(\w+)\"\] := define_external\('(\w+)', (.*)", MODULE)
}


def body(procedure):
    return re.search(rf"^    {procedure} := (proc.*?^    end proc|.*?);$", MODULE, re.M | re.S)[1]


def keys_in(procedure):
    """The C functions that a procedure names, in order."""
    return [key for key in re.findall(r'"(\w+)"', body(procedure)) if key in DECLARED]


BY_HAND = re.sub(r"(?m)^ *#.*", "", MODULE.split("# Generated from")[0])


def test_blocks_and_brackets_balance():
    code = re.sub(r'"[^"]*"|`[^`]*`|#.*', "", MODULE)
    closers, expected = {"(": ")", "[": "]", "{": "}"}, []
    for token in re.findall(r"\b(?:end )?(?:module|proc|if|do|try)\b|[][(){}]", code):
        if token.startswith("end ") or token in closers.values():
            assert token == expected.pop()
        else:
            expected.append(closers.get(token, "end " + token))
    assert expected == []


def test_every_name_is_declared_and_assigned():
    declared = re.findall(r"\w+", " ".join(re.findall(r"^    (?:export|local) ([^;]*);", MODULE, re.M)))
    assert sorted(declared) == sorted(re.findall(r"^    (\w+) := ", MODULE, re.M))


def test_a_try_with_finally_returns_its_value():
    bodies = re.findall(r"^ *try\n((?:(?! *(?:end try|catch)).*\n)*?) *finally$", BY_HAND, re.M)
    assert len(bodies) > 3 and all(body.splitlines()[-1].strip().startswith("return ") for body in bodies)


def test_each_call_has_as_many_arguments_as_its_declaration():
    calls = list(
        re.finditer(
            r"\b(check|single|text|results|buffer)\((\[.*?'(?: \$ \d)?\], |'\S+', )?\"(\w+)\"", BY_HAND
        )
    )
    assert len(calls) > 80
    for call in calls:
        helper, kinds, key = call.groups()
        depth = given = 0
        for token in re.findall(r'"[^"]*"|.', BY_HAND[call.end() : call.end() + 400], re.S):
            depth += (token in "([{") - (token in ")]}")
            given += token == "," and depth == 0
            if depth < 0:
                break
        slots = sum(int(times or 1) for times in re.findall(r"'\S+?'(?: \$ (\d))?", kinds or ""))
        outs = {"check": 0, "buffer": 3, "results": slots}.get(helper, 1)
        assert given + outs + 1 == len(DECLARED[key][1]), key


def test_each_call_has_room_for_its_results():
    calls = re.findall(r"(single|text|buffer|results)\((?:(\[.*?\]|'\S+'), )?\"(\w+)\"", MODULE)
    assert len(calls) > 50
    for helper, kinds, key in calls:
        given = [
            kind
            for kind, times in re.findall(r"'(\S+?)'(?: \$ (\d))?", kinds)
            for _ in range(int(times or 1))
        ]
        outs = [f"ARRAY(datatype = {kind})" for kind in given or ["integer[8]"]]
        outs += ["integer[8]", "ARRAY(datatype = integer[8])"] if helper == "buffer" else []
        assert DECLARED[key][1][-1 - len(outs) : -1] == outs, key


class Replay:
    """The module's helpers, over functions that have the widths of its own declarations."""

    def __init__(self):
        self.library, self.log = ctypes.CDLL(_abi._library._name), []

    def external(self, key, *arguments):
        def ctype(maple):
            element = re.fullmatch(r"ARRAY\(datatype = (.*)\)", maple)
            return ctypes.POINTER(WIDTHS[element[1]]) if element else WIDTHS.get(maple, ctypes.c_char_p)

        name, parameters, result = DECLARED[key]
        self.log.append(key)
        return ctypes.CFUNCTYPE(result and ctype(result), *map(ctype, parameters))((name, self.library))(
            *arguments
        )

    def check(self, key, *arguments):
        failure = (ctypes.c_int64 * 1)()
        if self.external(key, *arguments, failure):
            message = self.external("error_message", failure[0])
            self.external("error_free", failure[0])
            raise RuntimeError(message.decode())

    def single(self, key, *arguments, kind="integer[8]"):
        slot = (WIDTHS[kind] * 1)()
        self.check(key, *arguments, slot)
        return slot[0]

    def buffer(self, kind, key, *arguments):
        filled = (WIDTHS[kind] * 16)()
        return filled[: self.single(key, *arguments, filled, 16)]

    def taken(self, handle):
        copied = self.external("string_text", handle)
        self.external("string_free", handle)
        return copied.decode()

    def strings(self, handle):
        found = [
            self.taken(self.single("list_string", handle, at))
            for at in range(self.external("list_length", handle))
        ]
        self.external("list_free", handle)
        return found

    def cell(self, handle):
        cell = {
            "variables": self.strings(self.single("cell_variables", handle)),
            "index": self.buffer("integer[4]", "cell_index", handle),
            "dimension": self.single("cell_dimension", handle, kind="integer[4]"),
            "truth": self.single("cell_truth", handle, kind="integer[4]"),
            "truths": self.buffer("integer[4]", "cell_truths", handle),
            "vertical": self.single("cell_is_vertical", handle, kind="integer[4]"),
            "signs": self.buffer("integer[4]", "cell_signs", handle),
            "sample": self.buffer("float[8]", "cell_approximate_sample", handle),
            "description": self.taken(self.single("cell_description", handle)),
        }
        self.external("cell_free", handle)
        return cell


def test_the_example_replayed():
    example = (CHECKOUT / "examples/quadrics.mpl").read_text()
    f, g, h = re.findall(r"^[fgh] := (.*):$", example, re.M)
    maple = Replay()
    problem = maple.single("problem_new", 0, 0)
    maple.check("problem_set_variables", problem, b"z, y, x")
    # Maple turns `>` round as it prints.
    maple.check("problem_add_formula", problem, f"And({f} = 0,0 < {g},0 < {h})".encode())
    assert maple.log == keys_in("Problem")[:2] + keys_in("state")[1:]
    for key, setting in [("projection", 1), ("variety", 1), ("layers", 1)]:
        maple.check("problem_set_" + key, problem, setting)
    with pytest.raises(RuntimeError, match="layers must be from 1 to 3"):
        maple.check("problem_set_layers", problem, 9)
    assert maple.log[-2:] == keys_in("check")

    maple.log.clear()
    cad = maple.single("compute", problem)
    count = maple.external("decomposition_length", cad)
    first = maple.cell(maple.single("decomposition_cell", cad, 0))
    exact_only = ("cell_sample", "cell_bounds")
    expected = [
        key
        for procedure in ("Compute", "Length", "Cell", "cellOf")
        for key in keys_in(procedure)
        if key not in exact_only
    ]
    assert [key for key in maple.log if not key.startswith(("list_", "string_"))] == expected
    assert (first["variables"], first["index"], first["signs"][0]) == (["z", "y", "x"], [1, 1, 2], 0)
    assert (
        count,
        sum(maple.cell(maple.single("decomposition_cell", cad, at))["truth"] for at in range(count)),
    ) == (138, 36)
    widths, fill = keys_in("Arrays")
    variables, polynomials = ((ctypes.c_int32 * 1)() for _ in range(2))
    maple.check(widths, cad, variables, polynomials)
    kinds = re.findall(r"(?:blank|slot)\('(\S+)'", body("arraysOf"))
    columns = [(WIDTHS[kind] * (3 * count))() for kind in kinds]
    assert maple.single(fill, cad, 0, count, variables[0], polynomials[0], *columns) == count
    assert (columns[0][:3], columns[1][:3], sum(columns[4])) == (first["index"], first["sample"], 36)
    maple.external(*keys_in("FreeDecomposition"), cad)
    maple.external(*keys_in("FreeProblem"), problem)
