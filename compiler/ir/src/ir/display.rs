//! The pretty-printer, which gives the IR's text form.

use std::fmt::{self, Display, Formatter};

use cranelift_entity::SecondaryMap;
use rexx_abi::Slot;
use rexx_language::Relation;

use super::{
    BlockId, Edge, Fact, Function, Inst, Kinds, Module, Op, Place, Terminator, Tier, Type, ValueId,
};

impl Display for Module {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, function) in self.functions.iter().enumerate() {
            let separator = if index == 0 { "" } else { "\n" };
            write!(f, "{separator}")?;
            Printer { module: self, function, numbers: SecondaryMap::new(), next: 0 }
                .function(f)?;
        }
        Ok(())
    }
}

/// Numbers the values in the order printed, so that a listing does not show the passes' history.
struct Printer<'a> {
    module: &'a Module,
    function: &'a Function,
    numbers: SecondaryMap<ValueId, Option<usize>>,
    next: usize,
}

impl Printer<'_> {
    fn function(&mut self, f: &mut Formatter<'_>) -> fmt::Result {
        let function = self.function;
        let entries: Vec<_> = function.entries.iter().map(BlockId::to_string).collect();
        let private = if function.private { " private" } else { "" };
        let convention = if function.needs_activation() { "" } else { " direct" };
        writeln!(f, "function {}({}){private}{convention}", function.name, entries.join(", "))?;
        for id in function.blocks.keys() {
            let tier = match function[id].tier {
                Tier::Compact => "",
                Tier::Hot => " hot",
                Tier::Fallback => " fallback",
            };
            let parameters = function[id].parameters.iter().map(|parameter| {
                let owned = if parameter.kind == Type::Owned { "owned " } else { "" };
                format!("{owned}{}", self.values(&[parameter.value]))
            });
            writeln!(f, "{id}{}:{tier}", in_parentheses(&Vec::from_iter(parameters).join(", ")))?;
            for inst in &function[id].insts {
                self.inst(f, inst)?;
            }
            match &function[id].terminator {
                Terminator::Jump(edge) => writeln!(f, "    jump {}", self.edge(edge)),
                Terminator::Branch(flag, [then, otherwise]) => {
                    let flag = self.values(&[*flag]);
                    writeln!(f, "    branch {flag}, {}, {}", self.edge(then), self.edge(otherwise))
                }
                Terminator::Return(value) => writeln!(f, "    return {}", self.values(&[*value])),
                Terminator::Unreachable => writeln!(f, "    unreachable"),
            }?;
        }
        Ok(())
    }

    fn inst(&mut self, f: &mut Formatter<'_>, inst: &Inst) -> fmt::Result {
        let mut text = self.op(&inst.op);
        if let Some(result) = inst.result {
            text = format!("{} = {text}", self.values(&[result]));
        }
        if !inst.operands.is_empty() {
            text = format!("{text} {}", self.values(&inst.operands));
        }
        if let Some(row) = inst.row {
            text = format!("{text} in {}", self.values(&[row]));
        }
        if let Some(side_exit) = &inst.side_exit {
            text = format!("{text} else {}", self.edge(side_exit));
        }
        if !inst.held.is_empty() {
            text = format!("{text} holding {}", self.values(&inst.held));
        }
        let described = !matches!(inst.op, Op::Constant(_) | Op::Boolean)
            && inst.op.result_type() != Some(Type::Flag);
        match inst.result.map(|result| &self.function.facts[result]) {
            Some(fact) if described && fact.kinds.without(Kinds::ABSENT) != Kinds::VALUE => {
                writeln!(f, "    {text:<44} ; {fact}")
            }
            _ => writeln!(f, "    {text}"),
        }
    }

    fn edge(&mut self, edge: &Edge) -> String {
        format!("{}{}", edge.target, in_parentheses(&self.values(&edge.arguments)))
    }

    fn values(&mut self, values: &[ValueId]) -> String {
        let name = |value: &ValueId| {
            let number = self.numbers[*value].get_or_insert_with(|| {
                self.next += 1;
                self.next - 1
            });
            format!("v{number}")
        };
        values.iter().map(name).collect::<Vec<_>>().join(", ")
    }

    fn op(&self, op: &Op) -> String {
        match op {
            Op::Constant(Some(value)) => format!("{value:?}"),
            Op::Constant(None) => "absent".into(),
            Op::Flag(flag) => flag.to_string(),
            Op::Argument(index) => format!("argument {}", index + 1),
            Op::Load(place) => format!("load {}", self.place(*place)),
            Op::Discard(place) => format!("discard {}", self.place(*place)),
            Op::Store(place) => format!("store {},", self.place(*place)),
            Op::Overwrite(place) => format!("overwrite {},", self.place(*place)),
            Op::Once(place, op) => format!("once {} {}", self.place(*place), self.op(op)),
            Op::Row(place) => format!("row {},", self.place(*place)),
            Op::Defined(slot) => format!("defined {},", self.name(*slot)),
            Op::OrName(slot) => format!("or_name {},", self.name(*slot)),
            Op::Element(slot) => format!("element {},", self.name(*slot)),
            Op::Peek(slot) => format!("peek {},", self.name(*slot)),
            Op::Save(slot) => format!("save {}", self.name(*slot)),
            Op::Restore(slot) => format!("restore {}", self.name(*slot)),
            Op::Arithmetic(operator) => snake_case(operator),
            Op::Whole(operator) => format!("whole.{}", snake_case(operator)),
            Op::Compare(comparison) => format!(
                "{} {}",
                if comparison.strict { "strict" } else { "compare" },
                spelling(comparison.relation)
            ),
            Op::CompareWords(relation) => format!("words {}", spelling(*relation)),
            Op::Truth(_) => "truth".into(),
            Op::Logical(operator) => snake_case(operator),
            Op::Builtin(id) => format!("builtin {}", id.get().name),
            Op::Call { target, .. } | Op::Jump(target) | Op::Restart(target) => {
                let keyword = if op.is_jump() { "continue_in" } else { "call" };
                let entry =
                    if target.entry == 0 { String::new() } else { format!("#{}", target.entry) };
                format!("{keyword} {}{entry}", self.module.functions[target.function as usize].name)
            }
            Op::Runtime(entry, None) => snake_case(entry),
            Op::Runtime(entry, Some(place)) => {
                format!("{} {},", snake_case(entry), self.place(*place))
            }
            _ => snake_case(op),
        }
    }

    fn name(&self, slot: Slot) -> String {
        String::from_utf8_lossy(&self.module.names[slot.index()]).into_owned()
    }

    fn place(&self, place: Place) -> String {
        match place {
            Place::Shared(slot) => self.name(slot),
            Place::Private(slot) => format!("%{}", self.name(slot)),
            Place::Saved(slot) => format!("%saved.{}", self.name(slot)),
            Place::Temporary(index) => format!("%t{index}"),
            Place::Kept(index) => format!("%k{index}"),
            Place::Register(index) => format!("%r{index}"),
        }
    }
}

