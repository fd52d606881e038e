"""Time, peak memory and ARI beside other spectral clustering tools, as whole processes."""

import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pyarrow.dataset as ds
from bench_cluster import planted
from harness import HOME, Bench, Timing, ari, java, median, table, timed

PLANTED = [(1_000, 32), (10_000, 400), (20_000, 2_000)]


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


def run(bench: Bench) -> None:
    table(["Graph", "Tool", "Time", "Peak memory", "ARI"], all_rows(bench))
