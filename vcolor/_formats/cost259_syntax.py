"""The syntax of COST 259 files: named blocks that hold fields ending in ";", and other blocks."""

import re
from typing import NamedTuple

from vcolor._formats.text import last_line
from vcolor._tables.options import line_error, quoted

_TOKEN = re.compile(r"#.*|\|[^|]*\||[^\s{};#|]+|[{};|\n]")


class Field(NamedTuple):
    line: int
    words: list[str]


class Block(NamedTuple):
    line: int
    name: list[str]
    fields: list[Field]
    blocks: list["Block"]


def parse_blocks(text: str) -> Block:
    """The whole file, as a block without a name."""
    open_blocks = [Block(1, [], [], [])]
    words: list[str] = []
    line = first_line = 1
    for token in _TOKEN.findall(text):
        if token == "\n":
            line += 1
        elif token == ";":
            if words:
                open_blocks[-1].fields.append(Field(first_line, words))
            words = []
        elif token == "{":
            block = Block(first_line if words else line, words, [], [])
            if not words or len(open_blocks) > 2:
                raise line_error(line, "unexpected '{'; a name or an earlier '}' is missing")
            open_blocks[-1].blocks.append(block)
            open_blocks.append(block)
            words = []
        elif token == "}":
            if words:
                raise line_error(first_line, f"{quoted(' '.join(words))} does not end in ';'")
            if len(open_blocks) == 1:
                raise line_error(line, "this '}' closes nothing")
            open_blocks.pop()
        elif token == "|":
            raise line_error(line, "the text that begins with '|' is not closed")
        elif token[0] != "#":
            if not words:
                first_line = line
            words.append(token)
            line += token.count("\n")
    if len(open_blocks) > 1:
        block = open_blocks[-1]
        raise line_error(
            last_line(text),
            f"the file is truncated: {quoted(' '.join(block.name))} of line {block.line} "
            "is not closed",
        )
    if words:
        raise line_error(first_line, f"unexpected {quoted(' '.join(words))}")
    return open_blocks[0]
