"""What the commands return. No DataFrame among them is cached."""

import json
import re
from functools import cached_property
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from spectrim._jvm import our_errors


class Result:
    """What a run found. As the last value of a notebook's cell, it shows its report."""

    def __init__(self, java: Any, spark: SparkSession) -> None:
        self._java = java
        self._spark = spark

    @cached_property
    def report(self) -> dict[str, Any]:
        """The fields of report.json."""
        return dict(json.loads(self._java.reportJson()))

    @cached_property
    def report_html(self) -> str:
        """The text of report.html."""
        return str(self._java.reportHtml())

    @property
    def warnings(self) -> list[str]:
        """What the caller should check."""
        return list(self.report["warnings"])

    @cached_property
    def rejected(self) -> DataFrame | None:
        """The malformed rows that bad_rows="skip" left out, if there were any."""
        rows = self._java.rejected()
        return self._frame(rows.get()) if rows.isPresent() else None

    def __repr__(self) -> str:
        return str(self._java.toString())

    def _repr_html_(self) -> str:
        # The page escapes every "<" in its text, so these tags are its own.
        style, body = re.findall(r"<(?:style|body)>(.*?)</(?:style|body)>", self.report_html, re.S)
        return f"<style>{style}</style>{body}"

    def _frame(self, java: Any) -> DataFrame:
        return DataFrame(java, self._spark)


class SparsifyResult(Result):
    """A sparsifier, with its error in the report."""

    @cached_property
    def sparsifier(self) -> DataFrame:
        """The columns src, dst and weight, with each pair once and the ids as they went in."""
        with our_errors():
            return self._frame(self._java.sparsifier())


class ClusterResult(SparsifyResult):
    """Clusters, and the sparsifier through which they were found."""

    @cached_property
    def assignments(self) -> DataFrame:
        """The columns id and cluster, with a row for each id. A vertex with no edge has -1."""
        return self._frame(self._java.assignments())

    @cached_property
    def summary(self) -> DataFrame:
        """A row for each cluster: cluster, size, volume, conductance and its best-tied members."""
        return self._frame(self._java.clusterSummary())

    @cached_property
    def hierarchy(self) -> DataFrame:
        """The columns id, level, cluster and parent. It needs max_size."""
        with our_errors():
            return self._frame(self._java.hierarchy())

    @cached_property
    def embedding(self) -> DataFrame:
        """The rows that k-means saw: id, x0, x1 and so on. It needs embedding=True."""
        with our_errors():
            return self._frame(self._java.embedding())


class OverlapResult(Result):
    """How the sites overlap."""

    @cached_property
    def occurrences(self) -> DataFrame:
        """The columns src, dst, weight and occurrence. It needs occurrences=True."""
        with our_errors():
            return self._frame(self._java.occurrences())


class GenerateResult(Result):
    """Generated data and its known clusters."""

    @cached_property
    def data(self) -> DataFrame:
        """A graph's src, dst and weight, or the points' id, x1, x2 and so on."""
        return self._frame(self._java.data())

    @cached_property
    def labels(self) -> DataFrame:
        """The columns id and cluster."""
        return self._frame(self._java.labels())
