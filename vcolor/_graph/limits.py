"""The stated limits, checked before the allocation that they guard."""

MAX_VERTICES = 100_000_000
MAX_EDGES = 200_000_000  # Stored in both directions, these still fit int32 offsets.
MAX_PACKED_BYTES = 4 * 2**30
MAX_WORK_BYTES = 4 * 2**30
MAX_FILE_BYTES = 2 * 2**30
# Graph files pack about 5 to 1, so only a small file may unpack much further than that.
MAX_GZIP_RATIO = 100
SMALL_FILE_BYTES = 64 * 2**20


def check_limit(what: str, needed: int, limit: int, unit: str) -> None:
    """Raise "`what` needs `needed` `unit`, but the limit is `limit`" if that is so."""
    if needed > limit:
        raise ValueError(f"{what} needs {needed:,} {unit}, but the limit is {limit:,}")


def check_memory(what: str, n_bytes: int) -> None:
    """Refuse working arrays beyond the limit. Pass a Python int, which cannot wrap."""
    check_limit(what, -(-n_bytes // 2**20), MAX_WORK_BYTES // 2**20, "MiB of memory")


def check_channels(n_vertices: int, n_channels: int) -> None:
    """Refuse a separation problem whose tables would be beyond the limit."""
    what = f"a problem of {n_vertices:,} vertices and {n_channels:,} channels"
    check_memory(what, 32 * max(n_vertices, 1) * n_channels)


def check_graph_size(what: str, n_vertices: int, n_edges: int = 0) -> None:
    """Refuse a graph with more vertices or edges than can be listed."""
    check_limit(what, n_vertices, MAX_VERTICES, "vertices")
    check_limit(what, n_edges, MAX_EDGES, "edges")
