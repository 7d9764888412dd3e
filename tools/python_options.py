"""Prints python/robustalign/_options.py, from the option tables of the built module.

    build-test/bin/python tools/python_options.py build/python/robustalign > python/robustalign/_options.py
"""

import importlib
import sys

HEAD = '''"""The keywords of each function, for type checkers. tools/python_options.py writes this file."""

from collections.abc import Sequence
from typing import Literal, TypedDict

from ._inputs import FilePath
from ._tables import MatrixLike, ModelLike, ScoresLike
'''

BY_PLACEHOLDER = {
    "": "bool",
    "N": "int",
    "N|auto": 'int | Literal["auto"]',
    "SIZE": "int | str",
    "FILE": "FilePath",
    "DIR": "FilePath",
    "NAME|FILE": "FilePath",
    "K/N": "str",
    "CHAINS": "str | Sequence[str]",
    "LIST": "int | str",
    "[NAME:]LIST": "int | str",
    "EVENTS": "str | Sequence[str]",
    "A,C,G,T": "Sequence[float]",
    "T1:T2": "tuple[float, float]",
    "T1:T2|auto": "tuple[float, float] | str",
}


def type_of(keyword: str, placeholder: str, text: str) -> str:
    if keyword == "max_work":
        return "float"  # as in 1e9
    if keyword in ("matrix", "model", "scores"):
        return f"{keyword.title()}Like"
    if "or a list" in text or "may be repeated" in text:
        return "FilePath | Sequence[FilePath]"
    if placeholder in BY_PLACEHOLDER:
        return BY_PLACEHOLDER[placeholder]
    if placeholder[0].islower():
        return "Literal[" + ", ".join(f'"{choice}"' for choice in placeholder.split("|")) + "]"
    return "float | tuple[float, float]" if ":" in placeholder else "float"


def main() -> None:
    # By itself, since the package cannot be imported while its file is stale.
    sys.path.insert(0, sys.argv[1])
    print(HEAD, end="")
    for function, options in sorted(importlib.import_module("_native").options.items()):
        print(f"\n\nclass {function.title().replace('_', '')}Options(TypedDict, total=False):")
        for keyword, placeholder, text in sorted(options):
            if keyword != "pattern":  # rna() counts its positions from 0
                print(f"    {keyword}: {type_of(keyword, placeholder, text)}")


if __name__ == "__main__":
    main()
