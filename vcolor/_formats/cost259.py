"""COST 259 scenarios: from the cells of a GSM network to matrices over its carriers."""

import math
import re
from collections.abc import Collection, Hashable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from vcolor._formats.cost259_syntax import Block, Field, parse_blocks
from vcolor._formats.text import last_line
from vcolor._frequencies.problem import FrequencyProblem
from vcolor._graph.limits import check_memory
from vcolor._tables.options import line_error, quoted
from vcolor._wording import warn

_SECTIONS = ("FORMAT", "GENERAL_INFORMATION", "CELLS", "CELL_RELATIONS")
_GENERAL_FIELDS = {
    "SPECTRUM",
    "GLOBALLY_BLOCKED_CHANNELS",
    "CO_SITE_SEPARATION",
    "DEFAULT_CO_CELL_SEPARATION",
    "HANDOVER_SEPARATION",
    "DEMAND_MODEL",
    "MINIMAL_SIGNIFICANT_INTERFERENCE",
    # The rest are ignored.
    "SCENARIO_ID",
    "ANNOTATION",
    "NETWORK_TYPE",
    "SITE_LOCATIONS",
    "MAXIMAL_TOLERABLE_INTERFERENCE",
}
# The format lets these stand beside DA, as other measures of the same thing, with no rule to add.
_OTHER_RATINGS = {"UA": "uplink area", "UT": "uplink traffic", "DT": "downlink traffic"}
_BYTES_PER_PAIR = 64  # For all the matrices of a pair of carriers, and their temporaries.
_BYTES_PER_CHANNEL = 32


class _Cell(NamedTuple):
    line: int
    site: str
    demand: int
    blocked: list[int]
    separation: int  # Between its own carriers.


class _Relations(NamedTuple):
    """Values by (from cell, to cell), for the relations that have the field."""

    handover: dict[tuple[int, int], int]
    separation: dict[tuple[int, int], int]
    co_channel: dict[tuple[int, int], float]
    adjacent_channel: dict[tuple[int, int], float]


def parse_cost259(text: str) -> FrequencyProblem:
    sections = _read_sections(parse_blocks(text), last_line(text))
    general = _read_general(sections["GENERAL_INFORMATION"])
    cells = _read_cells(sections["CELLS"], general)
    relations = _read_relations(sections["CELL_RELATIONS"], cells, general)

    demands = [cell.demand for cell in cells.values()]
    site_of = np.unique([cell.site for cell in cells.values()], return_inverse=True)[1]
    site_demands = np.bincount(site_of, demands)
    n_pairs = int(site_demands @ site_demands)
    n_pairs += sum(demands[a] * demands[b] for a, b in set().union(*relations))
    what = f"line {sections['CELLS'].line}: a scenario of {sum(demands):,} carriers"
    check_memory(what, _BYTES_PER_PAIR * n_pairs)

    channels, allowed = _read_channels(general, cells)
    cell_of = np.repeat(np.arange(len(cells)), demands)
    in_cell = _membership(cell_of, len(cells))
    labels = tuple((name, i) for name, cell in cells.items() for i in range(cell.demand))
    is_tch = np.array([carrier > 0 for _, carrier in labels], bool)
    in_site = _membership(site_of[cell_of], len(site_demands))
    co_channel = _spread(relations.co_channel, in_cell, in_cell, float)
    adjacent_channel = _spread(relations.adjacent_channel, in_cell, in_cell, float)
    separation = _separations(general, cells, relations, in_cell, in_site, is_tch)
    # Relations are directed: interference adds up, and both separations must hold.
    return FrequencyProblem(
        channels,
        co_channel + co_channel.T,
        adjacent_channel + adjacent_channel.T,
        separation.maximum(separation.T),
        allowed[cell_of],
        labels=labels,
    )


def _read_sections(file: Block, end: int) -> dict[str, Block]:
    sections: dict[str, Block] = {}
    for section in file.blocks:
        name = " ".join(section.name).upper()
        if name not in _SECTIONS or name in sections:
            raise line_error(section.line, f"unexpected section {quoted(name)}")
        sections[name] = section
    for name in _SECTIONS[1:]:
        if name not in sections:
            raise line_error(end, f"the file ends without a {name} section")
    for block in (file, sections["CELLS"], sections["CELL_RELATIONS"]):
        for line, words in block.fields:
            raise line_error(line, f"unexpected {quoted(' '.join(words))}")
    for name in _SECTIONS[:2]:
        for block in sections[name].blocks if name in sections else []:
            raise line_error(block.line, f"unexpected '{{' in {name}; is a '}}' missing?")
    if "FORMAT" in sections:
        _expect(_by_key(sections["FORMAT"].fields), "TYPE", "SCENARIO")
    return sections


