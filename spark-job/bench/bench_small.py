"""Small sets of points with overlapping clusters, beside scikit-learn's spectral clustering."""

import warnings

import numpy as np
import pandas as pd
from harness import Bench, table
from sklearn.cluster import SpectralClustering
from sklearn.datasets import make_blobs, make_classification, make_moons
from sklearn.metrics import adjusted_rand_score

SETS_OF_A_KIND = 30
KINDS = ["round", "unequal", "stretched", "with idle features", "moons"]


def made(kind: str, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """From 100 to 500 points in 2 to 6 clusters, in 2 to 15 dimensions, and their labels."""
    random = np.random.default_rng([seed, KINDS.index(kind)])
    n, k, dimensions = random.integers([100, 2, 2], [501, 7, 16]).tolist()
    if kind == "moons":
        points, labels = make_moons(n, noise=random.uniform(0.08, 0.18), random_state=seed)
    elif kind == "with idle features":
        points, labels = make_classification(
            n,
            n_features=max(dimensions, 4),
            n_informative=max(3, dimensions // 2),
            n_redundant=0,
            n_classes=k,
            n_clusters_per_class=1,
            class_sep=random.uniform(1.2, 2.2),
            flip_y=0,
            random_state=seed,
        )
    else:
        # Centres are 3 to 6 deviations apart on average, in any number of dimensions.
        centres = (
            random.normal(size=(k, dimensions)) * random.uniform(3, 6) / (2 * dimensions) ** 0.5
        )
        uneven = kind == "unequal"
        shares = random.uniform(1, 4 if uneven else 1, k)
        sizes = np.ceil(n * shares / shares.sum()).astype(int)
        spreads = random.uniform(0.6, 1.3, k) if uneven else 1
        points, labels = make_blobs(sizes, centers=centres, cluster_std=spreads, random_state=seed)
        if kind == "stretched":
            points = points @ (np.eye(dimensions) + random.normal(size=(dimensions,) * 2) / 4)
    return points, labels


def run(bench: Bench) -> None:
    sets = {f"{kind}-{s}": (kind, *made(kind, s)) for kind in KINDS for s in range(SETS_OF_A_KIND)}
    (bench.work / "small").mkdir(exist_ok=True)
    for name, (_, points, _) in sets.items():
        frame = pd.DataFrame(points).add_prefix("x")
        frame.to_csv(bench.work / f"small/{name}.csv", index_label="id")
    bench.batch(
        {
            f"small/{name}": [
                *["cluster", "--points", "--input", bench.work / f"small/{name}.csv"],
                *["-k", len(set(labels))],
            ]
            for name, (_, _, labels) in sets.items()
        }
    )
    scores = []
    warnings.filterwarnings("ignore", "Graph is not fully connected")
    for name, (kind, points, labels) in sets.items():
        ours = pd.read_parquet(bench.work / f"small/{name}/clusters").sort_values("id")["cluster"]
        peer = SpectralClustering(len(set(labels)), affinity="nearest_neighbors", random_state=1)
        found = (ours, peer.fit_predict(points))
        scores.append([kind, *(adjusted_rand_score(labels, each) for each in found)])
    frame = pd.DataFrame(scores, columns=["kind", "ours", "peer"])
    groups = [*frame.groupby("kind", sort=False), ("**all**", frame)]
    table(
        ["ARI", "Spectrim, mean", "scikit-learn", "Spectrim, median", "scikit-learn", "Sets lost"],
        (
            [
                kind,
                *(f"{score:.3f}" for score in rows[["ours", "peer"]].mean()),
                *(f"{score:.3f}" for score in rows[["ours", "peer"]].median()),
                f"{(rows['ours'] < rows['peer'] - 0.02).sum()} of {len(rows)}",
            ]
            for kind, rows in groups
        ),
    )
