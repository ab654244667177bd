"""A doubt that could turn a pass into a fail, as a reader, a block, an analysis or a rule raises it."""

from typing import Any

from attrs import frozen

from spec_engine.language.source import Span


@frozen(eq=False)
class Doubt:
    """A doubt, which becomes a reservation on each check that it reaches."""

    code: str
    message: str
    """Whole sentences, with the numbers that raised it."""
    advice: str = ""
    """How to close it, if there is more to say than its code does."""
    subject: Any = None
    """What is in doubt: a block, or the name of a file. By default it is whatever raises the doubt."""
    span: Span | None = None
    """Where it lies. By default that is the heading of its subject."""
    through: tuple[str, ...] = ()
    """The names of the results that are in doubt, if not all are. It then stands only where a check reads one."""
    error: float | None = None
    """The share by which the results may be out, if that is known. It then stands only where a margin is less."""
    covered_by: tuple[str, ...] = ()
    """It does not stand if the spec applies one of these rules to its subject."""
    parts: tuple[str, ...] = ()
    """What its check leaves out, where several checks may share the work."""
    about: tuple[str, ...] = ()
    """Further names by which `accept` may single it out."""
