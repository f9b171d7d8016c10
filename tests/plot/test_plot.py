import io
import subprocess
import sys
import tracemalloc

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.spatial.distance import pdist

import vcolor
from vcolor import generators, plot

PATH = vcolor.Graph.from_edges([("a", "b"), ("b", "c"), ("c", "$d_$")])


@pytest.fixture
def ax():
    return Figure(figsize=(3, 3)).subplots()


def rendered(ax):
    png = io.BytesIO()
    ax.figure.savefig(png, format="png", dpi=30)
    return png.getvalue().startswith(b"\x89PNG")


def curves(ax):
    lines = [line for axes in ax.figure.axes for line in axes.lines]
    return {line.get_label(): line.get_ydata() for line in lines}


def test_history_shows_costs_and_diversity(ax):
    method = vcolor.HCA(population=4, steps=20)
    result = vcolor.k_color(generators.queen(6), 5, method=method, max_moves=2000, rng=0)
    assert plot.history(result, ax=ax) is ax
    for name in ("best_cost", "mean_cost", "diversity"):
        np.testing.assert_array_equal(curves(ax)[name.replace("_", " ")], result.history[name])
    assert rendered(ax)


def test_history_of_color_breaks_and_is_marked_at_each_k(ax):
    result = vcolor.color(generators.gnp(80, 0.5, rng=0), max_moves=20_000, rng=0)
    plot.history(result, ax=ax)
    k = result.history["k"]
    assert np.isnan(curves(ax)["best cost"]).sum() == np.count_nonzero(np.diff(k)) > 0
    assert str(k[-1]) in [label.get_text() for label in ax.child_axes[0].get_xticklabels()]
    assert ax.get_ylim()[0] > -0.1 * ax.get_ylim()[1]


def test_plans_are_drawn_by_channel(ax):
    problem = vcolor.FrequencyProblem([10, 11, 14], separation=[[0, 4], [4, 0]])
    plan = vcolor.assign_frequencies(problem, rng=0)
    plot.class_sizes(plan, ax=ax)
    assert [bar.get_center()[0] for bar in ax.patches] == pytest.approx([10, 14])
    assert ax.get_xlabel() == "channel"
    assert curves(plot.history(plan, ax=Figure().subplots()))["best cost"][-1] == 0


def test_coloring_marks_just_the_conflicts(ax):
    positions = {label: (x, x * x) for x, label in enumerate(PATH.labels)}
    plot.coloring(PATH, [0, 7, 7, 0], positions=positions, ax=ax)
    plain, conflicts, vertices = ax.collections
    assert len(plain.get_segments()) == 2
    assert [line.tolist() for line in conflicts.get_segments()] == [[[1, 1], [2, 4]]]
    paint_at = dict(
        zip(vertices.get_offsets()[:, 0], vertices.get_facecolor().tolist(), strict=True)
    )
    assert paint_at[0] == paint_at[3] != paint_at[1] == paint_at[2]
    assert [text.get_text() for text in ax.texts] == list(PATH.labels)
    assert rendered(ax)


def test_eighty_classes_get_eighty_paints(ax):
    plot.coloring(np.ones((80, 80)), np.arange(80), ax=ax)
    assert len(np.unique(ax.collections[-1].get_facecolor(), axis=0)) == 80


@pytest.mark.parametrize("n", [30, 1200])
def test_layout_keeps_neighbors_close_and_components_apart(ax, n):
    ring = np.column_stack([np.arange(n), np.roll(np.arange(n), 1)])
    graph = vcolor.Graph.from_edges(np.vstack([ring, [n, n + 1]]), n_vertices=n + 5)
    plot.coloring(graph, np.arange(n + 5) % 2, ax=ax)
    places = np.asarray(ax.collections[-1].get_offsets())
    lengths = np.linalg.norm(places[ring[:, 0]] - places[ring[:, 1]], axis=1)
    assert lengths.max() < 0.3 * np.ptp(places[:n])
    assert pdist(places).min() > 0


def test_adjacency_is_ordered_by_class(ax):
    plot.adjacency(PATH, [1, 0, 0, 1], ax=ax)
    order = [1, 2, 0, 3]
    expected = PATH.adjacency.toarray()[np.ix_(order, order)]
    np.testing.assert_array_equal(ax.images[0].get_array(), expected)
    assert ax.collections[-1].get_offsets().tolist() == [[0.5, 1.5], [1.5, 0.5]]


def test_adjacency_shows_one_conflict_among_many_vertices_in_little_memory(ax):
    n = 200_000
    graph = vcolor.Graph.from_edges(np.column_stack([np.arange(n - 1), np.arange(1, n)]))
    colors = np.arange(n) % 2
    colors[0] = 1
    tracemalloc.start()
    plot.adjacency(graph, colors, ax=ax)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50 * 2**20
    assert ax.get_title().endswith("2 colors, 1 conflict")
    assert len(ax.collections[-1].get_offsets()) == 2


def test_very_many_classes_become_lines(ax):
    plot.class_sizes(np.arange(1000) // 2, ax=ax)
    assert [line[1, 1] for line in ax.collections[0].get_segments()] == [2] * 500


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("n", [0, 1, 3])
def test_graphs_without_edges(n):
    graph = np.zeros((n, n))
    result = vcolor.color(graph)
    axes = Figure().subplots(1, 4)
    plot.history(result, ax=axes[0])
    plot.class_sizes(result, ax=axes[1])
    plot.coloring(graph, result, ax=axes[2])
    plot.adjacency(graph, result, ax=axes[3])
    assert rendered(axes[0])


def test_each_plot_makes_its_own_figure_by_default():
    matplotlib.use("agg")
    from matplotlib import pyplot

    result = vcolor.color(PATH)
    axes = [plot.history(result), plot.class_sizes(result)]
    axes += [plot.coloring(PATH, result), plot.adjacency(PATH, result)]
    assert len({ax.figure for ax in axes}) == 4
    pyplot.close("all")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plot.history([1, 2]), "Result or a Plan"),
        (lambda: plot.class_sizes([[0, 1]]), r"shape \(n,\)"),
        (lambda: plot.adjacency(PATH, [0, 1]), r"shape \(4,\)"),
        (lambda: plot.coloring(PATH, [0] * 4, positions=[[0, 0]]), r"shape \(4, 2\)"),
        (lambda: plot.coloring(PATH, [0] * 4, positions={"a": (0, 0)}), "labeled 'b'"),
        (lambda: plot.coloring(PATH, [0] * 4, positions=np.full((4, 2), np.nan)), "finite"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_without_matplotlib_the_error_says_what_to_install():
    code = (
        "import sys; sys.modules['matplotlib'] = None; import vcolor; vcolor.plot.class_sizes([0])"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stderr.endswith("ImportError: plots need matplotlib: pip install matplotlib\n")
