"""The clauses and expressions that random programs are made of.

In a template, `{rule}` stands for a random expansion, `{x=rule}` also remembers it, and `{x}`
repeats it. `~` ends a variable's name. A rule's first template must lead to no recursion: it is the
one taken when the tree is deep enough. The program supplies the rules that are missing here.

No template may let a program run for ever or fill memory, whatever the NUMERIC settings are. So a
loop has a fixed count or burns `fuel`, which is a string, and a variable that grows is trimmed.
"""

from __future__ import annotations

import re

Rule = list[tuple[float, str]]


def even(*templates: str) -> Rule:
    return [(1, template) for template in templates]


def words(templates: str) -> Rule:
    return even(*templates.split())


TRIM = "if length({x}) > 90 then {x} = right({x}, 9)"
BURN = "{f} = {f}'x'; if length({f}) == 6 then leave"

VARIABLES: dict[str, Rule] = {
    "simple": words("a~ b~ c~ i~ j~ a~ b~"),
    "index": words("i~ j~ k~"),
    "part": words("i~ j~ k~ i~ j~ 0 1 2 1000 a~ s~ 01 0key unset~ t~ 0longer_key"),
    "tail": [
        (6, "{part}"),
        (3, "{part}.{part}"),
        (0.5, "{part}.{part}.{part}"),
        (0.3, "{part}.{part}.{part}.{part}.{part}"),
        (0.3, "{part}."),
        (0.3, ".{part}"),
    ],
    "number_variable": [(5, "{simple}"), (1, "k~"), (2, "m~.{tail}")],
    "text_variable": [(3, "s~"), (3, "t~"), (2, "n~.{tail}")],
    "variable": even("{number_variable}", "{text_variable}"),
}

