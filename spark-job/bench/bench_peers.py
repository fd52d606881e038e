"""Time, peak memory and ARI beside other spectral clustering tools, as whole processes."""

import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.dataset as ds
from bench_cluster import planted
from harness import HOME, Bench, Timing, ari, java, median, table, timed

PLANTED = [(1_000, 32), (10_000, 400), (20_000, 2_000)]
REAL = ["amazon-photo"]


@dataclass(frozen=True)
class Problem:
    """A folder with the Parquet tables `edges` and `labels`."""

    name: str
    folder: Path
    k: int


# Clusters a problem within the time limit, and leaves a Parquet table at OUTPUT/clusters.
Tool = Callable[[Problem, Path], Timing]


def tools(bench: Bench) -> dict[str, Tool]:
    stag = {"SPECTRIM_VENV": str(Path(sys.prefix) / "stag")}
    stag_python = Path(timed([HOME / "scripts/venv", "stag"], stag).stdout.strip()) / "bin/python"

    def spectrim(problem: Problem, output: Path) -> Timing:
        job = ["cluster", "--input", problem.folder / "edges", "-k", problem.k, "--output", output]
        return timed([HOME / "scripts/spectrim", *job], limit=bench.limit)

    def power_iteration(problem: Problem, output: Path) -> Timing:
        job = [problem.folder / "edges", problem.k, output / "clusters"]
        return java("PowerIteration", *job, limit=bench.limit)

    def script(python: object, name: str, problem: Problem, output: Path) -> Timing:
        output.mkdir()
        job = [problem.folder / "edges", problem.k, output / "clusters"]
        return timed([python, Path(__file__).with_name(f"peer_{name}.py"), *job], limit=bench.limit)

    return {
        "Spectrim": spectrim,
        "Spark PIC": power_iteration,
        "scikit-learn": partial(script, sys.executable, "sklearn"),
        "SciPy": partial(script, sys.executable, "scipy"),
        "STAG": partial(script, stag_python, "stag"),
    }


def real(bench: Bench, name: str) -> Problem:
    """A published graph in the form that all tools take: each pair once, ids from 0, no loop."""
    source, folder = bench.data / "labelled" / name, bench.work / f"real_{name}"
    edges = pd.read_csv(source / "edges.tsv.gz", sep="\t", header=None)
    edges = edges[edges[0] != edges[1]]
    ids, ends = np.unique(edges[[0, 1]].to_numpy(), return_inverse=True)
    ends = np.sort(ends.reshape(-1, 2), axis=1)
    weight = edges[2].to_numpy(float) if 2 in edges else 1.0
    pairs = pd.DataFrame({"src": ends[:, 0], "dst": ends[:, 1], "weight": weight})
    labels = pd.read_csv(source / "labels.tsv.gz", sep="\t", names=["id", "cluster"])
    labels = labels[labels["id"].isin(ids)].dropna()
    folder.mkdir(exist_ok=True)
    pairs.groupby(["src", "dst"], as_index=False).max().to_parquet(folder / "edges")
    labels.assign(id=np.searchsorted(ids, labels["id"])).to_parquet(folder / "labels", index=False)
    return Problem(name, folder, labels["cluster"].nunique())


def rows(
    bench: Bench, problem: Problem, entrants: dict[str, Tool], too_slow: set[str]
) -> Iterator[Sequence[object]]:
    """A row for each tool. One that runs out of time joins `too_slow`, and is not run again."""
    edges = ds.dataset(problem.folder / "edges").count_rows()
    title = f"{problem.name}, {edges:,} edges"
    for name, tool in entrants.items():
        if name in too_slow:
            yield [title, name, "not run: out of time on a smaller graph", "", ""]
            continue
        output = bench.work / "peer"
        runs: list[Timing] = []
        while len(runs) < bench.repeats and all(run.finished for run in runs):
            shutil.rmtree(output, ignore_errors=True)
            runs.append(tool(problem, output))
        if runs[-1].finished:
            run = median(runs)
            score = ari(output / "clusters", problem.folder / "labels")
            peak = f"{run.peak_bytes / 1e9:.2f} GB"
            yield [title, name, f"{run.seconds:.1f} s", peak, f"{score:.3f}"]
        elif runs[-1].seconds >= bench.limit:
            too_slow.add(name)
            peak = f"{runs[-1].peak_bytes / 1e9:.2f} GB by then"
            yield [title, name, f"stopped at {bench.limit:.0f} s", peak, ""]
        else:
            yield [title, name, f"failed after {runs[-1].seconds:.1f} s", "", ""]


def all_rows(bench: Bench) -> Iterator[Sequence[object]]:
    entrants = tools(bench)
    too_slow: set[str] = set()
    for size in PLANTED:
        yield from rows(bench, Problem("planted", planted(bench, *size), 10), entrants, too_slow)
    for name in REAL:
        if (bench.data / "labelled" / name).is_dir():
            yield from rows(bench, real(bench, name), entrants, set())
        else:
            yield [name, "", "not run: it is not under --data", "", ""]


def run(bench: Bench) -> None:
    table(["Graph", "Tool", "Time", "Peak memory", "ARI"], all_rows(bench))