def _read_general(section: Block) -> dict[str, Field]:
    general = _by_key(section.fields)
    for key, (line, words) in general.items():
        if key not in _GENERAL_FIELDS:
            warn(f"line {line}: the unknown field {quoted(key)} is ignored")
        if _GENERAL_FIELDS.intersection(word.upper() for word in words[1:]):
            raise line_error(line, f"{quoted(key)} does not end in ';'")
    if "SPECTRUM" not in general:
        raise line_error(section.line, "GENERAL_INFORMATION has no SPECTRUM")
    _expect(general, "DEMAND_MODEL", "ABSOLUTE")
    return general


def _read_cells(section: Block, general: dict[str, Field]) -> dict[Hashable, _Cell]:
    cells: dict[Hashable, _Cell] = {}
    default = _setting(general, "DEFAULT_CO_CELL_SEPARATION", 1)
    for line, name, fields, _ in section.blocks:
        if len(name) != 1 or len(fields) < 3 or any(len(words) > 1 for _, words in fields[1:3]):
            raise line_error(line, "expected a cell, as 'id { site; sector; demand; }'")
        if _cell_id(name[0]) in cells:
            raise line_error(line, f"cell {quoted(name[0])} is defined twice")
        options = _by_key(fields[3:], known=("LOC", "LBC", "CCS"))
        if "LOC" in options and options["LOC"].words[-1][-1] != ")":
            raise line_error(options["LOC"].line, "expected 'LOC (x, y);'")
        (demand,) = _integers(Field(fields[2].line, ["the demand", *fields[2].words]), count=1)
        blocked = _integers(options["LBC"]) if "LBC" in options else []
        (separation,) = _integers(options["CCS"], count=1) if "CCS" in options else default
        site = " ".join(fields[0].words)
        cells[_cell_id(name[0])] = _Cell(line, site, demand, blocked, separation)
    return cells


def _read_relations(
    section: Block, cells: dict[Hashable, _Cell], general: dict[str, Field]
) -> _Relations:
    threshold = general.get("MINIMAL_SIGNIFICANT_INTERFERENCE")
    least = _reals(threshold, most=1)[0] if threshold else 0
    index_of = {name: index for index, name in enumerate(cells)}
    relations = _Relations({}, {}, {}, {})
    seen = set()
    for line, names, fields, _ in section.blocks:
        if len(names) != 2:
            raise line_error(line, f"expected two cells, not {quoted(' '.join(names))}")
        for name in names:
            if _cell_id(name) not in index_of:
                raise line_error(line, f"unknown cell {quoted(name)}")
        pair = index_of[_cell_id(names[0])], index_of[_cell_id(names[1])]
        if pair in seen:
            raise line_error(line, f"the relation {quoted(' '.join(names))} is defined twice")
        seen.add(pair)
        for line, (key, *_) in fields:
            if rating := _OTHER_RATINGS.get(key.upper()):
                raise line_error(
                    line,
                    f"{key} rates interference by {rating}, and only DA is read; keep the one "
                    "rating to be minimized, and call it DA",
                )
        for key, field in _by_key(fields, known=("H", "S", "DA")).items():
            if key == "S":
                (relations.separation[pair],) = _integers(field, count=1)
            elif key == "DA":
                values = [value * (value >= least) for value in _reals(field, most=2)]
                relations.co_channel[pair], relations.adjacent_channel[pair] = [*values, 0][:2]
            elif "HANDOVER_SEPARATION" in general:
                _reals(field, most=1)
                relations.handover[pair] = 1
            else:
                raise line_error(field.line, "a handover, but there is no HANDOVER_SEPARATION")
    return relations


def _read_channels(
    general: dict[str, Field], cells: dict[Hashable, _Cell]
) -> tuple[np.ndarray, np.ndarray]:
    """The network's channels, and a (cells, channels) mask of those that each cell may use."""
    spectrum = general["SPECTRUM"]
    low, high = _integers(spectrum, count=2)
    n_rows = sum(cell.demand + 1 for cell in cells.values())
    check_memory(
        f"line {spectrum.line}: the spectrum", (high - low) * (n_rows + _BYTES_PER_CHANNEL)
    )
    channels = np.arange(low, high + 1)
    if blocked := general.get("GLOBALLY_BLOCKED_CHANNELS"):
        channels = channels[~np.isin(channels, _integers(blocked))]
    if len(channels) == 0:
        raise line_error(spectrum.line, "the spectrum has no usable channel")
    allowed = np.empty((len(cells), len(channels)), bool)
    for row, (name, cell) in zip(allowed, cells.items(), strict=True):
        row[:] = ~np.isin(channels, cell.blocked)
        if cell.demand and not row.any():
            raise line_error(cell.line, f"cell {name} has no allowed channel")
    return channels, allowed


