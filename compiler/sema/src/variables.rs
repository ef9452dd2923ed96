//! Where a clause mentions variables.

use rexx_syntax::ast::{
    Channel, Clause, ClauseKind, ExprKind, Listed, NameId, ParseSource, Repetitor, Resource, Span,
    TailPart, Variable, VariableKind,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    /// Read as a part of a compound variable's tail.
    Tail,
    Set,
    Drop,
    Expose,
}

/// A simple variable or a stem, at one place.
#[derive(Clone, Copy)]
pub struct Mention {
    pub name: NameId,
    pub access: Access,
    pub span: Span,
}

pub fn for_each_mention(clause: &Clause, visit: &mut impl FnMut(Mention)) {
    if let ClauseKind::Command { redirections, .. } | ClauseKind::Address { redirections, .. } =
        &clause.kind
    {
        for redirection in redirections {
            if let Resource::Stem(name) = redirection.resource {
                let is_input = redirection.channel == Channel::Input;
                let access = if is_input { Access::Read } else { Access::Set };
                visit(Mention { name, access, span: clause.span });
            }
        }
    }
    for_each_variable(clause, &mut |variable, access| {
        let span = variable.span;
        visit(Mention { name: variable.name, access, span });
        if let VariableKind::Compound(parts) = &variable.kind {
            for part in parts {
                if let TailPart::Variable(name) = *part {
                    visit(Mention { name, access: Access::Tail, span });
                }
            }
        }
    });
}

fn for_each_variable(clause: &Clause, visit: &mut impl FnMut(&Variable, Access)) {
    let mut visit_list = |list: &[Listed], access| {
        for Listed { variable, indirect } in list {
            if *indirect {
                visit(variable, Access::Read);
            }
            if !*indirect || access == Access::Expose {
                visit(variable, access);
            }
        }
    };
    match &clause.kind {
        ClauseKind::Drop(list) => visit_list(list, Access::Drop),
        ClauseKind::Procedure { expose } => visit_list(expose, Access::Expose),
        ClauseKind::Assign { target, .. } => visit(target, Access::Set),
        ClauseKind::Upper(variables) => variables.iter().for_each(|variable| {
            visit(variable, Access::Read);
            visit(variable, Access::Set);
        }),
        ClauseKind::Parse(parse) => {
            if let ParseSource::Var(variable) = &parse.source {
                visit(variable, Access::Read);
            }
            let sections = parse.templates.iter().flatten();
            let targets = sections.flat_map(|section| section.targets.iter().flatten());
            targets.for_each(|target| visit(target, Access::Set));
        }
        _ => control_variable(clause).into_iter().for_each(|variable| visit(variable, Access::Set)),
    }
    clause.for_each_expr(&mut |expr| {
        expr.walk(&mut |expr| {
            if let ExprKind::Variable(variable) = &expr.kind {
                visit(variable, Access::Read);
            }
        });
    });
}

pub fn control_variable(clause: &Clause) -> Option<&Variable> {
    match &clause.kind {
        ClauseKind::Do { repeat: Some(repeat), .. } => match &repeat.repetitor {
            Repetitor::Controlled { variable, .. } => Some(variable),
            _ => None,
        },
        _ => None,
    }
}
