use memchr::memmem;
use rexx_syntax::ast::Span;

use crate::finding::Warning;
use crate::fix::Edit;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;

pub static RULE: Rule = Rule {
    code: "S019",
    name: "line-comment",
    title: "Comment that starts with --",
    explanation: "The ansi dialect reads -- as the start of a comment. In SAA it is two minus \
        signs. There is no fix if the comment holds an unpaired /* or */.",
    source: super::EXTENSION,
    wrong: "total = 0 -- so far",
    right: "total = 0 /* so far */",
    has_fix: true,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    for &comment in &unit.spelling().comments {
        if comment.of(unit.text).starts_with(b"--") {
            let hint = "Put the comment between /* and */";
            let warning = Warning::new(comment, "In SAA, -- starts no comment", hint);
            found.push(warning.fix(hint, fix(unit, comment)));
        }
    }
}

fn fix(unit: &Unit, comment: Span) -> Option<Vec<Edit>> {
    let inside = comment.of(unit.text)[2..].trim_ascii_end();
    if memmem::find(inside, b"/*").or(memmem::find(inside, b"*/")).is_some() {
        let block = [b"/* ", inside, b" */"].concat();
        let comments = rexx_syntax::Spelling::of(&block, unit.dialect).comments;
        comments.first().filter(|first| first.of(&block) == block)?;
    }
    let dashes = Span { start: comment.start, end: comment.start + 2 };
    // Without the blank, `--%INCLUDE` would become a directive.
    let opening = if inside.first().is_none_or(u8::is_ascii_whitespace) { "/*" } else { "/* " };
    Some(vec![
        Edit::replace(dashes, opening),
        Edit::insert(dashes.end + inside.len() as u32, " */"),
    ])
}
