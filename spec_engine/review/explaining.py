"""Which corrections since an earlier release reach a part of a result."""

import re

from spec_engine.review.corrections import CORRECTIONS, REWORDED, Correction
from spec_engine.review.releases import Release, order_of
from spec_engine.review.stored import Data


class Explainer:
    def __init__(self, release: Release, fresh: Data) -> None:
        self._corrections = [one for one in CORRECTIONS if order_of(one.release) > release.order]
        self._reworded = {kind for own, kinds in REWORDED.items() if order_of(own) > release.order for kind in kinds}
        self._graph, self._analyses = fresh["graph"], fresh["analyses"]
        self._checks = {check["name"]: check for check in fresh["checks"]}

    def corrections(self, name: str) -> list[Correction]:
        """Those that reach a check, an analysis or a value."""
        rules, analyses, functions = set[str](), set[str](), set[str]()
        for source in self._upstream(name):
            if (check := self._checks.get(source)) and check.get("shipped"):
                rules |= {check["rule"], check["rule"].rpartition(".")[0]}
            if source in self._analyses:
                analyses.add(self._analyses[source]["type"])
            functions.update(re.findall(r"(\w+)\s*\(", self._graph.get(source, {}).get("formula", "")))
        return [
            one
            for one in self._corrections
            if rules & set(one.rules) or analyses & set(one.analyses) or functions & set(one.functions)
        ]

    def may_be_reworded(self, warning: str) -> bool:
        """Whether a later release can have added this warning, or put it otherwise."""
        for name, check in self._checks.items():
            if check.get("shipped") and warning.startswith((f"{name}:", f"{name},")):
                return True
        for name, analysis in self._analyses.items():
            if warning.startswith(f"{name}:"):
                return analysis["type"] in self._reworded or bool(self.corrections(name))
        return False

    def _upstream(self, name: str) -> set[str]:
        found, waiting = {name}, [name]
        while waiting:
            uses = self._uses(waiting.pop()) - found
            found |= uses
            waiting += uses
        return found

    def _uses(self, name: str) -> set[str]:
        uses = set(self._graph.get(name, {}).get("uses", ()))
        if check := self._checks.get(name):
            uses.update(used for requirement in check["requirements"] for used in requirement["uses"])
        # The graph has a check's inputs, where its results are read, and not the check itself.
        if (owner := name.rpartition(".")[0]) in self._checks:
            uses.add(owner)
        return uses
