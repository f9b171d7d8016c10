"""A small file of each text format, and the ways in which people's tools save it."""

import ast
import gzip
import re

DIMACS = "c made in São Paulo\np edge 4 3\ne 1 2\ne 2 3\ne 1 3\nn 1 5\nf 2 1 3\n"
GSET = "4 3\n1 2 1.5\n2 3 -1\n1 3 2\n"
MATRIX_MARKET = (
    "%%MatrixMarket matrix coordinate real symmetric\n% São Paulo\n4 4 4\n"
    "2 1 1.5\n3 2 -1\n3 1 2e+0\n4 4 7\n"
)
EDGE_LIST = "source target weight\n1 2 1.5\n2 3 -1\n1 3 2\n"
SCENARIO = """\
FORMAT { TYPE SCENARIO; VERSION 1; }
GENERAL_INFORMATION {
  ANNOTATION |São Paulo; with { and #
              in free text|;
  SPECTRUM (10, 16);
  GLOBALLY_BLOCKED_CHANNELS 12;
  CO_SITE_SEPARATION 2;
  DEFAULT_CO_CELL_SEPARATION 3;
  HANDOVER_SEPARATION 4 1 5 0; # a comment; with {
}
CELLS {
  7 { A; 1; 2; LOC (1, 2); }
  3 { A; 2; 1; LBC 10 16; }
  9 { B; 1; 2; }
  4 { B; 2; 0; }
}
CELL_RELATIONS {
  7 3 { S 1; DA 0.5 0.25; }
  7 9 { H 1; DA 0.125; }
  9 3 { H 1; S 0; }
}
"""

SAVED_AS = {
    "clean": str.encode,
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16, big end first": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "upper case": lambda text: text.upper().encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "padding": lambda text: text.replace(" ", "  ").replace("\n", " \n ").encode(),
    "empty rows": lambda text: ("\n" + text).replace("\n", "\n\n").encode(),
    "decimal commas": lambda text: text.replace(".", ",").encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16"), mtime=0),
}
SAVED_AS_TABLE = {
    "semicolons": lambda text: text.translate({32: ";", 46: ",", 10: ";\n;;\n"}).encode(),
    "commas": lambda text: text.replace(" ", ",").encode(),
}


def save(folder, content, name="graph.txt"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def ways_out(error):
    """The arguments that an error suggests, as a dict for each way."""
    value = r"""'[^']*'|True|False|\((?:'[^']*'|"[^"]*"|[0-9, ])*\)"""
    way = rf"(?:\w+=(?:{value})(?: with )?)+"
    return [
        {name: ast.literal_eval(text) for name, text in re.findall(rf"(\w+)=({value})", each)}
        for each in re.findall(way, str(error).partition("; pass ")[2])
    ]
