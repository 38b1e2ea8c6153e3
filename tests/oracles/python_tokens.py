"""Writes what `tokenize` makes of each file of the standard library, or of the folders given.

A line has a path, a tab, and a word for each token: its kind, and the line on which it starts.
"""

import pathlib
import sys
import sysconfig
import tokenize

KINDS: dict[int, str] = {tokenize.NEWLINE: "Newline", tokenize.INDENT: "Indent"}
UNSEEN: set[int] = {tokenize.COMMENT, tokenize.NL, tokenize.ENCODING, tokenize.ENDMARKER}


def word(token: tokenize.TokenInfo) -> str:
    if token.type == tokenize.ERRORTOKEN:
        raise SyntaxError(token.string)
    if token.type == tokenize.DEDENT:
        return "Dedent"
    return f"{KINDS.get(token.type, '')}{token.start[0]}"


for folder in sys.argv[1:] or [sysconfig.get_path("stdlib")]:
    for path in sorted(pathlib.Path(folder).rglob("*.py")):
        try:
            with path.open("rb") as file:
                tokens = tokenize.tokenize(file.readline)
                print(path, " ".join(word(t) for t in tokens if t.type not in UNSEEN), sep="\t")
        except (SyntaxError, UnicodeError, tokenize.TokenError):
            print(path, "is no Python", file=sys.stderr)
