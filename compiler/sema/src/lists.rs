//! Value prediction for the lists of `PROCEDURE EXPOSE (list)`.

use std::collections::BTreeMap;

use rexx_syntax::ast::{ClauseKind, Expr, ExprKind, Joined, NameId, Program, VariableKind};

const LONGEST: usize = 1 << 14;

/// The text that each such list is likely to have: that of the last assignment to it in the source,
/// if it is put together from literals. Whoever relies on it must check it at run time.
pub fn predicted_lists(program: &Program) -> Vec<(NameId, Vec<u8>)> {
    let mut lists = BTreeMap::new();
    for clause in &program.clauses {
        if let ClauseKind::Procedure { expose } = &clause.kind {
            let indirect =
                expose.iter().filter(|it| it.indirect && it.variable.kind == VariableKind::Simple);
            lists.extend(indirect.map(|it| (it.variable.name.0, it.variable.name)));
        }
    }
    let mut texts = BTreeMap::new();
    for clause in program.clauses.iter().filter(|_| !lists.is_empty()) {
        if let ClauseKind::Assign { target, value } = &clause.kind
            && target.kind == VariableKind::Simple
        {
            match text(program, &texts, value).filter(|text| text.len() <= LONGEST) {
                Some(text) => texts.insert(target.name.0, text),
                None => texts.remove(&target.name.0),
            };
        }
    }
    lists.into_values().filter_map(|name| Some((name, texts.remove(&name.0)?))).collect()
}

fn text(program: &Program, known: &BTreeMap<u32, Vec<u8>>, expr: &Expr) -> Option<Vec<u8>> {
    match &expr.kind {
        ExprKind::Literal(id) => Some(program.literal(*id).to_vec()),
        ExprKind::Variable(it) if it.kind == VariableKind::Simple => known.get(&it.name.0).cloned(),
        ExprKind::Concatenation(terms) => {
            terms.iter().try_fold(Vec::new(), |mut all, Joined { blank, term }| {
                all.extend(blank.then_some(b' '));
                all.extend(text(program, known, term)?);
                Some(all)
            })
        }
        _ => None,
    }
}
