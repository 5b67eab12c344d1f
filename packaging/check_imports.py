"""Run by a bundle's own Python: try every import in the program's source, so that trimming cannot break a rare path."""

import ast
import sys
from pathlib import Path

import inspector_gui

statements = {
    ast.unparse(node)
    for source in Path(inspector_gui.__file__).parent.rglob("*.py")
    for node in ast.walk(ast.parse(source.read_bytes()))
    if isinstance(node, ast.Import | ast.ImportFrom)
}
statements.add("import scipy.linalg")  # scipy.special imports it late, for the nodes of a quadrature.
failures = []
for statement in sorted(statements):
    try:
        exec(statement, {})
    except ImportError as error:
        failures.append(f"{statement}: {error}")
if failures:
    sys.exit("\n".join(failures))
print(f"All {len(statements)} of the program's imports work.")
