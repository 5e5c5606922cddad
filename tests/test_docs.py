"""The docs' examples are the files that the tests run, and their commands print what they show."""

import doctest
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[1]
PAGES = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").glob("*.md"))]
COMMANDS = [
    found
    for page in PAGES
    for found in re.findall(r"^\$ subcad (.*)\n((?:(?!\$ |```).*\n)*)", page.read_text(), re.M)
]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (CHECKOUT / page).read_text(), re.M | re.S)


def test_every_example_is_of_a_kind_that_is_run():
    # The tests of the install run the CMake lines, and those of Julia the README's. Rust's page is a doctest.
    own = {
        ("docs/certificate-format.md", "lisp"),
        ("docs/input.md", "cad"),
        ("docs/cpp.md", "cmake"),
        ("docs/smtlib.md", "smt2"),
        ("README.md", "julia"),
        ("docs/rust.md", "rust"),
        ("docs/tutorial.md", "c"),
    }
    own |= {(f"docs/{language}.md", language) for language in ("c", "cpp", "julia", "maple", "python")}
    for page in PAGES:
        name = str(page.relative_to(CHECKOUT))
        for kind in re.findall(r"^```(\w*)", page.read_text(), re.M)[::2]:
            assert kind in ("console", "pycon", "sh") or (name, kind) in own, name
            assert kind in ("console", "pycon", "sh") or len(blocks(name, kind)) == 1 + (kind == "python")
        for text in blocks(name, "console"):
            assert re.findall(r"^\$ (?!subcad ).*", text, re.M) == [], name


def test_the_docs_name_only_targets_that_make_has():
    targets = re.search(r"^\.PHONY: (.*)", (CHECKOUT / "Makefile").read_text(), re.M)[1].split()
    named = {
        name
        for page in PAGES
        for name in re.findall(r"(?m)(?:`|^)make (?:\w+=\S+ )?([a-z0-9-]+)", page.read_text())
    }
    assert "demo" in named and named <= set(targets)


def test_the_solver_answers_as_the_comments_say():
    (script,) = blocks("docs/smtlib.md", "smt2")
    done = subprocess.run(
        [os.environ["SUBCAD_PROGRAM"], "script"], input=script, capture_output=True, text=True
    )
    assert done.stdout.split() == " ".join(re.findall(r"; (.*)", script)).split()


def test_the_tutorial_shows_its_c_program():
    assert blocks("docs/tutorial.md", "c") == [(CHECKOUT / "examples/circle.c").read_text()]


def test_the_example_file_is_read():
    (text,) = blocks("docs/input.md", "cad")
    done = subprocess.run(
        [os.environ["SUBCAD_PROGRAM"], "count", "-"], input=text, capture_output=True, text=True
    )
    assert re.match(r"\d+ cells", done.stdout), done.stderr


def test_the_cluster_example_runs(tmp_path):
    (tmp_path / "examples").symlink_to(CHECKOUT / "examples")
    (tmp_path / "run.py").write_text(blocks("docs/python.md", "python")[1])
    done = subprocess.run([sys.executable, "run.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and done.stdout.startswith("Counts(cells="), done.stderr
    assert len(list((tmp_path / "cells").iterdir())) == 64


@pytest.mark.parametrize("page", ["c", "cpp", "julia", "python", "maple"])
def test_a_language_page_opens_with_its_example(page):
    extension = {"julia": "jl", "python": "py", "maple": "mpl"}.get(page, page)
    first = re.search(r"^```\w*\n(.*?)^```", (CHECKOUT / f"docs/{page}.md").read_text(), re.M | re.S)
    assert first[1] == (CHECKOUT / f"examples/quadrics.{extension}").read_text()


@pytest.mark.parametrize(("command", "shown"), COMMANDS, ids=[command for command, _ in COMMANDS])
def test_a_command_prints_what_is_shown(command, shown):
    done = subprocess.run(
        [os.environ["SUBCAD_PROGRAM"], *shlex.split(command)], cwd=CHECKOUT, capture_output=True, text=True
    )
    assert (done.stdout + done.stderr).startswith(shown.removesuffix("...\n"))


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```pycon" in page.read_text()], ids=lambda page: page.name
)
def test_a_python_session_prints_what_is_shown(page):
    outcome = doctest.testfile(str(page), module_relative=False)
    assert outcome.attempted > 0 and outcome.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
    for link, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)", page.read_text()):
        headings = re.findall(r"^#+ (.*)", (page.parent / (link or page.name)).read_text(), re.M)
        assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
