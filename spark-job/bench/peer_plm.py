"""Communities by NetworKit's PLM, with refinement, on all cores: peer_plm.py EDGES OUTPUT."""

import networkit as nk
import numpy as np
from peer_files import Labels, serve_communities


def communities(src: Labels, dst: Labels, weights: np.ndarray | None, seed: int) -> list[int]:
    nk.setSeed(seed, True)
    graph = nk.Graph(int(max(src.max(), dst.max())) + 1, weighted=weights is not None)
    ends = (src.astype(np.uint64), dst.astype(np.uint64))
    graph.addEdges(ends if weights is None else (weights, ends))
    plm = nk.community.PLM(graph, refine=True)
    plm.run()
    return list(plm.getPartition().getVector())


if __name__ == "__main__":
    serve_communities(communities)
