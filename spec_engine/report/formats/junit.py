"""Verdicts as JUnit XML: a suite for each check, and a case for each requirement."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from spec_engine.checks.verdicts import Judgement, Verdict
from spec_engine.evaluation.outcome import Outcome
from spec_engine.report.formats.summary import requirement_line
from spec_engine.report.reservation_words import by_code, reach_of
from spec_engine.report.verdict_words import VERDICTS, verdict_of
from spec_engine.report.wording import heading_of, origin_of, overridden_figures, remarks_on

# What is incomplete is an error and not a skip, which would leave a build green.
_TAGS = {Verdict.FAIL: "failure", Verdict.INCOMPLETE: "error", Verdict.NOT_APPLICABLE: "skipped"}
_COUNTED = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def as_junit(outcomes: Sequence[tuple[str, Outcome]], title: str) -> str:
    """Each outcome comes with what goes before its checks' names."""
    root = Element("testsuites", name=title)
    root.extend(suite for prefix, outcome in outcomes for suite in _suites(prefix, outcome))
    for element in (root, *root):
        element.attrib |= {name: str(len(list(element.iter(tag)))) for name, tag in _COUNTED.items()}
    indent(root)
    text = re.sub("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]", "\ufffd", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'


def _suites(prefix: str, outcome: Outcome) -> Iterator[Element]:
    yield from (_check_suite(prefix + check.name, check) for check in outcome.checks)
    if outcome.reservations:
        yield _reservation_suite(f"{prefix}reservations", outcome)
    suite = Element("testsuite", name=f"{prefix}analyses")
    for analysis in outcome.analyses:
        case = SubElement(suite, "testcase", classname=f"{prefix}analyses", name=analysis.label)
        if analysis.causes:
            SubElement(case, "error", type="incomplete", message="; ".join(analysis.causes))
    if remarks := remarks_on(outcome):
        SubElement(suite, "system-out").text = "\n".join(remarks)
    yield from [suite] * bool(len(suite))


def _reservation_suite(name: str, outcome: Outcome) -> Element:
    """One that is open is skipped, so that it shows, and in a strict run it is an error."""
    suite, seen = Element("testsuite", name=name), Counter[str]()
    for one in outcome.reservations:
        heading = _unique(f"{one.code}: {one.subject}", seen)
        place = {"file": one.span.source.name, "line": str(one.span.line)}
        case = SubElement(suite, "testcase", place, classname=name, name=heading)
        if one.acceptance:
            text = f"{one.message} Accepted by {one.acceptance.by}: {one.acceptance.reason}"
            SubElement(case, "system-out").text = text
        else:
            tag = "error" if outcome.is_strict else "skipped"
            SubElement(case, tag, type="reservation", message=one.message).text = f"{reach_of(one)} {one.advice}"
    return suite


def _unique(heading: str, seen: Counter[str]) -> str:
    seen[heading] += 1
    return heading if seen[heading] == 1 else f"{heading} #{seen[heading]}"


def _check_suite(name: str, check: Judgement) -> Element:
    suite, seen = Element("testsuite", name=name), Counter[str]()
    properties = SubElement(suite, "properties")
    facts = {"title": check.title, "rule": check.rule, "origin": origin_of(check)}
    facts["overridden"] = "; ".join(overridden_figures(check, pretty=False))
    if check.reservations:
        facts |= {"verdict": VERDICTS[verdict_of(check)], "reservations": by_code(check.reservations)}
    for key, value in facts.items():
        if value:
            SubElement(properties, "property", name=key, value=value)
    for requirement in check.requirements:
        heading = _unique(f"{requirement.clause} {heading_of(requirement)}".strip() or name, seen)
        span = requirement.span
        case = SubElement(suite, "testcase", classname=name, name=heading, file=span.source.name, line=str(span.line))
        line = requirement_line(requirement)
        if tag := _TAGS.get(requirement.verdict):
            SubElement(case, tag, message=line).text = span.location
        else:
            SubElement(case, "system-out").text = line
    return suite
