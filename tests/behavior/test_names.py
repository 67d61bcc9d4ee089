"""One name means one thing, across the whole package."""

import ast
import re
from collections import defaultdict

from support import ROOT

PUBLIC_TYPE = re.compile(r"[A-Z]+[a-z]\w*")


def types_defined_in(source):
    """Classes, and type aliases, which are the assignments whose names look like those of classes."""
    names = []
    for node in ast.parse(source).body:
        if isinstance(node, ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            names.append(ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target))
    return set(filter(PUBLIC_TYPE.fullmatch, names))


def test_classes_and_aliases_count_but_not_constants_imports_or_private_names():
    source = "from a import Used\nclass Own: ...\nclass _Hidden: ...\nAlias = list[int]\nLIMIT = 1"
    assert types_defined_in(source) == {"Own", "Alias"}


def test_no_public_type_is_defined_in_two_modules():
    modules = defaultdict(list)
    for path in sorted((ROOT / "perceptdocs").rglob("*.py")):
        for name in types_defined_in(path.read_text(encoding="utf-8")):
            modules[name].append(path.relative_to(ROOT).as_posix())
    assert "Canvas" in modules
    assert {name: paths for name, paths in modules.items() if len(paths) > 1} == {}
