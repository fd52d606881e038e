"""Communities by igraph's Leiden, for modularity: peer_leiden.py EDGES OUTPUT."""

import random

import igraph
import numpy as np
from peer_files import Labels, serve_communities


def communities(src: Labels, dst: Labels, weights: np.ndarray | None, seed: int) -> list[int]:
    random.seed(seed)
    graph = igraph.Graph(int(max(src.max(), dst.max())) + 1, np.column_stack([src, dst]))
    return list(graph.community_leiden("modularity", weights=weights).membership)


if __name__ == "__main__":
    serve_communities(communities)
