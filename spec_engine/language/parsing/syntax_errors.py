"""Syntax errors in an engineer's words."""

import re

from attrs import frozen

from spec_engine.language.diagnostics import closest
from spec_engine.language.parsing.recovery import CLOSERS, code_only, surroundings

_UNIT_PLACE = "a unit follows a number, a tuple or a list"
_BREAK_LINES = "to carry a value over several lines, put it in round brackets"
# How many characters on each side of an error are searched for its cause.
_LOOK_BEHIND = 400
_LOOK_AHEAD = 40

# What stands before the error in its statement, what stands at it, the message and the mend.
# Groups of the two patterns fill {0}, {1} and so on. The first entry that fits is used.
_KNOWN_MISTAKES = [
    (r"", r'"(?!(?:\\.|[^"\\\n])*")[^\n]*', "this text has no closing quote", 'end it with " on the same line'),
    (r"", r"['‘’“”„][^'‘’“”\n]*['‘’“”]?", "text goes in straight double quotes", 'write "…"'),
    (r"", r"—", "this dash is not a minus sign", "write -"),
    (r"", r"≤|≥|≠", "this sign is written with two characters", "write <=, >= or !="),
    (r"", r"[×·÷]", "this sign is not arithmetic here", "multiply with * and divide with /"),
    (r"", r"±|\+/-", "a tolerance is written with `within`", "write `require a == b within 3 mm`"),
    (r"", r";", "statements are parted by line ends or commas, not semicolons", "remove it, or write a comma"),
    (r"", r"&&?|\|\||!(?!=)", "conditions are joined with words", "write `and`, `or` or `not`"),
    (r"\*", r"\*", "a power is written with ^", "write x^2"),
    (r"/|^", r"/[/*]?", "a comment starts with #", "write `# …`"),
    (r"=", r"[<>]", "the signs are the wrong way round", "write <= or >="),
    (r"^require\b.*", r"=[<>]", "the signs are the wrong way round", "write <= or >="),
    (r"<", r">", "`<>` is not a comparison", "write !="),
    (r"^require\b.*|\bif\b.*", r"=", "a comparison needs two equals signs", "write =="),
    (r"(\d+) +", r"(\d{3})\b", "a number cannot have a space in it", "write {0}_{1} or {0}{1}"),
    (r"(\d+)\.", r"(?!\w)", "a decimal point needs a digit after it", "write {0} or {0}.0"),
    (r"[\d)\]] *in\s*", r"\n|$|[,)\]}]", "`in` is a word of the language, not the inch", "write inch"),
    (r"\d *([^\W\d]+) +", r"(?!\b(?:let|require)\b)([^\W\d]+)\b(?! *[={])", "a unit has no spaces in it", "write {0}*{1}"),
    (r"^let +", r"\d\w*", "a name cannot start with a digit", "start it with a letter"),
    (r"^let +(\w+)", r"-(\w+)", "a name cannot have a hyphen in it", "write {0}_{1}"),
    (r"^let +(\w+) +", r"(\w+)(?= *=)", "a name cannot have a space in it", "write {0}_{1}"),
    (r"^let +(\w+) *", r"[^=]|$", "`let {0}` needs an equals sign and a value", "write `let {0} = …`"),
    (r"^(\w+) *: *", r"[^\n{]*(?=\n|$)", "a field takes its value with an equals sign", "write `{0} = …`"),
    (r"^(\w+) *: *[\w.]+ *", r"[^\n{]*(?=\n|$)", "a field takes its value with an equals sign", "write `{0} = …`"),
    (r"^(\w+) +(\w+)", r"-(\w+)(?=[^\n]*\{)", "a name cannot have a hyphen in it", "write {1}_{2}"),
    (r"^(analysis|check) +(\w+) +", r"([\w.]+)", "a colon is missing after the name", "write `{0} {1}: {2} {{`"),
    (r"^(\w+) +(\w+) *", r"=(?= *\{)", "a block takes no equals sign", "write `{0} {1} {{`"),
    (r"^(\w+) +(\w+) +", r"(\w+)(?=[^\n=]*\{)", "a name cannot have a space in it", "write {1}_{2}"),
    (r"^(\w+) +", r"\d\w*(?= *[{:])", "a name cannot start with a digit", 'start it with a letter, or put a clause number in quotes'),
    (r"^(\w+) +(\w+) *", r"=", "`{0} {1}` is neither a field nor a `let`", "write `let {1} = …`, or `{0}_{1} = …` for a field"),
    (r"^(\w+) +", r"[\d(\[-]", "an equals sign is missing after `{0}`", "write `{0} = …`"),
    (r"^[^=]*[\w\")] *", r"\n\s*\{", "the opening brace belongs on this line", "move {{ up to the end of it"),
    (r"^rule +(\w+) *", r"\{", "a rule lists its inputs in brackets", "write `rule {0}(vessel: vessel) {{`"),
    (r"^import +", r"[\w./]+", "the file's name goes in double quotes", 'write import "file.mspec"'),
    (r"^(?!require\b).*", r"within\b", "only a `require` takes a tolerance", "write `require a == b within 3 mm`"),
    (r"^", r"(then|else|and|or)\b.*|[-+*][^\n]*", "this line cannot start a statement", _BREAK_LINES),
    (r"^if\b.*", r".", "`if` chooses between values, not statements", "write `let x = if … then … else …`, or use `applies`"),
    (r"[^\W\d]", r"[²³]", "a power of a name is written with ^", "write x^2"),
]  # fmt: skip


