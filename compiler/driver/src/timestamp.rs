//! `/*%SYSDATE(format,variable) */` and `/*%SYSTIME ... */`, each of which is followed by an
//! assignment of the build's date or time. It goes on the same line, so no line number changes.

use std::env;
use std::path::Path;
use std::sync::LazyLock;
use std::time::{SystemTime, UNIX_EPOCH};

use rexx_builtins::calendar::{self, DAY_SECONDS, Date, MICROSECONDS};
use rexx_builtins::{format_date, format_time};
use rexx_language::Dialect;
use rexx_syntax::ast::{ClauseKind, Span};

use crate::failure::tell;
use crate::include::{self, line_number};

const DATE: &str = "SYSDATE";
const TIME: &str = "SYSTIME";

/// The date and the microseconds since its midnight, read once for the whole build.
static NOW: LazyLock<Result<(Date, i64), String>> = LazyLock::new(|| {
    let Some(setting) = env::var_os("SOURCE_DATE_EPOCH").filter(|it| !it.is_empty()) else {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        let (date, seconds) = calendar::local(now.as_secs() as i64).ok_or("the clock is wrong")?;
        return Ok((date, seconds * MICROSECONDS + i64::from(now.subsec_micros())));
    };
    // In UTC, so that the time zone does not change the build.
    let in_utc = |seconds: i64| {
        let date = Date::from_base(Date::new_year(1970) + seconds.div_euclid(DAY_SECONDS))?;
        Some((date, seconds.rem_euclid(DAY_SECONDS) * MICROSECONDS))
    };
    (setting.to_str().and_then(|text| in_utc(text.parse().ok()?)))
        .ok_or_else(|| format!("SOURCE_DATE_EPOCH is {setting:?}, but must be seconds since 1970"))
});

fn directives(text: &[u8], dialect: Dialect) -> Vec<(Span, &'static str, &[u8])> {
    let named = |keyword| {
        let found = include::directives(text, dialect, keyword).into_iter();
        found.map(move |(comment, operand)| (comment, keyword, operand))
    };
    let mut all = Vec::from_iter(named(DATE).chain(named(TIME)));
    all.sort_by_key(|(comment, ..)| comment.start);
    all
}

pub fn is_used(text: &[u8], dialect: Dialect) -> bool {
    !directives(text, dialect).is_empty()
}

/// A directive that is malformed or out of place stays a comment, with a warning.
pub fn expand(path: &Path, text: Vec<u8>, dialect: Dialect) -> Result<Vec<u8>, String> {
    let (mut whole, mut done) = (Vec::new(), 0);
    for (comment, keyword, operand) in directives(&text, dialect) {
        let (start, end) = (comment.start as usize, comment.end as usize);
        let place = format!("{}:{}", path.display(), line_number(&text, start));
        let now = NOW.clone().map_err(|problem| format!("{place}: {problem}"))?;
        match assignment(keyword, operand, now, dialect) {
            Ok(clause) if starts_clause(&text[..start], dialect) => {
                whole.extend([&text[done..end], clause.as_bytes()].concat());
                done = end;
            }
            other => {
                let problem = other.err().unwrap_or("it is inside a clause".to_owned());
                tell(format_args!("warning: {place}: %{keyword} is taken as a comment: {problem}"));
            }
        }
    }
    Ok(if done == 0 { text } else { [&whole, &text[done..]].concat() })
}

fn assignment(
    keyword: &str,
    operand: &[u8],
    (date, time): (Date, i64),
    dialect: Dialect,
) -> Result<String, String> {
    let inside = match operand {
        [] => String::new(),
        [b'(', inside @ .., b')'] => String::from_utf8_lossy(inside).into_owned(),
        _ => return Err("only (format,variable) may follow it".to_owned()),
    };
    let (format, variable) = inside.split_once(',').unwrap_or((&inside, ""));
    let letter = format.trim().bytes().next().unwrap_or(b'N').to_ascii_uppercase();
    let letters = if keyword == DATE { "BCDEIJMNOSUW" } else { "CHLMNS" };
    if !letters.contains(char::from(letter)) {
        return Err(format!("the format must start with one of {letters}"));
    }
    let value = if keyword == DATE { format_date(letter, date) } else { format_time(letter, time) };
    let variable = Some(variable.trim()).filter(|name| !name.is_empty()).unwrap_or(keyword);
    let clause = format!("{variable}='{}';", String::from_utf8_lossy(&value.text()));
    let program = rexx_syntax::parse_in(Default::default(), clause.as_bytes(), dialect);
    match &program.clauses[..] {
        [only]
            if matches!(only.kind, ClauseKind::Assign { .. })
                && !variable.contains(['=', '\n']) =>
        {
            Ok(clause)
        }
        _ => Err(format!("{variable:?} is no variable")),
    }
}

/// Whether a clause may start straight after this text.
fn starts_clause(before: &[u8], dialect: Dialect) -> bool {
    let mut code = before.to_vec();
    for comment in rexx_syntax::Spelling::of(before, dialect).comments {
        code[comment.start as usize..comment.end as usize].fill(b' ');
    }
    let (last, gap) = code.split_at(code.trim_ascii_end().len());
    let line_ends = gap.iter().filter(|&&byte| byte == b'\n').count();
    match last.last() {
        None | Some(b';' | b':') => true,
        Some(b',') => line_ends > 1,
        Some(_) => line_ends > 0,
    }
}
