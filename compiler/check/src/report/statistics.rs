//! Counts of findings by rule.

use std::io::{self, Write};

use rexx_language::Dialect;
use serde_json::json;

use crate::{Code, Finding};

#[derive(Default)]
pub struct Statistics {
    rows: Vec<Row>,
}

struct Row {
    code: Code,
    count: usize,
    fixable: usize,
}

impl Statistics {
    pub fn add(&mut self, findings: &[Finding]) {
        for &Finding { code, ref fix, .. } in findings {
            let index = self.rows.iter().position(|row| row.code == code).unwrap_or_else(|| {
                self.rows.push(Row { code, count: 0, fixable: 0 });
                self.rows.len() - 1
            });
            self.rows[index].count += 1;
            self.rows[index].fixable += usize::from(fix.is_some());
        }
    }

    /// The most frequent first.
    pub fn write(mut self, mut out: impl Write, as_json: bool, dialect: Dialect) -> io::Result<()> {
        self.rows.sort_by_cached_key(|row| (std::cmp::Reverse(row.count), row.code.to_string()));
        let name = |code| match code {
            Code::Rule(rule) => rule.name,
            Code::Error(_) => code.title(dialect),
        };
        if as_json {
            let record = |&Row { code, count, fixable }: &Row| json!({ "code": code.to_string(), "name": name(code), "count": count, "fixable": fixable });
            writeln!(out, "{:#}", json!(Vec::from_iter(self.rows.iter().map(record))))?;
            return out.flush();
        }
        for Row { code, count, fixable } in self.rows {
            let fixes =
                if fixable > 0 { format!("  ({fixable} with a fix)") } else { String::new() };
            writeln!(out, "{count:6}  {:4}  {}{fixes}", code.to_string(), name(code))?;
        }
        out.flush()
    }
}
