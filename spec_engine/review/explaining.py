"""Which corrections since an earlier release reach a part of a result."""

import re

from spec_engine.report.formats.json_records import ResultRecord
from spec_engine.review.corrections import CORRECTIONS, REWORDED, Correction
from spec_engine.review.releases import Release, order_of


class Explainer:
    """The changes since `release`, traced through the graph of a fresh result."""

    def __init__(self, release: Release, fresh: ResultRecord) -> None:
        self._corrections = [correction for correction in CORRECTIONS if order_of(correction.release) > release.order]
        self._reworded: set[str] = set()
        for version, analysis_types in REWORDED.items():
            if order_of(version) > release.order:
                self._reworded.update(analysis_types)
        self._graph = fresh.graph or {}
        self._analyses = fresh.analyses
        self._checks = {check.name: check for check in fresh.checks}

    def corrections(self, name: str) -> list[Correction]:
        """The corrections that reach the check, analysis or value of this name."""
        rules: set[str] = set()
        analyses: set[str] = set()
        functions: set[str] = set()
        for source in self._upstream(name):
            check = self._checks.get(source)
            if check and check.shipped and check.rule:
                pack = check.rule.rpartition(".")[0]
                rules |= {check.rule, pack}
            if source in self._analyses:
                analyses.add(self._analyses[source].type)
            if source in self._graph:
                functions.update(re.findall(r"(\w+)\s*\(", self._graph[source].formula))
        return [
            correction
            for correction in self._corrections
            if rules & set(correction.rules)
            or analyses & set(correction.analyses)
            or functions & set(correction.functions)
        ]

    def may_be_reworded(self, warning: str) -> bool:
        """Whether a later release can have added this warning, or put it otherwise."""
        for name, check in self._checks.items():
            if check.shipped and warning.startswith((f"{name}:", f"{name},")):
                return True
        for name, analysis in self._analyses.items():
            if warning.startswith(f"{name}:"):
                return analysis.type in self._reworded or bool(self.corrections(name))
        return False

    def _upstream(self, name: str) -> set[str]:
        found = {name}
        waiting = [name]
        while waiting:
            uses = self._uses(waiting.pop()) - found
            found |= uses
            waiting += uses
        return found

    def _uses(self, name: str) -> set[str]:
        uses: set[str] = set()
        if name in self._graph:
            uses.update(self._graph[name].uses)
        if name in self._checks:
            for requirement in self._checks[name].requirements:
                uses.update(requirement.uses or ())
        # The graph has a check's inputs, where its results are read, and not the check itself.
        owner = name.rpartition(".")[0]
        if owner in self._checks:
            uses.add(owner)
        return uses