@frozen
class Fault:
    """A syntax error, from the character at `start` to the one before `end`."""

    start: int
    end: int
    message: str
    advice: str = ""


def explain(text: str, place: int, expected: set[str]) -> Fault:
    """The likeliest mistake behind an error at `place`.

    `expected` holds the grammar's names for what could have come there.
    """
    code = code_only(text)
    around = surroundings(code, place)
    before = code[around.statement_start : place]
    opener = around.open_brackets[-1] if around.open_brackets else None
    return (
        _decimal_comma(code, place)
        or _misspelt_keyword(before, around.statement_start)
        or _brackets(code, place, opener)
        or _known_mistake(text, before, place)
        or _unexpected(code, before, place, expected)
    )


def _decimal_comma(code: str, place: int) -> Fault | None:
    line_start = code.rfind("\n", 0, place) + 1
    for number in re.compile(r"(?<![\w.])\d+(,\d+)+(\.\d+)?").finditer(code, line_start, place + _LOOK_AHEAD):
        if number.start() < place < number.end():
            return Fault(*number.span(), "a number cannot have a comma in it", _comma_advice(number[0]))
    return None


def _comma_advice(written: str) -> str:
    mends = []
    if written.count(",") == 1 and "." not in written:
        mends.append(written.replace(",", "."))
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", written):
        mends.append(written.replace(",", "_"))
    return f"write {', or for thousands '.join(mends)}" if mends else "use a decimal point"


def _misspelt_keyword(before: str, start: int) -> Fault | None:
    # The "x" stands for the word at the error, which may be the statement's second.
    opening = re.match(r"(\w+) +[\w\"]", before + "x")
    keywords = ["let", "require", "import", "rule", "for"]
    if opening is None or opening[1] in keywords:
        return None
    word = opening[1]
    meant = "require" if word in ("assert", "ensure") else closest(word, keywords)
    if meant is None:
        return None
    return Fault(start, start + len(word), f"`{word}` starts no statement", f"did you mean `{meant}`?")


def _brackets(code: str, place: int, opener: int | None) -> Fault | None:
    """A bracket that closes nothing, or one that is never closed. `opener` is the innermost that is open."""
    found = code[place : place + 1]
    stray = Fault(place, place + 1, f"this `{found}` closes nothing", "remove it, or open it")
    if opener is None:
        return stray if found in (")", "]", "}") else None
    bracket = code[opener]
    is_at_the_end = found == ""
    if bracket == "{":
        if not is_at_the_end:
            return stray if found in (")", "]") else None
        opener = _likeliest_unclosed(code, opener)
    elif found == CLOSERS[bracket] or (not is_at_the_end and found not in ")]}" and is_closed(code, opener)):
        return None
    return Fault(opener, opener + 1, f"this `{bracket}` is never closed", f"add the matching `{CLOSERS[bracket]}`")


