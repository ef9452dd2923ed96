use rexx_language::Condition;
use rexx_sema::{Access, for_each_mention};
use rexx_syntax::ast::{ClauseIndex, ClauseKind, Span, TailPart, Variable, VariableKind};

use crate::finding::Warning;
use crate::fix::Edit;
use crate::rules::{Reach, Rule};
use crate::unit::Unit;
use crate::{Set, constant, fix, shown};

pub static RULE: Rule = Rule {
    code: "S008",
    name: "upper-instruction",
    title: "UPPER instruction",
    explanation: "Only TSO/E and VM have the UPPER instruction. Elsewhere the clause may be \
        sent to the host as a command. UPPER leaves a variable without a value as it is, so \
        there is no fix where SYMBOL, NOVALUE or a tail could show the difference.",
    source: "VM/ESA REXX/VM Reference, UPPER, which marks it as non-SAA",
    wrong: "upper name",
    right: "name = translate(name)",
    has_fix: true,
    reach: Reach::Both,
    check,
};

fn check(unit: &Unit, found: &mut Vec<Warning>) {
    let mut observers = None;
    for (index, clause) in unit.clauses() {
        if let ClauseKind::Upper(variables) = &clause.kind {
            let name = shown(variables[0].span.of(unit.text));
            let rest = if variables.len() > 1 { ", and likewise for the others" } else { "" };
            let hint = format!("Write {name} = TRANSLATE({name}){rest}");
            let observers = observers.get_or_insert_with(|| Observers::of(unit.file()));
            let is_safe = variables.iter().all(|variable| !observers.can_tell(unit, variable));
            let edits = is_safe.then(|| fix(unit, index, variables)).flatten();
            let warning = Warning::new(clause.span, "SAA has no UPPER instruction", hint);
            found.push(warning.fix("Use TRANSLATE", edits));
        }
    }
}

/// What could notice that a variable had no value before it was put in upper case.
struct Observers {
    /// The arguments of SYMBOL, as far as they are constant.
    tested: Vec<Vec<u8>>,
    traps_novalue: bool,
    /// By something other than UPPER.
    is_assigned: Set<Vec<u8>>,
}

impl Observers {
    fn of(unit: &Unit) -> Self {
        let calls = unit.builtin_calls().filter(|(_, builtin)| builtin.name == "SYMBOL");
        let tested = (calls.filter_map(|(call, _)| call.arguments.first()?.as_ref()))
            .map(|name| constant::sketch(unit.program, name, unit.is_set()))
            .collect();
        let mut observers = Self { tested, traps_novalue: false, is_assigned: Default::default() };
        for (_, clause) in unit.clauses() {
            match clause.kind {
                ClauseKind::Trap { condition: Condition::NoValue, label: Some(_), .. } => {
                    observers.traps_novalue = true;
                }
                ClauseKind::Upper(_) => {}
                _ => for_each_mention(clause, &mut |mention| {
                    let name = || unit.program.name(mention.name).to_vec();
                    observers.is_assigned.extend((mention.access == Access::Set).then(name));
                }),
            }
        }
        observers
    }

    fn can_tell(&self, unit: &Unit, variable: &Variable) -> bool {
        let name = unit.program.name(variable.name);
        let is_tested = self.tested.iter().any(|tested| {
            let known = tested.split(|&byte| byte == constant::UNKNOWN).next().unwrap_or_default();
            match variable.kind {
                VariableKind::Simple if known.len() == tested.len() => known == name,
                _ => name.starts_with(known) || known.starts_with(name),
            }
        });
        let has_value = || self.is_assigned.contains(name) || unit.file().indirect().may_set(name);
        // Without a value it stands for its name, in which a tail may have small letters.
        let is_computed = |part: &TailPart| matches!(part, TailPart::Variable(it) if unit.is_set()[it.0 as usize]);
        let has_tail = matches!(&variable.kind, VariableKind::Compound(parts) if parts.iter().any(is_computed));
        is_tested || (self.traps_novalue || has_tail) && !has_value()
    }
}

fn fix(unit: &Unit, index: ClauseIndex, variables: &[Variable]) -> Option<Vec<Edit>> {
    let keyword = unit.tokens_of(&unit.program.clauses[index]).first()?.span;
    let in_its_case = |word: &str| match keyword.of(unit.text) {
        b"UPPER" => word.to_ascii_uppercase(),
        _ => word.to_owned(),
    };
    // A name in quotes passes over a label.
    let function = match unit.has_label(b"TRANSLATE") {
        true => "'TRANSLATE'".to_owned(),
        false => in_its_case("translate"),
    };
    let needs_group = variables.len() > 1 && fix::is_branch(unit.program, index);
    let blanks = unit.text[keyword.end as usize..].iter().take_while(|&&byte| byte == b' ').count();
    let keyword_and_blanks = Span { end: keyword.end + blanks as u32, ..keyword };
    let opening = if needs_group { in_its_case("do; ") } else { String::new() };
    let mut edits = vec![Edit::replace(keyword_and_blanks, opening)];
    for (position, variable) in variables.iter().enumerate() {
        let (name, end) = (Edit::copy(unit, variable.span)?, variable.span.end);
        let closing = match position + 1 < variables.len() {
            true => ";".to_owned(),
            false if needs_group => in_its_case("; end"),
            false => String::new(),
        };
        edits.push(Edit::insert(end, format!(" = {function}({name}){closing}")));
    }
    Some(edits)
}
