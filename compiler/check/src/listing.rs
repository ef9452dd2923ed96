//! The source listing and the cross-reference.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rexx_syntax::ast::{ClauseKind, Span};

use crate::lines::{Lines, one_line};
use crate::unit::Unit;
use crate::{Exec, Finding, hosts, report, shown};
use rexx_sema::Callee;
use rexx_sema::{Access, for_each_mention};

const PAGE_WIDTH: usize = 100;

/// Writes each line with its number, its depth and its findings, and then the cross-reference.
pub fn write(out: &mut impl Write, exec: Exec, findings: &[Finding]) -> io::Result<()> {
    let (unit, lines) = (Unit::new(exec, None), Lines::new(exec.text));
    write_source(out, &unit, &lines, findings)?;
    let mut references = References { lines: &lines, sections: BTreeMap::new() };
    references.collect(&unit);
    references.write(out)
}

fn write_source(
    out: &mut impl Write,
    unit: &Unit,
    lines: &Lines,
    findings: &[Finding],
) -> io::Result<()> {
    let depths = depths(unit);
    let mut findings = findings.iter().peekable();
    writeln!(out, "  Line Depth  Source")?;
    // An empty file, or a finding at the very end, still needs a line to stand under.
    let count = lines.text.lines().count().max(1);
    for (text, number) in lines.text.split('\n').zip(1..=count) {
        let depth = depths.get(&number).filter(|&&depth| depth > 0);
        let depth = depth.map(usize::to_string).unwrap_or_default();
        writeln!(out, "{}", format!("{number:6} {depth:>5}  {text}").trim_end())?;
        let is_here =
            |finding: &&Finding| lines.number(finding.span.start as usize).min(count) <= number;
        while let Some(finding) = findings.next_if(is_here) {
            let column = lines.extent(finding.span).0.column.min(PAGE_WIDTH);
            // Tabs are kept, so that the mark stands under its place.
            let blank = |character| if character == '\t' { '\t' } else { ' ' };
            let indent: String = text.chars().take(column - 1).map(blank).collect();
            writeln!(out, "{:>12}  {indent}^ {}", "***", report::short(finding))?;
            if let Some(hint) = &finding.hint {
                writeln!(out, "{:12}  {indent}  {}", "", one_line(hint))?;
            }
        }
    }
    Ok(())
}

/// For each line on which a clause starts, the number of DO and SELECT blocks around the first.
fn depths(unit: &Unit) -> BTreeMap<usize, usize> {
    let (mut of_clause, mut of_line) = (Vec::<usize>::new(), BTreeMap::new());
    for clause in &unit.program.clauses {
        let depth =
            clause.block.and_then(|block| of_clause.get(block)).map_or(0, |depth| depth + 1);
        of_clause.push(depth);
        // An END stands level with its DO.
        let depth = match clause.kind {
            ClauseKind::EndWhen { .. } | ClauseKind::NoOtherwise => continue,
            ClauseKind::End => depth.saturating_sub(1),
            _ => depth,
        };
        of_line.entry(clause.line as usize).or_insert(depth);
    }
    of_line
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    Variables,
    Stems,
    Labels,
    Builtins,
    Externals,
    Environments,
}

impl Section {
    fn title(self) -> &'static str {
        match self {
            Self::Variables => "Variables",
            Self::Stems => "Stems",
            Self::Labels => "Labels",
            Self::Builtins => "Built-in functions",
            Self::Externals => "External routines",
            Self::Environments => "Command environments",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Defined,
    Set,
    Used,
    Exposed,
    Dropped,
    Called,
    Signalled,
    Trap,
    Selected,
    Command,
}

impl Role {
    fn name(self) -> &'static str {
        match self {
            Self::Defined => "defined",
            Self::Set => "set",
            Self::Used => "used",
            Self::Exposed => "exposed",
            Self::Dropped => "dropped",
            Self::Called => "called",
            Self::Signalled => "signalled",
            Self::Trap => "trap",
            Self::Selected => "selected",
            Self::Command => "command",
        }
    }
}

/// The lines on which each name has each role.
type Entries = BTreeMap<(Vec<u8>, Role), Vec<usize>>;

struct References<'a> {
    lines: &'a Lines,
    sections: BTreeMap<Section, Entries>,
}

impl References<'_> {
    fn add(&mut self, section: Section, name: &[u8], role: Role, span: Span) {
        let entry = self.sections.entry(section).or_default().entry((name.to_vec(), role));
        entry.or_default().push(self.lines.number(span.start as usize));
    }

    fn collect(&mut self, unit: &Unit) {
        let program = unit.program;
        for (_, clause) in unit.clauses() {
            for_each_mention(clause, &mut |mention| {
                let name = program.name(mention.name);
                let section =
                    if name.ends_with(b".") { Section::Stems } else { Section::Variables };
                let role = match mention.access {
                    Access::Read | Access::Tail => Role::Used,
                    Access::Set => Role::Set,
                    Access::Drop => Role::Dropped,
                    Access::Expose => Role::Exposed,
                };
                self.add(section, name, role, mention.span);
            });
            let label = |name, role| (Section::Labels, program.literal(name).to_vec(), role);
            let environment = |unnamed: &[u8], role| {
                let name = hosts::environment(unit, clause).unwrap_or_else(|| unnamed.to_vec());
                (Section::Environments, name, role)
            };
            let (section, name, role) = match clause.kind {
                ClauseKind::Label(name) => label(name, Role::Defined),
                ClauseKind::Signal { label: name, .. } => label(name, Role::Signalled),
                ClauseKind::Trap { label: Some(name), .. } => label(name, Role::Trap),
                ClauseKind::Command { .. } => environment(b"(current)", Role::Command),
                ClauseKind::Address { environment: None, .. } => {
                    environment(b"(previous)", Role::Selected)
                }
                ClauseKind::Address { .. } => environment(b"(computed)", Role::Selected),
                _ => continue,
            };
            self.add(section, &name, role, clause.span);
        }
        for site in unit.calls() {
            let section = match site.callee {
                Callee::Label(_) => Section::Labels,
                Callee::Builtin(_) => Section::Builtins,
                Callee::External => Section::Externals,
            };
            self.add(section, site.name, Role::Called, site.call.name_span);
        }
    }

    fn write(self, out: &mut impl Write) -> io::Result<()> {
        const NAME_WIDTH: usize = 24;
        const LEAD_WIDTH: usize = NAME_WIDTH + 12;
        for (section, entries) in self.sections {
            writeln!(out, "\n{}", section.title())?;
            let mut previous = None;
            for ((name, role), mut numbers) in entries {
                numbers.sort_unstable();
                numbers.dedup();
                let heading =
                    if previous.as_ref() == Some(&name) { String::new() } else { shown(&name) };
                let mut line = format!("  {heading:NAME_WIDTH$} {:9}", role.name());
                for number in numbers.iter().map(usize::to_string) {
                    if line.len() + 1 + number.len() > PAGE_WIDTH {
                        writeln!(out, "{}", line.trim_end())?;
                        line = " ".repeat(LEAD_WIDTH);
                    }
                    line.extend([" ", &number]);
                }
                writeln!(out, "{line}")?;
                previous = Some(name);
            }
        }
        Ok(())
    }
}
