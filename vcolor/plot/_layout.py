"""Places in the plane whose distances resemble those in the graph."""

import numpy as np
from scipy.sparse import csgraph, csr_array
from scipy.spatial.distance import cdist

from vcolor._graph import Graph

_PIVOTS = 30
_MOST_REFINED = 1000  # Vertices of a component; refining takes tables of n x n.
_REFINEMENTS = 60
_SMALL = 3  # Components up to this size go on a circle, and there may be thousands.


def layout(graph: Graph) -> np.ndarray:
    """(n, 2) positions, the same on every call. The components are set in rows, largest first."""
    n, rng = graph.n_vertices, np.random.default_rng(0)
    pattern = csr_array((np.ones(len(graph._indices)), graph._indices, graph._indptr), (n, n))
    component_of = csgraph.connected_components(pattern)[1]
    sizes = np.bincount(component_of)
    members = np.split(component_of.argsort(kind="stable"), sizes.cumsum()[:-1])

    positions = np.empty((n, 2))
    row_width = 1.2 * np.sqrt(np.sum((np.sqrt(sizes) + 0.5) ** 2))
    x = y = row_height = 0.0
    for component in np.argsort(-sizes, kind="stable"):
        vertices = members[component]
        side = np.sqrt(len(vertices))  # Each vertex gets the same area.
        if x + side > row_width:
            x, y, row_height = 0.0, y + row_height, 0.0
        if len(vertices) <= _SMALL:
            angles = 2 * np.pi * np.arange(len(vertices)) / len(vertices)
            places = np.column_stack([np.cos(angles), np.sin(angles)])
        else:
            places = _connected_layout(pattern[vertices][:, vertices], rng)
        places -= (places.max(0) + places.min(0)) / 2
        places *= (side - 0.5) / (np.ptp(places, axis=0).max() or 1)
        positions[vertices] = places + np.array([x + side / 2, -y - side / 2])
        x, row_height = x + side + 0.5, max(row_height, side + 0.5)
    return positions


def _connected_layout(pattern: csr_array, rng: np.random.Generator) -> np.ndarray:
    """Classical scaling of the distances to a few pivots, refined if the graph is small."""
    n = pattern.shape[0]
    pivots = rng.choice(n, min(n, _PIVOTS), replace=False)
    squared = csgraph.dijkstra(pattern, indices=pivots).T ** 2
    centered = squared - squared.mean(0) - squared.mean(1, keepdims=True) + squared.mean()
    left, singular, _ = np.linalg.svd(centered, full_matrices=False)
    places = left[:, :2] * np.sqrt(singular[:2])
    # Twins have the same distances, and would hide each other.
    places += rng.normal(scale=0.1 * np.ptp(places) / np.sqrt(n), size=(n, 2))
    return _refined(places, csgraph.dijkstra(pattern)) if n <= _MOST_REFINED else places


def _refined(places: np.ndarray, distances: np.ndarray) -> np.ndarray:
    """Stress majorization, with weights of 1 / distance² so that near pairs count most."""
    np.fill_diagonal(distances, np.inf)
    weights = distances**-2
    inverse = np.linalg.inv(np.diag(weights.sum(1)) - weights + 1 / len(places))
    for _ in range(_REFINEMENTS):
        pulls = 1 / (distances * cdist(places, places).clip(min=1e-9))
        places = inverse @ (pulls.sum(1, keepdims=True) * places - pulls @ places)
    return places
