//! The trees that valid clauses give.

use rexx_language::Dialect;
use rexx_syntax::ast::*;
use rexx_syntax::parse;

fn variable(program: &Program, variable: &Variable) -> String {
    let mut shown = program.name(variable.name).escape_ascii().to_string();
    if let VariableKind::Compound(parts) = &variable.kind {
        for part in parts {
            shown += &match *part {
                TailPart::Constant(id) => format!("['{}']", program.literal(id).escape_ascii()),
                TailPart::Variable(id) => format!("[{}]", program.name(id).escape_ascii()),
            };
        }
    }
    shown
}

fn show(program: &Program, expr: &Expr) -> String {
    let pair = |operator: String, [left, right]: &[Expr; 2]| {
        format!("({} {operator} {})", show(program, left), show(program, right))
    };
    match &expr.kind {
        ExprKind::Literal(id) => format!("'{}'", String::from_utf8_lossy(program.literal(*id))),
        ExprKind::Variable(name) => variable(program, name),
        ExprKind::Call(call) => {
            let arguments = call.arguments.iter().map(|argument| {
                argument.as_ref().map_or(String::new(), |argument| show(program, argument))
            });
            format!(
                "{}<{}>",
                program.literal(call.name).escape_ascii(),
                arguments.collect::<Vec<_>>().join(",")
            )
        }
        ExprKind::Prefix(prefix, operand) => format!("{prefix:?}:{}", show(program, operand)),
        ExprKind::Arithmetic(operator, operands) => pair(operator.spelling().into(), operands),
        ExprKind::Comparison(operator, operands) => pair(
            format!("{}{:?}", if operator.strict { "Strictly" } else { "" }, operator.relation),
            operands,
        ),
        ExprKind::Logical(operator, operands) => pair(format!("{operator:?}"), operands),
        ExprKind::Concatenation(terms) => {
            let terms = terms.iter().map(|joined| {
                format!("{}{}", if joined.blank { "_" } else { "" }, show(program, &joined.term))
            });
            format!("{{{}}}", terms.collect::<Vec<_>>().join(" "))
        }
    }
}

/// Each clause's kind and expressions.
fn clauses(source: &str, dialect: Dialect) -> String {
    let program = parse(source.as_bytes(), dialect);
    let shown = program.clauses.iter().map(|clause| {
        let mut shown: String =
            format!("{:?}", clause.kind).chars().take_while(char::is_ascii_alphabetic).collect();
        clause.for_each_expr(&mut |expr| shown += &format!(" {}", show(&program, expr)));
        shown
    });
    shown.collect::<Vec<_>>().join("; ")
}

#[track_caller]
fn check(dialect: Dialect, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(clauses(source, dialect), *expected, "{source}");
    }
}

#[track_caller]
fn check_expressions(cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        check(Dialect::Tso, &[(&format!("say {source}"), &format!("Say {expected}"))]);
    }
}

fn kind(source: &str) -> ClauseKind {
    parse(source.as_bytes(), Dialect::Tso).clauses.remove(0).kind
}

#[test]
fn precedence() {
    check_expressions(&[
        ("a + b * c ** d", "(A + (B * (C ** D)))"),
        ("-a ** b ** c", "((Minus:A ** B) ** C)"),
        ("a - b - c // d % e", "((A - B) - ((C // D) % E))"),
        ("a b + c || d = e", "({A _(B + C) D} Equal E)"),
        ("a | b & \\c && d", "((A Or (B And Not:C)) Xor D)"),
        ("(a b) c", "{{A _B} _C}"),
        ("a -b", "(A - B)"),
        ("a--b", "(A - Minus:B)"),
    ]);
}

#[test]
fn every_spelling_of_a_comparison() {
    for (spellings, meaning) in [
        ("\\=,¬=,^=,/=,<>,><,\\ =,< /**/ >", "NotEqual"),
        ("\\==,¬==,/==", "StrictlyNotEqual"),
        (">=,\\<,> =", "GreaterOrEqual"),
        ("<=,¬>", "LessOrEqual"),
        (">>=,\\<<", "StrictlyGreaterOrEqual"),
        ("<<=,\\>>", "StrictlyLessOrEqual"),
        ("==", "StrictlyEqual"),
        (">>", "StrictlyGreater"),
        ("<<", "StrictlyLess"),
    ] {
        for spelling in spellings.split(',') {
            check_expressions(&[(&format!("a{spelling}b"), &format!("(A {meaning} B)"))]);
        }
    }
}

#[test]
fn terms() {
    check_expressions(&[
        ("'it''s' \"a\"\"'\"", "{'it's' _'a\"''}"),
        ("'41 42'x'100 0011'B''x", "{'AB' 'C' ''}"),
        ("'1 41'x", "'\u{1}A'"),
        ("'41'xy", "{'41' XY}"),
        ("1e+3+1e+a", "(('1E+3' + '1E') + A)"),
        ("a.b..1c. a.", "{A.[B]['']['1C'][''] _A.}"),
        ("f(,a,,) f (a) 'f'()", "{F<,A> _F _A _f<>}"),
        ("a/* /* b */ */c", "{A C}"),
        ("a/*/ */, /* more */\nb", "{A _B}"),
        ("f(a,,\nb)", "F<A,B>"),
        ("'one\n two'", "'one two'"),
    ]);
}

