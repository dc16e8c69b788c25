"""A notebook as its readers see it, on the site and in the README."""

import re
from pathlib import Path

import nbformat

DIRECTIVE = re.compile(r"^[ \t]*# ?\|(.*)\n?", re.MULTILINE)


def for_readers(path: Path) -> nbformat.NotebookNode:
    """The notebook without `#|` lines and `#| hide` cells.

    `#| echo: false` keeps only a cell's output, and `#| output: false` only its code.
    """
    notebook = nbformat.read(path, as_version=4)
    cells = []
    for cell in notebook.cells:
        directives = {line.replace(" ", "") for line in DIRECTIVE.findall(cell.source)}
        cell.source = DIRECTIVE.sub("", cell.source).strip("\n")
        if "hide" in directives or not cell.source:
            continue
        if directives & {"echo:false", "hide_input"}:
            cell.metadata["tags"] = ["remove-input"]
        if directives & {"output:false", "hide_output"}:
            cell.outputs = []
        cells.append(cell)
    notebook.cells = cells
    return notebook
