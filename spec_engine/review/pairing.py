"""Which requirement of an old result is which of a new one."""

from collections import defaultdict
from collections.abc import Iterator

from attrs import frozen

from spec_engine.report.formats.json_records import CheckRecord, RequirementRecord, ResultRecord
from spec_engine.review.stored import requirement_name


@frozen(kw_only=True)
class Pair:
    """A requirement as it was and as it is. One that was added has no `old`, and one that was removed no `new`."""

    name: str
    check: str
    old: RequirementRecord | None
    new: RequirementRecord | None


@frozen(eq=False)
class _Row:
    check: CheckRecord
    requirement: RequirementRecord

    @property
    def clause(self) -> tuple[str, str]:
        return self.check.name, self.requirement.clause

    def paired(self, old: RequirementRecord | None, new: RequirementRecord | None) -> Pair:
        return Pair(name=requirement_name(self.check, self.requirement), check=self.check.name, old=old, new=new)


def paired(old: ResultRecord, new: ResultRecord) -> Iterator[Pair]:
    """The new result's requirements in their order, and then those of the old one that are left over."""
    before = _rows(old)
    after = _rows(new)
    partners = _matches(before, after)
    # One row may become several, or several one: a clause that starts to apply, or sides that are no longer alike.
    lone_before = _lone_rows(before)
    for row in after:
        if row not in partners and row.clause in lone_before:
            partners[row] = lone_before[row.clause]
        yield row.paired(old=partners[row].requirement if row in partners else None, new=row.requirement)

    lone_after = _lone_rows(after)
    taken = set(partners.values())
    for row in before:
        if row in taken:
            continue
        if successor := lone_after.get(row.clause):
            yield successor.paired(old=row.requirement, new=successor.requirement)
        else:
            yield row.paired(old=row.requirement, new=None)


def _rows(result: ResultRecord) -> list[_Row]:
    return [_Row(check, requirement) for check in result.checks for requirement in check.requirements]


def _matches(before: list[_Row], after: list[_Row]) -> dict[_Row, _Row]:
    """The old row of each new one, by ever looser matches, so that one put in does not shift all those after it."""
    partners: dict[_Row, _Row] = {}
    for likeness in (_formula_and_relation, _formula, _left_side, _clause_alone):
        taken = set(partners.values())
        free = defaultdict(list)
        for row in before:
            if row not in taken:
                free[row.clause, row.requirement.case, likeness(row.requirement)].append(row)
        for row in after:
            alike = free[row.clause, row.requirement.case, likeness(row.requirement)]
            if alike and row not in partners:
                partners[row] = alike.pop(0)
    return partners


def _formula_and_relation(requirement: RequirementRecord) -> object:
    return requirement.formula, requirement.relation


def _formula(requirement: RequirementRecord) -> object:
    return requirement.formula


def _left_side(requirement: RequirementRecord) -> object:
    return requirement.formula.partition(requirement.relation or " ")[0]


def _clause_alone(requirement: RequirementRecord) -> object:
    # One that is in no clause is like no other.
    return requirement.clause or object()


def _lone_rows(rows: list[_Row]) -> dict[tuple[str, str], _Row]:
    """The row of each clause that has only one."""
    by_clause = defaultdict(list)
    for row in rows:
        if row.requirement.clause:
            by_clause[row.clause].append(row)
    return {clause: found[0] for clause, found in by_clause.items() if len(found) == 1}