def _separations(
    general: dict[str, Field],
    cells: dict[Hashable, _Cell],
    relations: _Relations,
    in_cell: sparse.csr_array,
    in_site: sparse.csr_array,
    is_tch: np.ndarray,
) -> sparse.csr_array:
    """The largest separation that a rule asks for, unless the relation states its own."""
    required = (in_site @ in_site.T) * _setting(general, "CO_SITE_SEPARATION", 1)[0]
    own = {(index, index): cell.separation for index, cell in enumerate(cells.values())}
    required = required.maximum(_spread(own, in_cell, in_cell, int))
    bcch, tch = (in_cell.multiply(is_kind[:, None]).tocsr() for is_kind in (~is_tch, is_tch))
    kinds = [(bcch, bcch), (bcch, tch), (tch, bcch), (tch, tch)]
    distances = _setting(general, "HANDOVER_SEPARATION", 4)
    for (sources, targets), distance in zip(kinds, distances, strict=True):
        required = required.maximum(_spread(relations.handover, sources, targets, int) * distance)
    is_stated = _spread(dict.fromkeys(relations.separation, 1), in_cell, in_cell, int)
    stated = _spread(relations.separation, in_cell, in_cell, int)
    return required - required.multiply(is_stated) + stated


def _membership(group_of: np.ndarray, n_groups: int) -> sparse.csr_array:
    """A (carriers, groups) matrix with a one for each carrier's group."""
    n = len(group_of)
    return sparse.csr_array((np.ones(n, np.int64), group_of, np.arange(n + 1)), (n, n_groups))


def _spread(
    values: dict, sources: sparse.csr_array, targets: sparse.csr_array, dtype: type
) -> sparse.csr_array:
    """Give the value of each pair of cells to every pair of their carriers."""
    pairs = np.array(list(values), np.int64).reshape(-1, 2)
    shape = (sources.shape[1], targets.shape[1])
    by_cell = sparse.csr_array((np.array(list(values.values()), dtype), tuple(pairs.T)), shape)
    return sources @ by_cell @ targets.T


def _by_key(fields: list[Field], known: Collection[str] | None = None) -> dict[str, Field]:
    by_key = {}
    for line, words in fields:
        key, bracket, rest = words[0].upper().partition("(")
        if key in by_key:
            raise line_error(line, f"{quoted(key)} is given twice")
        if known is not None and key not in known:
            raise line_error(line, f"expected {' or '.join(known)}, not {quoted(words[0])}")
        by_key[key] = Field(
            line, [key, bracket + rest, *words[1:]] if bracket else [key, *words[1:]]
        )
    return by_key


def _setting(general: dict[str, Field], key: str, count: int) -> list[int]:
    return _integers(general[key], count) if key in general else [0] * count


def _expect(fields: dict[str, Field], key: str, value: str) -> None:
    if key in fields and (found := " ".join(fields[key].words[1:])).upper() != value:
        raise line_error(fields[key].line, f"only {key} {value} can be read, not {quoted(found)}")


def _cell_id(name: str) -> Hashable:
    return int(name) if re.fullmatch("0|[1-9][0-9]{0,17}", name) else name


def _integers(field: Field, count: int | None = None) -> list[int]:
    key, written = field.words[0], " ".join(field.words[1:])
    words = re.findall(r"[^\s(),]+", written)
    if count not in (None, len(words)) or not all(re.fullmatch("[0-9]{1,15}", w) for w in words):
        expected = "a whole number" if count == 1 else f"{count or 'a list of'} whole numbers"
        raise line_error(field.line, f"{key} must be {expected} from 0, not {quoted(written)}")
    return list(map(int, words))


def _reals(field: Field, most: int) -> list[float]:
    key, *words = field.words
    try:
        values = [float(word.replace(",", ".")) for word in words]
    except ValueError:
        values = []
    if not (1 <= len(values) <= most and all(0 <= value < math.inf for value in values)):
        expected = "a finite number" if most == 1 else "one or two finite numbers"
        message = f"{key} must be {expected} from 0, not {quoted(' '.join(words))}"
        raise line_error(field.line, message)
    return values
