//! Bad text: which error it is, what it leaves intact, and whether it can be reached.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rexx_language::Dialect;
use rexx_syntax::ast::{ClauseKind, Program};
use rexx_syntax::{MAX_EXPRESSION_DEPTH, decode, parse};

fn line_at(source: &str, offset: u32) -> usize {
    source[..offset as usize].matches('\n').count() + 1
}

/// The number and line of each reachable error.
fn errors(source: &str) -> Vec<(u8, usize)> {
    let program = parse(source.as_bytes(), Dialect::Tso);
    program
        .reachable_errors()
        .iter()
        .map(|error| (error.code.number(), line_at(source, error.span.start)))
        .collect()
}

#[test]
fn one_mistake_is_one_error_with_a_hint() {
    let cases: &[(u8, &[&str])] = &[
        (6, &["say 'a", "do 3 /* a", "if a then say \"b", "do; /* end"]),
        (
            7,
            &[
                "select; end",
                "select; otherwise; end",
                "select; when a then nop; say 1; say 2; end",
            ],
        ),
        (8, &["then nop", "else nop", "if a then nop; nop; else nop", "if a then else nop"]),
        (
            9,
            &[
                "when a then nop",
                "otherwise nop",
                "select; when a then nop; otherwise; when b then nop; end",
            ],
        ),
        (
            10,
            &[
                "end",
                "do i = 1 to 2; end j",
                "do; end i",
                "do; if a then end",
                "select; when a then nop; end a",
            ],
        ),
        (13, &["say a[1]", "say “a”"]),
        (
            14,
            &[
                "do",
                "select; when a then nop",
                "if a then",
                "if a then nop; else",
                "if a then do; exit",
            ],
        ),
        (15, &["say 'g'x", "say ' 1'x", "say '1 2'x", "say '12'b", "say '1 01'b"]),
        (18, &["if a; nop; else nop", "do; if a say b; end", "select; when a; nop; end"]),
        (19, &["call", "signal", "signal on error name"]),
        (20, &["drop", "drop a, b", "parse var 'a'", "leave 'a'", "procedure expose"]),
        (
            21,
            &["nop 1", "select a; when b then nop; end", "signal a b", "trace r 1", "do; end a b"],
        ),
        (
            25,
            &[
                "numeric 9",
                "parse a",
                "call on syntax",
                "procedure a",
                "do forever a; end",
                "numeric form a",
            ],
        ),
        (27, &["do i = 1 to 2 to 3; leave i; end i", "do 1 to 3; end", "do while a until b; end"]),
        (31, &["1 = 2", ".a = 2", "do 1 = 2; end", "drop 3", "arg 1a"]),
        (32, &["upper a."]),
        (
            35,
            &[
                "a = 1 +",
                "a == 1",
                "a += 1",
                "say a \\ b",
                "if then nop; else nop",
                "if a => b then do; end",
                "say ()",
                "* a",
            ],
        ),
        (36, &["say (1", "say f(1,2", "if (a then nop"]),
        (37, &["say 1, 2", "say 1)", "call f(1, 2)", ")"]),
        (38, &["parse value a", "arg a + b", "arg a * b", "arg (a b)"]),
        (46, &["drop (a b)"]),
        (53, &["address a b with output stem c"]),
    ];
    for &(number, sources) in cases {
        for source in sources {
            assert_eq!(errors(source), [(number, 1)], "{source}");
            assert!(
                parse(source.as_bytes(), Dialect::Tso).reachable_errors()[0].hint.is_some(),
                "{source}"
            );
        }
    }
}

#[test]
fn an_error_hides_no_other() {
    assert_eq!(
        errors("say 'a\nsay 'b'\nx = f(1 +)\nexit (\nnot ( reached\nf: 1 = 2"),
        [(6, 1), (35, 3), (36, 4), (31, 6)]
    );
    assert_eq!(parse(b"say (; nop", Dialect::Tso).reachable(), [true, false]);
}

#[test]
fn only_what_can_be_reached_is_an_error() {
    for source in [
        "exit; (",
        "signal a; (; a:",
        "do forever; end; (",
        "call 'A'; exit; a: (",
        "call a; exit; a: return; a: (",
        "do; exit",
    ] {
        assert_eq!(errors(source), [], "{source}");
    }
    for source in [
        "if a then exit; (",
        "do forever; leave; end; (",
        "do 0; exit; end; (",
        "signal on halt; exit; halt: (",
        "do until f(); end; exit; f: (",
    ] {
        assert_eq!(errors(source), [(36, 1)], "{source}");
    }
}

