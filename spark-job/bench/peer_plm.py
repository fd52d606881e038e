"""Communities by NetworKit's PLM, with refinement, on all cores: peer_plm.py EDGES OUTPUT."""

import sys

import networkit as nk
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq


def main() -> None:
    edges, output = sys.argv[1:]
    table = pq.read_table(edges)
    src, dst = (table[name].to_numpy().astype(np.uint64) for name in ["src", "dst"])
    weights = table["weight"].to_numpy() if "weight" in table.column_names else np.ones(1)
    # The peer is spared a table of ids, and weights that are all 1.
    weighted = bool((weights != 1).any())
    graph = nk.Graph(int(max(src.max(), dst.max())) + 1, weighted=weighted)
    graph.addEdges((weights, (src, dst)) if weighted else (src, dst))
    plm = nk.community.PLM(graph, refine=True)
    plm.run()
    labels = np.asarray(plm.getPartition().getVector())
    pq.write_table(pa.table({"id": np.arange(len(labels)), "cluster": labels}), output)


if __name__ == "__main__":
    main()
