"""The fields of rules, constraints and clauses, and of the blocks that they hold."""

from typing import Any

from spec_engine.checks.drawings import CurvePlot
from spec_engine.checks.listings import ColumnGrid, FigureList
from spec_engine.checks.load_line_mark import LoadLineMark
from spec_engine.language.kinds import ANY_BLOCK, ANYTHING, BOOLEAN, LENGTH, TEXT, ListOf, Words
from spec_engine.marine.vessel.vessel import Vessel
from spec_engine.model.fields import Model, inner, model, optional, reference, required


@model
class Warn(Model):
    """A warning, such as for a formula used outside its range."""

    keyword = "warn"
    named = False

    when: bool = required(BOOLEAN, "The report shows the message when this is true, or cannot be told.")
    message: str = required(TEXT, "What the report says.")


@model
class Assume(Warn):
    """An assumption that the rule makes, for the report to list."""

    keyword = "assume"


@model
class Reserve(Model):
    """A doubt that could turn the check's pass into a fail. It stands until it is mended or accepted."""

    keyword = "reserve"
    named = False

    code: str = required(TEXT, "Its lasting name, by which `accept` finds it, written out in double quotes.")
    when: bool = required(BOOLEAN, "It is raised when this is true, or cannot be told.")
    message: str = required(TEXT, "What is in doubt. The report adds the values that `when` names.")
    advice: str | None = optional(TEXT, "How to close it.")
    subject: Any = optional(ANY_BLOCK, "What it is about, such as the vessel. The check, if left out.")
    covered_by: tuple[str, ...] | None = optional(
        ListOf(TEXT), "It is not raised if the spec applies one of these rules to its `subject`."
    )
    parts: Any = optional(
        ListOf(ANYTHING),
        "What this check leaves out, so that checks which each judge a share can cover all between them.",
    )


@model
class DraughtLimit(Model):
    """The load line that a rule assigns. An intact loading that floats deeper gets the reservation `over_load_line`."""

    keyword = "draught_limit"
    named = False

    vessel: Vessel = required(reference(Vessel), "Whose load line it is.")
    draught: float = required(LENGTH, "The greatest draught in sea water, above the baseline.")
    at: float | None = optional(LENGTH, "The x of the mark. Midway between the perpendiculars if left out.")


@model
class Refuse(Model):
    """Inputs that cannot be. They are an error, or make the check incomplete if only a solver's result shows it."""

    keyword = "refuse"
    named = False

    when: bool = required(BOOLEAN, "They are refused when this is true.")
    message: str = required(TEXT, "What is wrong.")
    input: str | None = optional(TEXT, "The input to point at.")
    advice: str | None = optional(TEXT, "The mend.")


@model
class _Provision(Model):
    title: str | None = optional(TEXT, "What it is about.")
    source: str | None = optional(TEXT, "The document that it comes from.")
    edition: str | None = optional(TEXT, "The edition of that document.")
    basis: str | None = optional(
        Words(("confirmed", "one_source", "unconfirmed")), "How well its figures are confirmed."
    )
    applies: bool | None = optional(BOOLEAN, "When false, it is not applicable.")
    reason: str | None = optional(TEXT, "What the report says when it does not apply.")

    warns: tuple[Warn, ...] = inner(Warn)
    assumes: tuple[Assume, ...] = inner(Assume)
    reserves: tuple[Reserve, ...] = inner(Reserve)


@model
class Clause(_Provision):
    """One numbered part of a rule or a constraint, with its `require` lines."""

    keyword = "clause"
    holds_requirements = True


@model
class Rule(_Provision):
    """A reusable set of clauses, declared as `rule name(input: kind, option = default) { … }`."""

    keyword = "rule"

    prescribed: tuple[str, ...] | None = optional(
        ListOf(TEXT),
        "The inputs whose defaults are the regulation's own figures, so that only a change to one of them is reported "
        "as an override. All of them if left out.",
    )

    clauses: tuple[Clause, ...] = inner(Clause)
    draught_limits: tuple[DraughtLimit, ...] = inner(DraughtLimit)
    refusals: tuple[Refuse, ...] = inner(Refuse)
    plots: tuple[CurvePlot, ...] = inner(CurvePlot)
    load_line_marks: tuple[LoadLineMark, ...] = inner(LoadLineMark)
    figure_lists: tuple[FigureList, ...] = inner(FigureList)
    grids: tuple[ColumnGrid, ...] = inner(ColumnGrid)


@model
class Constraint(Rule):
    """The author's own requirements, as `require` lines or clauses."""

    keyword = "constraint"
    holds_requirements = True