#[test]
fn text_after_exit_leaves_later_routines_whole() {
    for text in [
        "Don't do (this",
        "Do not use",
        "Select one",
        "select",
        "If in doubt",
        "It's (\nand it's",
        ")BODY\n%--+ \"\n)END",
    ] {
        let source = format!("call sub\nexit\n{text}\nsub: say 'a'\nif b then do; say 'c'; end\n");
        assert_eq!(errors(&source), [], "{text}");
        let program = parse(source.as_bytes(), Dialect::Tso);
        let said = program
            .clauses
            .iter()
            .zip(program.reachable())
            .filter(|(clause, reached)| *reached && matches!(clause.kind, ClauseKind::Say(_)));
        assert_eq!(said.count(), 2, "{text}");
    }
}

#[test]
fn running_off_the_end_inside_a_block_is_an_error() {
    assert_eq!(errors("do\nhere: say 1"), [(14, 2)]);
}

#[test]
fn indentation_shows_which_block_lacks_its_end() {
    for (source, line) in [
        ("do 2\n  if a then do\n    nop\n  do 3\n    nop\n  end\nend", 2),
        ("do 2\n  do 3\n    nop\n  end\nnop", 1),
        ("do 2\n  if a &,\n      b then do\n    nop\n  end\nnop", 1),
        ("do 2\n  do 3\n    do 4\n  end\nend", 3),
    ] {
        let program = parse(source.as_bytes(), Dialect::Tso);
        let (span, _) = program.reachable_errors()[0].related.clone().unwrap();
        assert_eq!(line_at(source, span.start), line, "{source}");
    }
}

#[test]
fn expressions_are_bounded_and_blocks_are_not() {
    let chain = ("", "+1", MAX_EXPRESSION_DEPTH as usize);
    for (before, after, limit) in [("(", ")", 1000), ("f(", ")", 1000), ("-", "", 1000), chain] {
        let nested = |depth| format!("say {}1{}", before.repeat(depth), after.repeat(depth));
        assert_eq!(errors(&nested(limit - 1)), []);
        assert_eq!(errors(&nested(100 * limit)), [(39, 1)]);
    }
    assert_eq!(errors(&format!("say {}", "a ".repeat(100_000))), []);
    assert_eq!(errors(&("if a then do;".repeat(100_000) + &"end;".repeat(100_000))), []);
}

fn assert_well_formed(program: &Program, source: &[u8]) {
    use ClauseKind::*;
    let clauses = &program.clauses;
    for (index, clause) in clauses.iter().enumerate() {
        assert!(clause.span.start <= clause.span.end && clause.span.end as usize <= source.len());
        if let Some(block) = clause.block {
            assert!(
                block < index
                    && matches!(clauses[block].kind, Do { end, .. } | Select { end } if end >= index)
            );
        }
        match clause.kind {
            Do { end, .. } | Select { end } | EndWhen { end } => {
                assert!(end > index && matches!(clauses[end].kind, End | Invalid(_)))
            }
            If { otherwise: target, .. }
            | When { otherwise: target, .. }
            | Else { after: target } => assert!(target > index && target <= clauses.len()),
            Leave { target: Some(target), .. } | Iterate { target: Some(target), .. } => {
                assert!(matches!(clauses[target].kind, Do { repeat: Some(_), end } if end > index));
            }
            End => assert!(
                matches!(clauses[clause.block.unwrap()].kind, Do { end, .. } | Select { end } if end == index)
            ),
            _ => {}
        }
    }
    let mut reached = clauses.iter().zip(program.reachable());
    let meets_error = reached.any(|(clause, reached)| reached && matches!(clause.kind, Invalid(_)));
    assert_eq!(meets_error, !program.reachable_errors().is_empty());
}

const STRUCTURE: &str = "do;|do i=1;|do (;|end;|end i;|if a |if a then |then |else |select;|when a |when a then |otherwise |a:|nop;|leave;|exit;|call a;|(;|;|\n";
const TOKENS: &str = "a|a.b|1|.|'|\"|'x|(|)|,|:|;|\n| |=|+|-|*|/|\\|¬|é|!!|/*|*/|if |then |do |to |while |end |parse |value |with |var |arg |address |output |stem |call |signal |on |drop |numeric |form |trace ";

fn soup(pieces: &'static str) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop::sample::select(pieces.split('|').collect::<Vec<_>>()), 0..24)
        .prop_map(|pieces| pieces.concat().into_bytes())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_gives_a_well_formed_program(source in prop_oneof![soup(STRUCTURE), soup(TOKENS), any::<Vec<u8>>()]) {
        for dialect in [Dialect::Tso, Dialect::Ansi] {
            assert_well_formed(&parse(&source, dialect), &source);
        }
        for encoding in [None, "273".parse().ok(), "utf-16".parse().ok()] {
            if let Ok(decoded) = decode(&source, encoding) {
                assert_well_formed(&parse(&decoded.text, Dialect::Tso), &decoded.text);
            }
        }
    }
}