EXPRESSIONS: dict[str, Rule] = {
    "atom": [(6, "{number_variable}"), (3, "{constant}"), (2, "{small}")],
    "small": words("1 2 3 1 2 4 5 7 8 9"),
    "size": [(8, "{small}"), (1, "0"), (1, "12"), (2, "(abs({simple}) // 9 % 1)")],
    "position": [(4, "{small}"), (2, "{index}"), (0.5, "{atom}"), (2, "(length({simple}) + 1)")],
    "divisor": [(5, "{small}"), (1, "{tens}"), (1, "-{small}"), (2, "{constant}"), (2, "{number}")],
    "tens": words("10 100 1 1000"),
    "padded": even("right({atom}, 14)", "right(abs({atom}) % 1, 11, 0)", "right({atom}, 8)"),
    "number": [
        (9, "{atom}"),
        (5, "({number} + {number})"),
        (4, "({number} - {number})"),
        (4, "({number} * {number})"),
        (2, "({number} // {divisor})"),
        (2, "({number} % {divisor})"),
        (1, "({number} {slash} {divisor})"),
        (0.5, "({number} ** {size})"),
        (1, "(-{number})"),
        (0.5, "({number} + 0)"),
        (0.3, "({padded} {step} {atom})"),
        (1, "{condition}"),
        (2, "{helper}({number}, {number})"),
        (1, "{formula}({number}, {atom})"),
        (0.4, "{late_call}"),
        (2, "{pick}"),
        (2, "{count}"),
    ],
    "pick": even(
        "abs({number})",
        "max({number}, {number})",
        "min({number}, {number})",
        "max({atom}, {atom}, {atom})",
        "min({small}, {atom})",
        "sign({number})",
        "trunc({number} // 1000, {size})",
    ),
    "count": even(
        "length({text})",
        "length({number})",
        "words({text})",
        "pos({string}, {text})",
        "pos({string}, {text}, {position})",
        "lastpos({string}, {text})",
        "wordpos({string}, {text})",
        "wordindex({text}, {position})",
        "wordlength({text}, {position})",
        "verify({text}, '0123456789')",
        "compare({text}, {text})",
        "countstr({string}, {text})",
        "c2d(right({text}, {size}))",
        "c2d(left({text}, 2), {size})",
        "x2d(c2x(left({text}, 3)))",
        "digits()",
        "fuzz()",
        "arg()",
    ),
    "string": [(5, "{text_variable}"), (3, "{literal}"), (2, "{number_variable}")],
    "text": [
        (7, "{string}"),
        (2, "({text} || {text})"),
        (2, "({text} {text})"),
        (2, "{number}"),
        (4, "{piece}"),
        (3, "{edit}"),
        (1.5, "({field} {field}{text})"),
        (1, "('key:' {string}'/' || {number} {literal} || {string})"),
        (1, "{conversion}"),
        (0.5, "{state}"),
        (0.5, "{dynamic_text}"),
    ],
    "piece": even(
        "substr({text}, {position}, 1)",
        "substr({text}, {position}, {size})",
        "substr({text}, {position})",
        "left({text}, {size})",
        "right({text}, {size})",
        "right({number}, {size}, 0)",
        "word({text}, {position})",
        "subword({text}, {position}, {size})",
        "substr(abs({atom}) % 1, {small}, {small})",
    ),
    # These are fused into a concatenation.
    "field": even(
        "left({text}, 12)", "right({text}, 9, 0)", "substr({text}, {small}, 10)", "right({text}, 3)"
    ),
    "edit": even(
        "reverse({text})",
        "strip({text})",
        "strip({text}, 'L', 0)",
        "space({text}, {size})",
        "translate({text})",
        "translate({text}, '1.', 'a ')",
        "copies({string}, 2)",
        "center({text}, {size})",
        "delstr({text}, {position}, {size})",
        "delword({text}, {position}, 1)",
        "insert({string}, {text}, {size})",
        "overlay({string}, {text}, {small})",
        "changestr({literal}, {text}, 0)",
        "datatype({text})",
        "space({text})",
        "translate({text}, 'xy', {string}, '.')",
        "substr({text}, {small}, {small}, 0)",
    ),
    "conversion": even(
        "d2x(abs({atom}) % 1)",
        "d2x({atom} % 1, {size})",
        "c2x(d2c({atom} % 1, {size}))",
        "x2b(c2x(left({text}, 2)))",
        "c2x(bitxor({text}, {string}))",
        "c2x(bitand({text}, {string}))",
        "format({number} // 100000, , {size})",
        "format({atom} // 1000, 5, 2)",
    ),
    "state": words("arg(1) arg(2) arg(2,'E') result form() unset~ m~. {sigl} symbol('{variable}')"),
    "relation": words(r"= = < < > > <= >= \= <> == == \== << >>="),
    "condition": [
        (4, "({simple} {relation} {atom})"),
        (4, "({number} {relation} {number})"),
        (2, "({text} {relation} {literal})"),
        (1, "({text} {relation} {text})"),
        (1, "(substr({text}, {small}, 1) {relation} {literal})"),
        (1, "({simple} // 2 = 0)"),
        (1, "({x=simple} >= {constant} & {x} < {constant})"),
        (1, "({condition} {logical} {condition})"),
        (0.7, r"(\{condition})"),
        (0.5, "datatype({text}, '{type}')"),
        (0.3, "abbrev({text}, {string})"),
        (0.1, "{atom}"),
    ],
    "logical": words("& | &&"),
    "type": words("W N W N A U X"),
    "step": words("+ + - *"),
}