def is_closed(code: str, opener: int) -> bool:
    """Whether the bracket at `opener` is closed by one of its own sort."""
    depth = 0
    for bracket in re.compile(r"[(\[{}\])]").finditer(code, opener):
        depth += 1 if bracket[0] in CLOSERS else -1
        if depth == 0:
            return bracket[0] == CLOSERS[code[opener]]
    return False


def _likeliest_unclosed(code: str, outermost: int) -> int:
    """The first brace whose block, going by the indentation, ends with the brace still open."""

    def indent(at: int) -> int:
        line = code[code.rfind("\n", 0, at) + 1 : at + 1]
        return len(line) - len(line.lstrip())

    opened: list[int] = []
    for brace in re.compile(r"[{}]").finditer(code, outermost):
        at = brace.start()
        opens = brace[0] == "{"
        if opened and "\n" in code[opened[-1] : at]:
            # An inner block is indented further than the open one, and the closing brace just as far.
            least_indent = indent(opened[-1]) + 1 if opens else indent(opened[-1])
            if indent(at) < least_indent:
                return opened[-1]
        if opens:
            opened.append(at)
        elif opened:
            opened.pop()
    return outermost


def _known_mistake(text: str, before: str, place: int) -> Fault | None:
    for leading, trailing, message, advice in _KNOWN_MISTAKES:
        behind = re.search(rf"(?:{leading})\Z", before[-_LOOK_BEHIND:], re.DOTALL)
        ahead = re.compile(trailing).match(text, place)
        if behind and ahead:
            words = [*behind.groups(), *ahead.groups()]
            end = place + len(ahead[0].split("\n")[0])
            return Fault(place, end, message.format(*words), advice.format(*words))
    return None


def _unexpected(code: str, before: str, place: int, expected: set[str]) -> Fault:
    """The fault where no known mistake fits, going by what stands before it."""
    word = re.compile(r"\w+|[^\n]").match(code, place)
    found = f"`{word[0]}`" if word else "the end of the line"
    end = word.end() if word else place + 1

    def fault(message: str, advice: str = "") -> Fault:
        return Fault(place, end, message, advice)

    def count_before(pattern: str) -> int:
        return len(re.findall(pattern, before))

    if word and (not word[0].isprintable() or word[0] == "\ufffd"):
        return fault("this character cannot be read", "delete it, and save the file as UTF-8 text")
    if "NUMBER" in expected:
        advice = "" if word else _BREAK_LINES
        return fault(f"a value is missing before {found}", advice)
    if count_before(r"\bthen\b") > count_before(r"\belse\b"):
        return fault("this `if` has no `else`", f"write `if … then … else …`; {_BREAK_LINES}")
    if count_before(r"\bif\b") > count_before(r"\bthen\b") and not re.search(r"\bfor\b", before):
        return fault("this `if` has no `then`", "write `if … then … else …`")
    if re.search(r"\{\s*\|", before):
        return fault(
            f"{found} does not fit in this table", "each row starts and ends with |; a header is `name [unit]`"
        )
    if word and re.match(r"\w", word[0]) and re.search(r"=|^require\b", before):
        in_brackets = count_before(r"[(\[]") > count_before(r"[)\]]")
        if in_brackets and not re.match(r"[^\W\d]\w*\s*[,)\]]", code[place:]):
            return fault(f"a comma or an operator is missing before {found}")
        if re.match(r"\w+\s*=(?!=)", code[place:]):
            return fault("two fields need a comma or a line end between them", f"add a comma before {found}")
        return fault(f"an operator is missing before {found}", f"{_UNIT_PLACE}; to give a name one, write `x * 1 m`")
    if "LBRACE" in expected and "=" not in before:
        return fault("this is not a statement", "a block is `kind name { … }`, and a field is `name = value`")
    return fault(f"{found} does not belong here")
