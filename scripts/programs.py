"""Makes a random REXX program from a seed.

A program calls each of a few cases in a loop, with new data each time, so that the cases are hot
code. An error ends only the routine that it is in. Each program favours some templates and lacks
others, since a fault often shows only where a feature is absent from the whole program.
"""

from __future__ import annotations

import math
import random
import re
from collections.abc import Callable

from grammar import LATE_EXECS, REMAINDER_OPERAND, RULES, UNPORTABLE, Rule, even, words

# So many consecutive seeds can be compiled together. They use different names, as the optimiser's
# predictions go by name, and their hot code is about what it allows for one executable.
BATCH = 10

CASES, HELPERS, ROUNDS = 3, 2, 8
DEEPEST_EXPRESSION, DEEPEST_BLOCK = 2, 2
PLACEHOLDER = re.compile(r"\{(?:(\w)=)?(\w+)\}")

NUMBERS = ["a~", "b~", "c~", "i~", "j~", "k~"]
STATE = "a~ b~ c~ i~ j~ k~ s~ t~ m~.1 m~.i~ m~.i~.j~ n~.1 n~.j~"
MACHINE_EDGES = [2**31, 2**32, 2**53, 2**62, 2**63, 10**9, 10**16, 10**18, 10**19, 10**38]
FRACTIONS = "0.5 1.50 19.99 0.01 0.075 100.00 -2.25 1234567.89 99999999.5 0.000001 1.2 0.0 2.0"
SPELLINGS = "007 +4 -0 1e3 1E+2 5. .5 00 1e-9 12e17 1.0 -01 0e5 9.99999999999999999e17"
KEYS = "0 1 2 3 1 2 -1 -2 7 8 17 1000 70000"
LITERALS = [
    *["", " ", "a", "b", ".", "-", "0", "12", "-5", "1.2", " 5 ", "- 3", "abc", " abc", "abc "],
    *["abcdefg", "abcdefgh", "a b c", " one two  three ", "10 -20 3.0 040", "x.y", "1234567890"],
    *["SYS1.PROD.DATA", "  12.50", "-007.5 ", "1.2.3"],
]
# In Regina's dialect, tabs and line ends are blanks.
WHITESPACE_LITERALS = [
    *["'\t'", "'a\tb'", "'\t12'", "'7\t '", "' one\ttwo \t three\t'", "'abcdefg\th i'"],
    *["'0A'x", "'610D0A62'x", "'350A'x", "'0C310B32'x", "'610862'x", "'610E62'x"],
]


