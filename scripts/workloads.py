"""REXX sources that `measure` makes as it runs."""

from __future__ import annotations

import random
import re

TOKEN = re.compile(r"""/\*.*?\*/|'(?:[^']|'')*'|"(?:[^"]|"")*"|[\w.]+|.""", re.DOTALL)


def hide_constants(clauses: str, constants: list[str]) -> str:
    """Puts a variable for each string and number outside PARSE templates, and notes its value."""
    result: list[str] = []
    clause: list[str] = []
    after_term = False
    for token in TOKEN.findall(clauses):
        clause = [] if token in ";\n" else [*clause, *token.lower().split()[:1]]
        in_template = clause[:1] == ["parse"] and (clause[1:2] != ["value"] or "with" in clause)
        is_string, is_number = token[0] in "'\"", token[0].isdigit()
        is_term = is_string or token[0].isalnum()
        if is_term and after_term:
            result.append("||")
        after_term = is_term
        if (is_string or is_number) and not in_template:
            constants.append(token[1:-1].replace(token[0] * 2, token[0]) if is_string else token)
            token = f"constant{len(constants)}"
        result.append(token)
    return "".join(result)


def rexxcps_without_constants(source: str, file: str) -> tuple[str, list[str]]:
    """A copy of REXXCPS whose timed clauses read their constants from a file, and its lines."""
    timed = r"(?<=first of the 1000 clauses ----- \*/).*?end loop|(?<=\nsubroutine:).*?return"
    constants: list[str] = []
    copy, parts = re.subn(timed, lambda m: hide_constants(m[0], constants), source, flags=re.DOTALL)
    anchor = "signal on novalue\n"
    if parts != 2 or anchor not in copy:
        raise ValueError("it is not REXXCPS 2.2")
    reads = "".join(f"constant{n} = linein('{file}')\n" for n in range(1, len(constants) + 1))
    return copy.replace(anchor, anchor + reads, 1), constants


def with_idle_trace(source: str) -> str:
    """Puts a TRACE in each loop and routine. It never runs, but the compiler cannot know that."""
    starts = r"^ *(do\b(?!.*\bend$).*|\w+: procedure.*)$"
    traced = re.sub(starts, r"\g<0>\nif wanted == 1 then trace r", source, flags=re.MULTILINE)
    return f"wanted = queued()\n{traced}"


_ONE_AT_A_TIME = "do n = 0 while lines('records') > 0; line = linein('records'); end; say n"

# Programs that count the records of the DD IN, each with its peer for the file `records`.
READERS = {
    "into a stem": (
        "'EXECIO * DISKR IN (STEM LINE. FINIS'; say line.0",
        "do n = 1 while lines('records') > 0; line.n = linein('records'); end; say n - 1",
    ),
    "each to a variable": (
        "do n = 0; 'EXECIO 1 DISKR IN (STEM LINE.'; if rc > 0 then leave; end; say n",
        _ONE_AT_A_TIME,
    ),
    "each through the stack": (
        "do n = 0; 'EXECIO 1 DISKR IN'; if rc > 0 then leave; parse pull line; end; say n",
        _ONE_AT_A_TIME,
    ),
}


PARAGRAPH = """\
{a} = {n} + length({s})
{s} = 'RECORD' right({a}, 8, 0) 'OF {n}'
parse var {s} . {b} . {c} .
do i = 1 to 3
  table{t}.i = {b} + i * {c}
  total = (total + table{t}.i) // 1000003
end
select
  when {a} // 3 = 0 then {d} = substr({s}, 3, 9)
  when pos('7', {s}) > 0 then {d} = translate(word({s}, 1), 'x', 'R')
  otherwise {d} = strip({b}, 'L', 0)
end
if target \\= '' then do
  "ALLOC F(IN{t}) DA('"target"."{d}"') SHR REUSE"
  if rc \\= 0 then call complain 'ALLOC', rc
  'EXECIO * DISKR IN{t} (STEM LINE{t}. FINIS'
  address ispexec 'VPUT ({a} {b}) SHARED'
end
interpret '{c} =' {a} '+ length({d})'
if {c} > {b} & datatype({c}, 'W') then total = total + {c}
else call complain {d}, {c}
"""


def long_exec(lines: int, *, routines: bool) -> str:
    """A mainframe-style exec with a variable for every four lines, all shared.

    It is one straight run of paragraphs, or calls each as a subroutine. Without an argument it
    issues none of its commands, so any interpreter can run it.
    """
    chance = random.Random(0)
    calls, paragraphs = [], []
    count = lines // (PARAGRAPH.count("\n") + (3 if routines else 0))
    for number in range(count):
        names = dict(zip("abcds", chance.sample(range(lines // 3), 5), strict=True))
        variables = {key: f"field{name}" for key, name in names.items()}
        text = PARAGRAPH.format(n=number, t=number % 97, **variables)
        paragraphs.append(f"step{number}:\n{text}return\n" if routines else text)
        calls.append(f"call step{number}\n")
    start = "/* REXX */\nparse arg target\ntotal = 0; complaints = 0\n"
    finish = "say total complaints\nexit\ncomplain: complaints = complaints + 1; return\n"
    return "".join(
        [start, *calls, finish, *paragraphs] if routines else [start, *paragraphs, finish]
    )


IDLE_ROUTINE = """\
idle{n}: procedure
  sum = 0
  do i = 1 to arg(1); do j = 1 to i; do k = 1 to j
    cell.i.j = (i * {n} + j) // (k + 1)
    if cell.i.j > k then sum = sum + cell.i.j; else sum = sum - length(i j k)
  end; end; end
  return sum
"""


def with_idle_routines(source: str, count: int) -> str:
    """Adds routines with deep loops. None runs, but the compiler cannot know that."""
    calls = "".join(f"if queued() > 0 then call idle{n} queued()\n" for n in range(count))
    routines = "".join(IDLE_ROUTINE.format(n=n) for n in range(count))
    return f"{calls}{source}exit\n{routines}"


def long_call(arguments: int) -> str:
    computed = ",,\n".join(f"i + {n} || 'x'" for n in range(arguments))
    return f"do i = 1 to 3\ncall count {computed}\nend\nexit\ncount: say arg() arg(7); return\n"


DATA_SET_NAMES = """\
do n = 1 to 1000000
  name = 'USER'n // 1000'.PROJECT'n % 1000'.SOURCE.COBOL'
  size.name = n
end
say size.name
"""
