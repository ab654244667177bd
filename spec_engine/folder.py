"""Running every spec in a folder, for one report."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

from spec_engine.checks.verdicts import overall
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.diagnostics import Diagnostic, SpecError, as_lines
from spec_engine.readers.files import Files
from spec_engine.readers.named_files import specs_in
from spec_engine.report.formats.publishing import Publication
from spec_engine.report.formats.summary import troubles
from spec_engine.report.verdict_words import in_capitals, shown
from spec_engine.result import Result
from spec_engine.spec import Spec, open_spec

if TYPE_CHECKING:
    from spec_engine.report.document.content import Front


class Folder:
    """The specs of a folder, and those of the folders in it, but not a file that another imports."""

    def __init__(self, folder: Path, root: Path | None, scheduler: Scheduler) -> None:
        self._name = folder.resolve().name
        self.files: set[Path] = set()
        opened: dict[Path, Spec | SpecError] = {}
        imported: set[Path] = set()
        for path in specs_in(folder):
            if not any(part.startswith(".") for part in path.relative_to(folder).parts):
                files = Files(path.parent, root)
                try:
                    opened[path] = open_spec(path, None, files, scheduler)
                except SpecError as error:
                    opened[path] = error
                # Of two files that import each other, the first is run.
                if path.resolve() not in imported:
                    imported |= files.paths - {path.resolve()}
                self.files |= files.paths
        mains = {path: spec for path, spec in opened.items() if path.resolve() not in imported}
        if errors := [one for error in mains.values() if isinstance(error, SpecError) for one in error.diagnostics]:
            raise SpecError(errors)
        if not mains:
            raise SpecError([Diagnostic(f'the folder "{folder}" holds no .mspec file')])
        self._specs = {
            path.relative_to(folder).as_posix(): spec for path, spec in mains.items() if isinstance(spec, Spec)
        }

    @property
    def inputs(self) -> frozenset[Path]:
        return frozenset(self.files.union(*(spec.inputs for spec in self._specs.values())))

    def run(self, strict: bool = False) -> "FolderResult":
        return FolderResult(self._name, {name: spec.run(strict=strict) for name, spec in self._specs.items()})


class FolderResult(Publication):
    _template = "collection"

    def __init__(self, name: str, results: dict[str, Result]) -> None:
        self._name = name
        self._results = results
        self._outcomes = [(name, result._outcome) for name, result in results.items()]

    @property
    def verdict(self) -> str:
        return overall(outcome.verdict for _, outcome in self._outcomes).value

    def to_json(self) -> str:
        from spec_engine.report.formats.json_records import FORMAT

        specs = {name: result.to_dict() for name, result in self._results.items()}
        reservations = [{"spec": name, **one} for name, result in specs.items() for one in result["reservations"]]
        data = {"format": FORMAT, "verdict": self.verdict, "reservations": reservations, "specs": specs}
        return json.dumps(data, indent=2, allow_nan=False) + "\n"

    def to_junit(self) -> str:
        from spec_engine.report.formats.junit import as_junit

        return as_junit([(f"{name}: ", outcome) for name, outcome in self._outcomes], self._name)

    def _inputs(self) -> set[Path]:
        return {path for result in self._results.values() for path in result._inputs()}

    def _document(self, all_cases: bool) -> "Front":
        from spec_engine.report.document.collection import collect

        return collect(self._outcomes, self._name)

    def __str__(self) -> str:
        from spec_engine.report.document.collection import overview

        table = overview(self._outcomes)
        lines = []
        for (name, title, *figures), (_, outcome) in zip(table.rows, self._outcomes, strict=True):
            counts = ", ".join(
                f"{heading.lower()} {cell}" for heading, cell in zip(table.headings[2:], figures, strict=True)
            )
            lead = in_capitals(shown(outcome.verdict, len(outcome.open_reservations)))
            lines += [f"{lead:<14}  {name}: {title} ({counts})"]
            lines += [f"{'':<18}{line}" for line in troubles(outcome)]
        verdict = in_capitals(self.verdict, sum(len(outcome.open_reservations) for _, outcome in self._outcomes))
        return as_lines([*lines, "", f"Verdict: {verdict} ({len(self._outcomes)} specs)"])
