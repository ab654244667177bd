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
_NOT_IN_XML = "[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]"


def as_junit(outcomes: Sequence[tuple[str, Outcome]], title: str) -> str:
    """The XML for several outcomes, each of which comes with the prefix for its checks' names."""
    root = Element("testsuites", name=title)
    for prefix, outcome in outcomes:
        root.extend(_suites(prefix, outcome))
    for element in (root, *root):
        for name, tag in _COUNTED.items():
            element.set(name, str(len(element.findall(f".//{tag}"))))
    indent(root)
    text = re.sub(_NOT_IN_XML, "\ufffd", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'


def _suites(prefix: str, outcome: Outcome) -> Iterator[Element]:
    for check in outcome.checks:
        yield _check_suite(prefix + check.name, check)
    if outcome.reservations:
        yield _reservation_suite(f"{prefix}reservations", outcome)
    analyses = _analysis_suite(f"{prefix}analyses", outcome)
    if len(analyses) > 0:
        yield analyses


def _analysis_suite(name: str, outcome: Outcome) -> Element:
    """A case for each analysis, and the remarks on the whole run."""
    suite = Element("testsuite", name=name)
    for analysis in outcome.analyses:
        case = SubElement(suite, "testcase", classname=name, name=analysis.label)
        if analysis.causes:
            SubElement(case, "error", type="incomplete", message="; ".join(analysis.causes))
    if remarks := remarks_on(outcome):
        SubElement(suite, "system-out").text = "\n".join(remarks)
    return suite


def _reservation_suite(name: str, outcome: Outcome) -> Element:
    """A case for each reservation. An open one is skipped, so that it shows, and in a strict run it is an error."""
    suite = Element("testsuite", name=name)
    seen: Counter[str] = Counter()
    for reservation in outcome.reservations:
        heading = _unique(f"{reservation.code}: {reservation.subject}", seen)
        place = {"file": reservation.span.source.name, "line": str(reservation.span.line)}
        case = SubElement(suite, "testcase", place, classname=name, name=heading)
        if acceptance := reservation.acceptance:
            output = SubElement(case, "system-out")
            output.text = f"{reservation.message} Accepted by {acceptance.by}: {acceptance.reason}"
        else:
            tag = "error" if outcome.is_strict else "skipped"
            trouble = SubElement(case, tag, type="reservation", message=reservation.message)
            trouble.text = f"{reach_of(reservation)} {reservation.advice}"
    return suite


def _check_suite(name: str, check: Judgement) -> Element:
    suite = Element("testsuite", name=name)
    properties = SubElement(suite, "properties")
    for key, value in _properties(check).items():
        if value:
            SubElement(properties, "property", name=key, value=value)
    seen: Counter[str] = Counter()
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


def _properties(check: Judgement) -> dict[str, str]:
    properties = {
        "title": check.title,
        "rule": check.rule,
        "origin": origin_of(check),
        "overridden": "; ".join(overridden_figures(check, pretty=False)),
    }
    if check.reservations:
        properties["verdict"] = VERDICTS[verdict_of(check)]
        properties["reservations"] = by_code(check.reservations)
    return properties


def _unique(heading: str, seen: Counter[str]) -> str:
    seen[heading] += 1
    return heading if seen[heading] == 1 else f"{heading} #{seen[heading]}"
