"""Imports run one way: down the list of folders, and without a cycle among the files of one."""

import graphlib
import re
from pathlib import Path

import pytest

SOURCE = Path(__file__).parent.parent / "src"

# A folder uses only those before it.
ORDER = """error platform control algebra real problem codec systems rewrite projection lifting plan local
search describe method portfolio census solve decomposition syntax certificate script topology sets plot
explain capi""".split()  # noqa: SIM905


def module_of(path):
    parts = path.relative_to(SOURCE).with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts


def expand(tree):
    """The paths of a `use` tree."""
    tree = " ".join(tree.split())
    while match := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        items = [match[1] + item.strip() for item in match[2].split(",") if item.strip()]
        tree = tree[: match.start()] + ",".join(items) + tree[match.end() :]
    return [
        tuple(part for part in path.split(" as ")[0].split("::") if part != "self")
        for path in tree.split(",")
    ]


CODE = {
    module_of(path): re.sub(r"//.*", "", re.split(r"#\[cfg\(test\)\]\s*mod \w+ \{", path.read_text())[0])
    for path in SOURCE.rglob("*.rs")
    if path.stem != "tests"
}


def absolute(module, path):
    if path[0] == "crate":
        return (module[:2] if module[:1] == ("bin",) else ()) + path[1:]
    while path[:1] == ("super",):
        module, path = module[:-1], path[1:]
    return module + path


def exports(module):
    trees = re.findall(r"^pub(?:\(\w+\))? use ([^;]+);", CODE[module], re.M)
    trees += re.findall(r"^use ([^;]+);", CODE[module], re.M)
    return {path[-1]: path for tree in trees for path in expand(tree)}


def home(module, path):
    """The file that defines what `path` names, through any re-exports, or None for another crate's."""
    if path[0] not in ("crate", "super") and (*module, path[0]) not in CODE:
        return None
    path = absolute(module, path)
    owner = next(path[:end] for end in range(len(path), -1, -1) if path[:end] in CODE)
    further = exports(owner).get(path[len(owner)]) if len(path) > len(owner) else None
    return home(owner, further) if further else owner


def imports(module):
    code = re.sub(r"^pub(?:\(\w+\))? use [^;]+;", "", CODE[module], flags=re.M)
    paths = [path for tree in re.findall(r"\buse ([^;]+);", code) for path in expand(tree)]
    inline = re.findall(r"(?<![\w$])(?:crate|super)(?:::\w+)+", re.sub(r"\buse [^;]+;", "", code))
    return {home(module, path) for path in paths + [tuple(path.split("::")) for path in inline]} - {
        None,
        module,
        (),
    }


@pytest.mark.parametrize("folder", sorted({module[0] for module in CODE if module} - {"bin"}))
def test_a_folder_uses_only_those_before_it(folder):
    allowed = set(ORDER[: ORDER.index(folder) + 1])
    used = [(module, other) for module in CODE if module[:1] == (folder,) for other in imports(module)]
    assert [pair for pair in used if pair[1][0] not in allowed] == []


@pytest.mark.parametrize("folder", sorted({module[0] for module in CODE if module}))
def test_no_files_import_each_other(folder):
    graph = {module: imports(module) for module in CODE if module[:1] == (folder,)}
    graphlib.TopologicalSorter(graph).prepare()


def test_no_python_files_import_each_other():
    package = SOURCE.parent / "bindings/python/src/subcad"
    graph = {
        path.stem: re.findall(r"\bfrom \.(?: import )?(\w+)", path.read_text())
        for path in package.glob("*.py")
    }
    assert "_abi" in graph["_problem"]
    graphlib.TopologicalSorter(graph).prepare()
