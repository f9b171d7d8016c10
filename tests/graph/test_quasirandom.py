import numpy as np
import pytest

import vcolor


@pytest.mark.parametrize("density", [0.05, 0.5, 0.95])
def test_random_graphs_look_random_and_hubs_and_bands_do_not(density):
    random = vcolor.generators.gnp(300, density, rng=0).adjacency
    assert vcolor.Graph(random)._layout().quasirandom

    with_hubs = random.toarray() != 0
    with_hubs[:20] = with_hubs[:, :20] = density < 0.9
    np.fill_diagonal(with_hubs, False)
    assert not vcolor.Graph(with_hubs)._layout().quasirandom

    gaps = np.abs(np.arange(300)[:, None] - np.arange(300))
    ring = (gaps > 0) & (np.minimum(gaps, 300 - gaps) <= 150 * density)  # all of one degree
    assert not vcolor.Graph(ring)._layout().quasirandom
