"""What separates the fields of a text."""

import re

from vcolor._tables.names import names_ends

SPACES = " "  # As a delimiter: any run of white space.

_DELIMITERS = "\t;,|"  # From the least likely to be part of a field.
_DECIMAL = re.compile(r"[-+]?[0-9.,]*[0-9](?:[eE][-+]?[0-9]+)?")
_ENCLOSED = re.compile(r'"[^"]*"|\[[^][]*\]|\{.*\}')
_LISTS = {";": r"[^,;]+,[^,\s][^,]*", ",": r"[^,\s]+,[^,\s][^,]*"}  # As "1,2;3" and "1,2 3".


def find_delimiter(lines: list[str]) -> str:
    """The one that parts the most lines. Labels hold spaces too, so those need a clear lead."""
    lines = [_ENCLOSED.sub("_", line) for line in lines]
    bare = [line.strip(SPACES + _DELIMITERS) for line in lines]

    def rank(delimiter: str) -> tuple[int, int]:
        n_parted = sum(delimiter in line for line in bare) * (3 if delimiter == "\t" else 1)
        return n_parted, sum(delimiter in line for line in lines)

    best = max(_DELIMITERS, key=rank)
    parted, n_words = [it for it in bare if best in it], [len(it.split()) for it in bare]
    if not parted:
        return SPACES if best not in "".join(lines) or max(n_words) > 1 else best
    are_lists = best in _LISTS and all(re.fullmatch(_LISTS[best], line) for line in parted)
    n_heads = len({line.partition(",")[0] for line in parted})
    if are_lists and n_heads == len(parted) >= max(len(bare) - 1, 2):
        return ","
    words = [word for line in parted for word in line.split() if best in word]
    is_wide = all(len(line.split()) > 2 for line in parted)
    if best == "," and is_wide and all(map(_DECIMAL.fullmatch, words)):
        return SPACES
    # A title or the odd label may hold it, but only a title is likely to lack it.
    spaced = [at for at, line in enumerate(lines) if n_words[at] > 1 and best not in line]
    is_rare = len(spaced) > len(parted) * (9 if best in "".join(bare[2:]) else 1)
    is_even = len(set(n_words[len(spaced) > 1 :])) == 1 and best + " " not in "".join(parted)
    is_lacking = any(spaced) or (spaced and (len(lines) == 2 or names_ends(lines[0].split())))
    return SPACES if is_rare or (is_even and is_lacking and best != "\t") else best