#[test]
fn keywords_are_reserved_only_in_their_places() {
    check(
        Dialect::Tso,
        &[
            ("if = then; end: say =", "Assign THEN; Label; Assign ''"),
            ("if a then b: else = 1; else say", "If A; Then; Label; Assign '1'; Else; Say ''"),
            ("do while = to.1 for(by) to 3 until for; end while", "Do TO.['1'] BY '3' FOR; End"),
            ("do forever while(a); end", "Do A; End"),
            ("address tso copy with care", "Command {COPY _WITH _CARE}"),
            (
                "address tso; address value a; address (a); address",
                "Address 'TSO'; Address A; Address A; Address",
            ),
            ("signal value; signal value a; signal (a)", "Signal; SignalValue A; SignalValue A"),
            (
                "trace; trace ?r; trace value r; trace -1",
                "Trace ''; Trace '?R'; Trace R; Trace Minus:'1'",
            ),
            ("call f (a), b; call (f) a", "Call A B; CallValue F A"),
            ("'a b': a.b: 1: nop", "Label; Label; Label; Nop"),
        ],
    );
}

#[test]
fn the_ansi_dialect() {
    check(
        Dialect::Ansi,
        &[
            ("a *= b + 1 -- note", "Assign (A * (B + '1'))"),
            ("a ||= b c; a /= 2", "Assign {A {B _C}}; Assign (A / '2')"),
            ("a >= b; a /== b", "Command (A GreaterOrEqual B); Command (A StrictlyNotEqual B)"),
        ],
    );
    check(Dialect::Tso, &[("a /= 2", "Command (A NotEqual '2')")]);
}

#[test]
fn templates() {
    let ClauseKind::Parse(parsed) =
        kind("parse lower caseless value a with b . 'x' c (d) 3 e =(f) +1 -(g), , h")
    else {
        panic!("not PARSE")
    };
    assert_eq!((parsed.fold, parsed.caseless), (Some(Fold::Lower), true));
    let outline = |template: &Template| {
        let sections = template.iter().map(|section| {
            format!("{}{}", section.targets.len(), &format!("{:?}", section.pattern)[..1])
        });
        sections.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        parsed.templates.iter().map(outline).collect::<Vec<_>>(),
        ["2T 1T 0A 1A 0F 0B 0E", "0E", "1E"]
    );
}

#[test]
fn redirections() {
    let ClauseKind::Command { redirections, .. } =
        kind("address system 'sort' with input stem in. output append stream log error fifo ''")
    else {
        panic!("not a command")
    };
    assert!(matches!(
        redirections[..],
        [
            Redirection { channel: Channel::Input, append: false, resource: Resource::Stem(_) },
            Redirection { channel: Channel::Output, append: true, resource: Resource::Stream(_) },
            Redirection { channel: Channel::Error, append: false, resource: Resource::Fifo(_) },
        ]
    ));
}

#[test]
fn blocks_are_linked() {
    let source = "do i = 1\nselect\nwhen a then if b then leave i; else iterate\nhere: when c then nop\nend\nend i";
    let program = parse(source.as_bytes(), Dialect::Tso);
    let links =
        program.clauses.iter().enumerate().filter_map(|(index, clause)| match clause.kind {
            ClauseKind::Do { end, .. }
            | ClauseKind::Select { end }
            | ClauseKind::EndWhen { end } => Some((index, end)),
            ClauseKind::If { otherwise, .. } | ClauseKind::When { otherwise, .. } => {
                Some((index, otherwise))
            }
            ClauseKind::Else { after } => Some((index, after)),
            ClauseKind::Leave { target, .. } | ClauseKind::Iterate { target, .. } => {
                Some((index, target?))
            }
            ClauseKind::End => Some((index, clause.block?)),
            _ => None,
        });
    let expected = [
        (0, 17),
        (1, 16),
        (2, 10),
        (4, 8),
        (6, 0),
        (7, 9),
        (8, 0),
        (9, 16),
        (11, 15),
        (14, 16),
        (16, 1),
        (17, 0),
    ];
    assert_eq!(links.collect::<Vec<_>>(), expected);
    assert_eq!(
        (&program.clauses[15].kind, program.clauses[15].line),
        (&ClauseKind::NoOtherwise, 5)
    );
}

#[test]
fn names_and_labels_are_listed_once() {
    let many: String = (0..40).map(|number| format!("v{0} = V{0}; l{0}: ", number % 20)).collect();
    let program = parse(many.as_bytes(), Dialect::Tso);
    assert_eq!(program.names.len(), 20);
    assert_eq!(
        program.labels().map(|(_, index)| index).collect::<Vec<_>>(),
        (1..40).step_by(2).collect::<Vec<_>>()
    );
}