def edges(digits: int) -> list[int]:
    """The numbers whose sums and products cross the limit of a precision."""
    limit: int = 10**digits
    return [limit - 1, limit - 2, limit, limit // 2, limit // 10, limit // 3, math.isqrt(limit)]


class Generator:
    def __init__(self, seed: int, portable: bool, dialect: str) -> None:
        self.literals = [f"'{text}'" for text in LITERALS]
        self.literals += WHITESPACE_LITERALS * 2 if dialect == "regina" else []
        self.portable = portable
        self.random = random.Random(seed)
        self.suffix = str(seed % BATCH)
        # One exec that reaches variables by name limits the optimisation of its whole batch.
        self.dynamic = seed // BATCH % 3 == 0
        self.traps = self.chance(0.93)
        self.call_traps = self.traps and self.chance(0.25)
        self.late = seed // BATCH % 4 == 1
        self.long = self.chance(0.01)
        self.digits = self.random.choice([9, 9, 9, 16, 18, 19, 20, self.random.randint(1, 60)])
        if portable:
            # Regina rounds operands by other rules, so no result may come near the precision.
            self.digits = self.random.randint(900, 1000)
        self.counters = 0
        self.expression_depth = self.block_depth = 0
        self.rules = {name: self.skew(rule) for name, rule in RULES.items()} | self.own_rules()
        self.actions: dict[str, Callable[[], str]] = {
            "counter": self.counter,
            "body": self.body,
            "quoted_clause": lambda: '"' + self.expand("{clause}").replace('"', '""') + '"',
        }

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def skew(self, rule: Rule) -> Rule:
        factors = [1, *self.random.choices([0, 1, 1, 3], k=len(rule) - 1)]
        return [(weight * by, text) for (weight, text), by in zip(rule, factors, strict=True)]

    def wholes(self, count: int) -> list[str]:
        near = (
            edges(9 if self.portable else self.digits) * 3
            + edges(self.random.randint(1, 19))
            + MACHINE_EDGES
        )
        sizes = [self.random.choice(near) + self.random.choice([0, 0, 1, -1]) for _ in range(count)]
        return [str(-size if self.chance(0.25) else size) for size in sizes]

    def own_rules(self) -> dict[str, Rule]:
        # The optimiser speculates on whole numbers only where it sees no fractions.
        fractions = self.chance(0.3)
        odd = FRACTIONS.split() + SPELLINGS.split()
        constants = [*self.wholes(4), "0", "-1", "10", "100"]
        constants += self.random.sample(odd, 5) if fractions else []
        others = [self.digits + 1, max(self.digits - 1, 1), 9, self.random.randint(1, 40)]
        others = [self.digits + 1] if self.portable else others
        conditions = self.random.sample(["novalue", "lostdigits", "syntax", "halt"], 2)
        # Regina refuses a position of more than nine digits, whatever the precision.
        limited = {"position": even("{small}", "(length({simple}) + 1)")} if self.portable else {}
        return limited | {
            "constant": even(*(text if text[0] not in "+-" else f"'{text}'" for text in constants)),
            "literal": even(*self.random.sample(self.literals, 7)),
            "key": even(*(f"({key})" for key in self.random.sample(KEYS.split(), 5))),
            "opaque": even(*(f"word('{text} x', 1 + (d~ == ''))" for text in self.data(4))),
            "digits": even(*map(str, [self.digits, *others])),
            "slash": words("/" if fractions else "%"),
            "sigl": words("sigl" if self.chance(0.3) else "rc"),
            "formula": words("formula"),
            "trap": even(
                *(f"signal on {name} name trapped" for name in conditions if self.traps),
                f"signal off {conditions[0].replace('syntax', 'error')}",
                "call on halt name trapped" if self.traps and self.chance(0.3) else "nop",
                "signal on notready name trapped" if self.call_traps else "nop",
                "call on notready name noted" if self.call_traps else "nop",
            ),
            "fire": words("{not_ready}" if self.call_traps else "nop"),
            "late_call": even(*(f"{name}({{atom}} // 1000)" for name in LATE_EXECS if self.late))
            or words("{atom}"),
            "dynamic_clause": words("{by_name}" if self.dynamic else "nop"),
            "dynamic_text": words("{text_by_name}" if self.dynamic else "{string}"),
        }

    def data(self, count: int) -> list[str]:
        """Values that the compiler cannot see: mostly tame, so that guards hold for a while."""
        tame = [str(self.random.randint(-3, 12)) for _ in range(9)]
        odd = self.random.sample(FRACTIONS.split() + SPELLINGS.split(), 2)
        return self.random.choices(tame + self.wholes(4) + odd, k=count)

    def counter(self) -> str:
        self.counters += 1
        return f"q{self.counters}_~"

    def body(self) -> str:
        outer = self.rules["jump"]
        self.rules["jump"] = [*outer, (3, "leave"), (3, "iterate")]
        text = self.expand("{block}")
        self.rules["jump"] = outer
        return text

    def expand(self, template: str) -> str:
        remembered: dict[str, str] = {}

        def replace(match: re.Match[str]) -> str:
            alias, name = match.groups()
            text = remembered[name] if name in remembered else self.derive(name)
            remembered[alias] = text
            return text

        if self.portable:
            template = REMAINDER_OPERAND.sub(r"trunc(\g<0>)", template)
        return PLACEHOLDER.sub(replace, template)

    def derive(self, name: str) -> str:
        if name in self.actions:
            return self.actions[name]()
        is_expression, is_block = name in ("number", "text", "condition"), name == "statement"
        rule = self.rules[name]
        if self.portable:
            rule = [(weight, text) for weight, text in rule if not UNPORTABLE.search(text)]
        weights, templates = zip(*rule if any(w for w, _ in rule) else words("nop"), strict=True)
        too_deep = (is_expression and self.expression_depth >= DEEPEST_EXPRESSION) or (
            is_block and self.block_depth >= DEEPEST_BLOCK
        )
        template = templates[0] if too_deep else self.random.choices(templates, weights)[0]
        self.expression_depth += is_expression
        self.block_depth += is_block
        text = self.expand(template)
        self.expression_depth -= is_expression
        self.block_depth -= is_block
        return text

    def procedure(self) -> list[str]:
        """The start of a routine that has its own variables, with values for them."""
        exposed = self.random.sample(
            [*NUMBERS, "s~", "t~", "m~.", "n~."], self.random.randint(0, 6)
        )
        listed = list(exposed)
        if self.dynamic and self.chance(0.5):
            listed.append(self.random.choice(["(shared~)", "m~.1", "n~.i~", "m~.i~.j~"]))
        elif self.chance(0.15):
            # The list is predicted, and some programs change it.
            listed.append("(shared~)")
        own = [name for name in [*NUMBERS, "m~."] if name not in exposed]
        values = ["arg(1)", "arg(2)", "{constant}", "{small}", "{key}"]
        return [
            f"procedure expose d~ {' '.join(listed)}",
            "; ".join(f"{name} = {self.random.choice(values)}" for name in own),
            "; ".join(f"{name} = {{literal}}" for name in ["s~", "t~"] if name not in exposed),
        ]

    def routine(self, name: str, callees: list[str], statements: int) -> str:
        # Calls go one way only, so there is no recursion but that of `descend`.
        self.rules["helper"] = even(*callees)
        self.rules["jump"] = even("return {number}", f"signal {name}_end")
        lines = [f"{name}:", *(self.procedure() if self.chance(0.5) else [])]
        lines += [self.random.choice(["", "", "parse arg a~, b~", "arg c~", "{numeric}", "{trap}"])]
        middle = ["{statement}"] * statements
        if self.call_traps and self.chance(0.2):
            # The second call of the trap must find the variables that the first one set.
            middle = ["{not_ready}", *middle, "{not_ready}"]
        if self.chance(0.1):
            fuel = self.counter()
            again = f"{fuel} = {fuel}'x'; if length({fuel}) << 3 then signal {name}_again"
            middle = [f"{fuel} = ''", f"{name}_again:", *middle, again]
        text = self.expand("\n".join([*lines, *middle]))
        last = f"say {STATE}" if self.chance(0.4) else ""
        return text + self.expand(f"\n{name}_end:\n{last}\nreturn {{number}}")

    def small_functions(self) -> str:
        """One that can be inlined, and one that recurses."""
        rules = self.rules
        self.rules = rules | {
            "number_variable": words("x~ y~"),
            "simple": words("x~ y~"),
            "index": words("x~ y~"),
            "text_variable": words("x~ y~"),
            "helper": words("max min"),
            "formula": words("max min"),
            "state": words("arg(1) arg()"),
            "dynamic_text": words("x~"),
        }
        formula = self.random.choice(
            [
                "formula: procedure; parse arg x~, y~\nreturn {number}",
                "formula: procedure; x~ = arg(1); y~ = arg(2)\nx~ = {number}\nreturn {number}",
                "formula: return arg(1) {step} arg(2) // {small}",
                "formula: procedure; parse arg x~, y~\n"
                "if {condition} then return {number}\nreturn y~",
                "formula: procedure; parse arg x~, y~\nif x~ {relation} y~ then x~ = {atom}\n"
                "else y~ = length({text})\nreturn x~ {step} y~",
                "formula: procedure; parse arg x~, y~\nselect\n"
                "when x~ {relation} {small} then return x~\n"
                "when y~ {relation} {small} then return {constant}\n"
                "when x~ >= 0 then return y~ + 1\nend",
            ]
        )
        text = self.expand(
            f"{formula}\ndescend: procedure; parse arg x~, y~, depth~\n"
            "if length(depth~) == 3 then return {number}\n"
            "return descend({number}, x~, depth~'x') {step} y~"
        )
        self.rules = rules
        return text

    def main(self, cases: list[str]) -> str:
        data = " ".join(self.data(ROUNDS + len(NUMBERS)))
        precisions = " ".join(self.derive("digits") for _ in range(ROUNDS))
        fuzzy = self.chance(0.15)
        lines = [
            "signal on syntax name trapped" if self.traps else "",
            "call on notready name noted" if self.call_traps else "",
            f"data~ = '{data}'; shared~ = 'a~ n~.'; s~ = {{literal}}; t~ = {{literal}}; m~. = 1",
            f"do round~ = 1 to {ROUNDS}",
            f"d~ = word('{precisions}', round~)",
            "numeric fuzz" if fuzzy else "",
            f"numeric digits; numeric digits {self.random.choice([self.digits] * 2 + ['d~'])}",
            "if digits() > 5 then numeric fuzz length(round~)" if fuzzy else "",
        ]
        if self.chance(0.3):
            lines.append("if round~ == 5 then shared~ = translate(shared~)")
            lines.append("if round~ == 0 then shared~ = 'a~ n~.'")
        for case in cases:
            lines += [
                "parse value subword(data~, round~) with a~ b~ c~ i~ j~ k~ .",
                self.random.choice(["", "i~ = round~; j~ = {key}", "k~ = 1; i~ = {key}"]),
                f"say {case}(c~, round~)",
                f"say {STATE}",
            ]
        return self.expand("\n".join([*lines, "end", "exit"]))

    def program(self) -> str:
        cases = [f"case{number}" for number in range(CASES)]
        helpers = [f"helper{number}" for number in range(HELPERS)]
        leaves = ["formula", "descend"]
        parts = [self.main(cases)]
        for case in cases:
            statements = 160 if self.long and case == cases[0] else self.random.randint(1, 3)
            parts.append(self.routine(case, helpers + leaves, statements))
        self.block_depth = 1
        for index, helper in enumerate(helpers):
            parts.append(self.routine(helper, helpers[index + 1 :] + leaves, 1))
        parts.append(self.small_functions())
        if self.traps:
            report = "say condition('C') rc sigl digits() arg(1) a~ b~ c~ i~ j~ k~ s~ t~"
            parts.append(f"trapped: signal off novalue\n{report}\nreturn 1")
        if self.call_traps:
            # No other routine names `notes`, and the new precision must end with this one.
            parts.append(
                "noted: signal off novalue; numeric fuzz; numeric digits 7\n"
                "notes~ = right(notes~ sigl, 12); note~.sigl = left(note~.sigl, 2) notes~\n"
                "say condition('C') sigl notes~ note~.sigl a~\n"
                f"{self.random.choice(['b~ = 2', 'm~.1 = 5', 's~ = notes~', 'drop t~'])}\nreturn"
            )
        lines = "\n".join(parts).replace("~", self.suffix).splitlines()
        return "".join(f"{line}\n" for line in lines if line)


def generate(seed: int, portable: bool = False, dialect: str = "tso") -> str:
    """A portable program avoids what `grammar.UNPORTABLE` lists, so Regina can judge it."""
    return Generator(seed, portable, dialect).program()
