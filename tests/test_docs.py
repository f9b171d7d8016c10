"""The README and the manual run as written, and keep up with the code."""

import doctest
import inspect
import re
import shlex
from importlib.util import find_spec
from pathlib import Path

import matplotlib
import pytest

import vcolor
from vcolor._cli import flags, main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
# Their shell commands are benchmarks, which need data files and minutes.
MEASUREMENTS = {"performance.md", "reproduction-tables.md", "development.md"}


def read(path):
    return (ROOT / path).read_text(encoding="utf-8")


def examples(page):
    """The language, first line and code of each block to run."""
    text = read(page)
    for block in re.finditer(r"^```(python|sh)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        is_command = re.search(r"(?m)^vcolor ", block[2]) and page.name not in MEASUREMENTS
        lacks_jax = "import jax" in block[2] and not find_spec("jax")  # too large for an extra
        if (block[1] == "python" and not lacks_jax) or is_command:
            yield block[1], text.count("\n", 0, block.start(2)), block[2]


def page_id(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=page_id)
def test_examples_run_and_print_what_they_say(page, tmp_path, monkeypatch, capsys):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(flags, "_DEMO_SECONDS", 0.1)
    namespace = {"__name__": "__main__"}
    for language, line, code in examples(page):
        if language == "python":
            exec(compile("\n" * line + code, page, "exec"), namespace)
            printed = capsys.readouterr().out.splitlines()
            for promised in re.findall(r"# -> (.*)", code):
                assert promised in printed
        else:
            for command in re.findall(r"(?m)^vcolor (.*)", code):
                status = int(command.partition("# exits ")[2] or 0)
                assert main(shlex.split(command, comments=True)) == status, command


@pytest.mark.parametrize("page", PAGES, ids=page_id)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!\w+:)([\w./-]*)(?:#([\w-]+))?\)", read(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor and target.suffix == ".md":
            headings = re.findall(r"(?m)^#+ (.*)", read(target).lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


@pytest.mark.parametrize(
    "name", [name for name in vcolor.__all__ if inspect.isclass(getattr(vcolor, name))]
)
def test_examples_of_public_classes_run(name):
    """Doctest passes over the methods of a class that names another module as its own."""
    runner = doctest.DocTestRunner()
    for example in doctest.DocTestFinder().find(getattr(vcolor, name), module=False, globs={}):
        runner.run(example)
    assert runner.tries
    assert not runner.failures


def test_every_public_name_and_flag_is_documented():
    for page, names in [
        ("docs/interface.md", vcolor.__all__),
        ("docs/plots.md", vcolor.plot.__all__),
        ("docs/command.md", re.findall(r"(?<= )--?[a-z][a-z-]*", flags._parser().format_help())),
    ]:
        assert [name for name in names if f"`{name}" not in read(page)] == []


def test_the_api_reference_lists_every_public_name():
    names = {name for name in vcolor.__all__ if callable(getattr(vcolor, name))}
    for module in ("generators", "plot"):
        names |= {f"{module}.{name}" for name in getattr(vcolor, module).__all__}
    assert set(re.findall(r"(?m)^   (\w\S*)$", read("docs/api.rst"))) == names


def test_the_classifiers_that_ci_tests_begin_at_the_oldest_python():
    project = read("pyproject.toml")
    minors = [int(minor) for minor in re.findall(r"Python :: 3\.(\d+)", project)]
    (oldest,) = re.findall(r'requires-python = ">=3\.(\d+)"', project)
    assert minors == list(range(int(oldest), minors[-1] + 1))


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"(?m)^python3 .*pytest.*$", read("README.md"))
    assert command in read(".ci/run")