fn in_parentheses(list: &str) -> String {
    if list.is_empty() { String::new() } else { format!("({list})") }
}

fn snake_case(variant: &impl fmt::Debug) -> String {
    let mut name = String::new();
    for character in format!("{variant:?}").chars() {
        if character.is_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(character.to_ascii_lowercase());
    }
    name
}

const fn spelling(relation: Relation) -> &'static str {
    match relation {
        Relation::Equal => "=",
        Relation::NotEqual => "<>",
        Relation::Less => "<",
        Relation::LessOrEqual => "<=",
        Relation::Greater => ">",
        Relation::GreaterOrEqual => ">=",
    }
}

impl Display for Fact {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let bound = |bound: i64| {
            if bound.abs() == rexx_value::word::MAX_WHOLE {
                String::new()
            } else {
                bound.to_string()
            }
        };
        let whole = format!("{}..{}", bound(self.low), bound(self.high));
        let names = [
            (Kinds::WHOLE, whole.as_str()),
            (Kinds::DECIMAL, "decimal"),
            (Kinds::SHORT, if self.may_be(Kinds::PACKED) { "short" } else { "character" }),
            (Kinds::HEAP, "heap"),
            (Kinds::ABSENT, "absent"),
        ];
        let present: Vec<_> = names
            .into_iter()
            .filter(|&(kind, _)| self.may_be(kind))
            .map(|(_, name)| name)
            .collect();
        f.write_str(&present.join(" | "))
    }
}
