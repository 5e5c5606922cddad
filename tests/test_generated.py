"""The bindings' low-level declarations are those of the header, and each binding uses every part."""

import ast
import re
import runpy
from pathlib import Path

import pytest

BINDINGS = Path(__file__).resolve().parents[1] / "bindings"
GENERATOR = runpy.run_path(str(BINDINGS / "generate.py"))
GENERATED = GENERATOR["generated"]()


@pytest.mark.parametrize("path", GENERATED, ids=lambda path: path.name)
def test_declarations_are_current(path):
    assert path.read_text() == GENERATED[path], "run `make header`"


def test_the_generator_reads_every_prototype():
    assert set(re.findall(r"\bsubcad_(\w+)\(", GENERATOR["HEADER"])) == set(GENERATOR["FUNCTIONS"])


def by_hand(files):
    return [path.read_text() for path in sorted(BINDINGS.glob(files)) if path not in GENERATED]


def used_by_cpp(code):
    return set(re.findall(r"\bsubcad_(\w+)", re.sub(r"//.*", "", code)))


def used_by_julia(code):
    code = re.sub(r'""".*?"""|"(?:\\.|[^"\\])*"|#[^\n]*', "", code, flags=re.S)
    symbols = set(re.findall(r"(?<![:\w]):(\w+)", code))
    changes = {"problem_" + word for word in re.findall(r"\bchange!\(\w+, :(\w+)", code)}
    setters = {"problem_set_" + word for word in symbols} if "Symbol(:set_, name)" in code else set()
    return symbols | changes | setters


def used_by_python(code):
    """Whole strings that a call is given, and words that are put after a prefix."""

    def strings(nodes):
        return {
            node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)
        }

    used = set()
    for part in ast.walk(ast.parse(code)):
        if isinstance(part, ast.Call):
            given = strings(node for argument in part.args for node in ast.walk(argument))
            used |= given
            if ast.unparse(part.func) == "items":
                used |= {"list_" + kind for kind in given}
        elif isinstance(part, ast.Attribute) and part.attr.startswith("subcad_"):
            used.add(part.attr.removeprefix("subcad_"))
        elif isinstance(part, ast.FunctionDef):
            nodes = list(ast.walk(part))
            prefixes = strings(node.left for node in nodes if isinstance(node, ast.BinOp))
            words = strings(word for node in nodes if isinstance(node, ast.Tuple) for word in node.elts)
            used |= {prefix + word for prefix in prefixes for word in words}
    return used


# Each has a sibling that returns a handle, which a binding may use instead.
LOOSE = {"components", "decide", "eliminate", "optimize", "solver_check"}

READERS = {
    "cpp/subcad/*.hpp": used_by_cpp,
    "julia/src/*.jl": used_by_julia,
    "python/src/subcad/*.py": used_by_python,
}


@pytest.mark.parametrize("files", READERS)
def test_a_binding_uses_every_function(files):
    used = LOOSE.union(*map(READERS[files], by_hand(files)))
    assert [name for name in GENERATOR["FUNCTIONS"] if name not in used and not name.endswith("_free")] == []


@pytest.mark.parametrize(
    ("reader", "code"),
    [
        (used_by_cpp, "subcad_cell_signs(cell); // subcad_cell_sign"),
        (used_by_julia, '"See :cell_sign."\nresult(:cell_signs, cell) # :cell_sign'),
        (used_by_python, 'def cell_sign():\n    """cell_sign"""\n    call("cell_signs")'),
    ],
)
def test_only_a_whole_name_in_code_is_a_use(reader, code):
    assert "cell_signs" in reader(code)
    assert "cell_sign" not in reader(code)
