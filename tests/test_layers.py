"""Imports go one way."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_each_folder_imports_only_from_those_that_the_manual_lists_below_it():
    table = (ROOT / "docs/how-it-works.md").read_text().partition("## Layers")[2].split("\n## ")[0]
    layers = re.findall(r"(?m)^\| `(\w+)` \|", table)
    checked = set()
    for path in (ROOT / "vcolor").rglob("*.py"):
        layer = path.relative_to(ROOT / "vcolor").parts[0].removesuffix(".py")
        if layer.startswith("__"):
            continue
        checked.add(layer)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("vcolor."):
                assert node.module.split(".")[1] in layers[layers.index(layer) :], path
    assert checked == set(layers)
