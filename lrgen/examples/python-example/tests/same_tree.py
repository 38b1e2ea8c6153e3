"""Reads lines of two paths, an original and its print, and says how CPython sees them.

The print is missing if python-example refused the original.
"""

import ast
import os
import sys
import warnings


def dump(path: str) -> str | None:
    try:
        with open(path, "rb") as file:
            return ast.dump(ast.parse(file.read()))
    except (SyntaxError, ValueError):
        return None


warnings.simplefilter("ignore")
sys.setrecursionlimit(10_000)
for line in sys.stdin:
    original, printed = line.rstrip("\n").split("\t")
    wanted = dump(original)
    if not os.path.exists(printed):
        print("both refuse" if wanted is None else "only we refuse", original)
    elif wanted is None:
        print("only CPython refuses", original)
    else:
        print("same" if dump(printed) == wanted else "different", original)