CLAUSES: dict[str, Rule] = {
    "clause": [
        (8, "{number_variable} = {number}"),
        (4, "{x=number_variable} = {x} {step} {atom}"),
        (1, "{simple} = {constant}"),
        (1, "{number_variable} = {opaque}"),
        (1, "{index} = {key}"),
        (2, "{x=text_variable} = {text}; " + TRIM),
        (2, "{append}"),
        (6, "say {number} {text}"),
        (2, "{parse}"),
        (1.5, "{numeric}"),
        (1.5, "{stem}"),
        (1.5, "call {helper} {number}, {number}"),
        (0.3, "call {helper} , {text}"),
        (0.5, "call {formula} {text}, {atom}; say result"),
        (0.3, "{trap}"),
        (1, "{fire}"),
        (2.5, "{repeated}"),
        (0.5, "{near}"),
        (1.5, "{dynamic_clause}"),
    ],
    # The same expression or row again, after what may or may not change it.
    "repeated": even(
        "say {x=costly}; {change}; say {x}",
        "if {x=costly} {relation} {literal} then do; {change}; end; {y=text_variable} = {x}; "
        + TRIM.replace("x", "y"),
        "do {repeat}; say {costly}; {change}; end",
        "do {repeat}; if {condition} then {x=text_variable} = {costly}; " + TRIM + "; end",
        "t~ = 'several words that fill two blocks,' left({string}, 20) 'and then a few more';"
        " do w~ = 5 for 8; say word(t~, w~) wordpos({string}, t~); {change}; end; t~ = left(t~, 9)",
        "say m~.{x=part}.{part}; {change}; m~.{x}.{part} = {atom}; say m~.{x}.{part}",
        "do {index} = 1 to 3 for 3; n~.{x=part}.{part} = {string}; {change};"
        " say n~.{x}.{part}; end",
    ),
    "costly": even("{piece}", "{edit}", "{count}", "({string} {string})", "({atom} * {atom})"),
    "change": even(
        "nop",
        "{simple} = {atom}",
        "{text_variable} = {literal}",
        "m~.{tail} = {atom}",
        "n~.{tail} = {literal}",
        "call {helper} {atom}, {atom}",
        "{stem}",
        "{numeric}",
        "{fire}",
        "{dynamic_clause}",
    ),
    # Each raises NOTREADY.
    "not_ready": even(
        "call linein 'absent'",
        "{text_variable} = linein('absent')",
        "say {number} linein('absent') {number}",
        "if linein('absent') == '' then {simple} = {number}",
    ),
    # Numbers that only FUZZ makes equal, after a comparison under another precision.
    "near": even(
        "{x=simple} = 12344 + ({x} > 0); numeric digits 5; say ({x} + 0 = 12346)",
        "{x=simple} = 98 + ({x} + 0 > 0); numeric digits 3; say ({x} * 10 < 981 + ({x} > 0))",
    ),
    "append": even(
        "{x=text_variable} = {x} || {text}; " + TRIM,
        "{x=text_variable} = {x} {number} {string}; " + TRIM,
        "{x=text_variable} = {x} || {x}; " + TRIM,
        "{x=text_variable} = {x} {helper}(1, {atom}) {x}; " + TRIM,
        "{y=text_variable} = {x=text_variable}; {x} = {x}{literal}; say {y}; " + TRIM,
        "{x=simple} = left({x}, 9) % 1; {x} = {x} || {small}",
        "{x=text_variable} = {string} {x}; " + TRIM,
        # Long enough to be changed in place.
        "s~ = copies('ab ', 50)s~; {y=text_variable} = {string}; s~ = {string} s~; s~ = 'x's~;"
        " s~ = overlay({string}, s~, {small}); say words(s~) s~; s~ = left(s~, 40)",
        # Long enough to be set aside by the join buffer.
        "s~ = copies('ab ', 90)s~; s~ = {string} '+' s~; t~ = s~'-' || {atom} s~;"
        " s~ = s~ t~ {atom}; say '<'s~'>' pos(t~'+', s~); s~ = right(s~, 40); t~ = right(t~, 9)",
    ),
    "target": [(5, "{text_variable}"), (1, ".")],
    "pattern": even("", "", "{small}", "+{small}", "-{small}", "{literal}", "(t~)", "+(k~)", "1"),
    "parse": even(
        "parse var {x=text_variable} {target} {x}",
        "parse var {variable} {target} {pattern} {target}",
        "t~ = t~ 'a longer tail, 1.5'; parse var t~ {target} {pattern} t~; parse var t~ . t~;"
        " t~ = left(t~, 20)",
        "parse upper var {variable} {target} {pattern} {target} {pattern} {target}",
        "parse value {literal} with {target} {pattern} {target}",
        "parse value {number} {number} with {number_variable} {number_variable}",
        "parse value {x=number_variable} {y=number_variable} with {y} {x} .",
        "parse value {x=text_variable} {y=variable} with {y} {x}; " + TRIM,
        "parse value {key} {atom} with {x=index} m~.{x}",
        "parse var {simple} '' -1 {text_variable}",
        "parse arg {target} {pattern} {target}, {target}",
    ),
    "numeric": [
        (4, "numeric digits {digits}"),
        (2, "numeric digits d~"),
        (0.5, "numeric digits"),
        (1, "numeric fuzz {fuzz}"),
        (0.5, "numeric form engineering"),
        (0.3, "numeric form value form()"),
    ],
    "fuzz": words("0 1 1 2 (d~>5)"),
    "stem": even(
        "m~. = {atom}",
        "n~. = {string}",
        "drop n~.{tail}",
        "drop n~.",
        "drop {text_variable}",
        "drop m~.{x=tail}; say m~.{x}; m~.{x} = {atom}",
        "k~ = i~'.'j~; m~.k~ = {atom}; say m~.i~.j~; k~ = 1",
        "upper s~",
        # The stem changes where it cuts a tail, twice.
        "n~. = 0; k~ = '1.2'; n~.k~.3 = 4; n~.1.2 = 5; say n~.1.2;"
        " n~.1.k~.1 = 6; say n~.1.2; k~ = 1",
    ),
    "by_name": even(
        "interpret {quoted_clause}",
        "interpret '{number_variable} =' {small} '+ {simple}'",
        "call value '{number_variable}', {number}",
        "call value 'M~.'{index}, {number}",
        "list~ = 's~ n~.i~'; drop (list~)",
        "list~ = translate('{helper}'); call (list~) {atom}, {atom}",
    ),
    "text_by_name": even(
        "value('{variable}')",
        "symbol('{variable}')",
        "symbol('m~.'{string})",
        "value('N~.'{index})",
    ),
    "statement": [
        (12, "{clause}"),
        (2, "if {condition} then do\n{block}\nend"),
        (1, "if {condition} then do\n{block}\nend; else do\n{block}\nend"),
        (
            0.5,
            "select\nwhen {condition} then do\n{block}\nend\n"
            "when {condition} then say {number}\notherwise\n{statement}\nend",
        ),
        (1, "if {condition} then {jump}"),
        # Arms so short that the optimiser runs both.
        (
            3,
            "{x=simple} = {x} + 0; {y=simple} = {y} + 0; if {x} {relation} {y}"
            " then {x} = {x} {operation}; else {y} = {x} {operation}",
        ),
        (4, "{loop}"),
    ],
    "operation": even("{step} {constant}", "{step} {simple}", "% {small}", "// {divisor}"),
    "block": even("{statement}", "{statement}\n{statement}", "{statement}\n{clause}\n{statement}"),
    "loop": [
        (1, "do {repeat}\n{body}\nend"),
        (1, "do {repeat} while {condition}\n{body}\nend"),
        (1, "do {index} = {key} for {repeat} until {condition}\n{body}\nend"),
        (1, "do {number_variable} = {number} by {atom} for {repeat}\n{body}\nend"),
        (1, "do {index} = {number} to {number} for {repeat}\n{body}\nend"),
        (2, "do {x=counter} = 1 to {repeat}\n{index} = {x}\n{body}\nend"),
        (1, "do {x=counter} = 2 to -2 by -2\n{simple} = {x} * {constant}\n{body}\nend"),
        (2, "{f=counter} = ''; do {simple} = {atom} to {atom}; " + BURN + "\n{body}\nend"),
        (
            2,
            "{f=counter} = ''; do {x=simple} = {y=constant} - 2 to {y} + 1; "
            + BURN
            + "\nsay {x} ({x} {step} {atom})\n{body}\nend",
        ),
        (
            1,
            "{f=counter} = ''; do {simple} = {atom} to {atom} by {atom}; " + BURN + "\n{body}\nend",
        ),
        (1, "{f=counter} = ''; do while {condition}; " + BURN + "\n{body}\nend"),
    ],
    "repeat": words("2 3 4"),
}

# Execs that are never compiled in. Each has its own settings, and a label of the same name.
LATE_EXECS = {
    "late1": "numeric digits 4\ninterpret 'call work arg(1)'\nreturn result\n"
    "work: return arg(1) + 1\n",
    "late2": "interpret 'call work arg(1)'\nreturn result\nidle: return 0\n"
    "work: return length(arg(1))\n",
    "late3": "parse arg a0; numeric fuzz 1\nreturn late2(a0) + (a0 = 7)\n",
}

# Templates on which Regina departs from the manuals, or where they leave the result open.
UNPORTABLE = re.compile(
    r"\{near\}|\{fuzz\}|numeric digits$|engineering|lostdigits|late1|\{slash\}|call \(|\+\(k~\)|^//"
)

# Regina drops the trailing zeros of a remainder, so portable programs truncate these operands.
REMAINDER_OPERAND = re.compile(r"(\{\w+\}|arg\(2\))(?= //)|(?<=// )\{divisor\}")

RULES = VARIABLES | EXPRESSIONS | CLAUSES
