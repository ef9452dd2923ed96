//! The transfer function: abstract interpretation of one block, with store-to-load forwarding.

use rexx_abi::RuntimeFn;
use rexx_language::{Form, Logical, Numeric, Relation};
use rexx_value::Value;
use rexx_value::template::Cursor;

use super::state::State;
use super::{Environment, Worklist};
use crate::Map;
use crate::analysis::Location;
use crate::ir::{
    Block, Edge, Fact, Facts, Inst, Kinds, Op, Place, Terminator, Tier, Type, ValueId,
};

pub(super) struct Evaluator<'a, 'e, 'w> {
    pub environment: &'a mut Environment<'e>,
    facts: &'a mut Facts,
    pub state: State,
    worklist: &'a mut Worklist<'w>,
    insts: Vec<Inst>,
    /// Values that have been replaced by others.
    aliases: Map<ValueId, ValueId>,
    /// The instruction that defines each value, by its index in `insts`.
    definitions: Map<ValueId, usize>,
    /// The values that places are known to hold right now.
    holders: Vec<Holder>,
    /// The PARSE in progress, if its string and its patterns so far are constants.
    pub cursor: Option<Cursor>,
}

struct Holder {
    place: usize,
    value: ValueId,
    /// No call has come between, so the value is likely still in a register.
    at_hand: bool,
}

/// What becomes of an instruction.
pub(super) enum Verdict {
    /// It stays, perhaps changed. The fact is about its result, if it has one.
    Keep(Fact),
    Constant(Option<Value>),
    Flag(bool),
    Same(ValueId),
    Remove,
    /// Its guard always fails.
    SideExit,
}

impl<'a, 'e, 'w> Evaluator<'a, 'e, 'w> {
    pub fn new(
        environment: &'a mut Environment<'e>,
        facts: &'a mut Facts,
        state: State,
        worklist: &'a mut Worklist<'w>,
    ) -> Self {
        let (aliases, definitions) = Default::default();
        Self {
            environment,
            facts,
            state,
            worklist,
            insts: Vec::new(),
            aliases,
            definitions,
            holders: Vec::new(),
            cursor: None,
        }
    }

    pub fn simplify(mut self, block: &Block) -> Block {
        for (parameter, fact) in
            block.parameters.iter().zip(std::mem::take(&mut self.state.parameters))
        {
            self.facts[parameter.value] = fact.under(self.state.numeric);
        }
        let taken = block.insts.iter().find_map(|inst| self.inst(inst.clone(), block.tier));
        let terminator =
            self.terminator(taken.map_or_else(|| block.terminator.clone(), Terminator::Jump));
        Block {
            parameters: block.parameters.clone(),
            insts: self.insts,
            terminator,
            tier: block.tier,
        }
    }

    pub fn fact(&self, value: ValueId) -> &Fact {
        &self.facts[value]
    }

    /// A parameter has none.
    pub fn definition(&self, value: ValueId) -> Option<&Inst> {
        Some(&self.insts[*self.definitions.get(&value)?])
    }

    /// Adds an instruction without a result before the one that is being judged.
    pub fn insert(&mut self, inst: Inst) {
        self.insts.push(inst);
    }

    fn resolve(&self, mut value: ValueId) -> ValueId {
        while let Some(&alias) = self.aliases.get(&value) {
            value = alias;
        }
        value
    }

    /// Whether references to it must be counted. The program itself keeps its constants alive.
    fn is_counted(&self, value: ValueId) -> bool {
        self.fact(value).may_be(Kinds::HEAP)
            && !self.definition(value).is_some_and(|inst| matches!(inst.op, Op::Constant(_)))
    }

    fn retain_if_constant(&mut self, value: ValueId, site: u32) {
        if self.fact(value).may_be(Kinds::HEAP) && !self.is_counted(value) {
            self.insts.push(Inst::new(Op::Retain, &[value], None, site));
        }
    }

    /// Gives the edge to take, if the rest of the block cannot be reached.
    fn inst(&mut self, mut inst: Inst, tier: Tier) -> Option<Edge> {
        inst.uses_mut().for_each(|value| *value = self.resolve(*value));
        inst.held.retain(|value| self.is_counted(*value));
        inst.numeric = self.state.numeric;
        let (op, fact) = match self.judge(&mut inst) {
            Verdict::Keep(fact) => (None, fact),
            Verdict::Constant(value) => {
                (Some(Op::Constant(value.clone())), Fact::of(value.as_ref()))
            }
            Verdict::Flag(flag) => (Some(Op::Flag(flag)), Fact::of(Some(&flag.into()))),
            Verdict::Same(value) => {
                self.aliases.insert(inst.result?, value);
                return None;
            }
            Verdict::Remove => return None,
            Verdict::SideExit => {
                self.insts.extend(
                    inst.held
                        .iter()
                        .map(|&value| Inst::new(Op::Release, &[value], None, inst.site)),
                );
                return inst.side_exit;
            }
        };
        if let Some(op) = op {
            inst = Inst::new(op, &[], inst.result, inst.site);
        }
        if !inst.may_leave() {
            inst.held.clear();
        }
        if let Some(index) = inst.op.moved_operand() {
            self.retain_if_constant(inst.operands[index], inst.site);
        }
        if let Some(result) = inst.result {
            self.facts[result] = fact.under(self.state.numeric);
            self.definitions.insert(result, self.insts.len());
        }
        if let Some(side_exit) = &inst.side_exit {
            self.worklist.arrive(side_exit.target, &self.state);
        }
        self.apply(&inst, tier);
        self.insts.push(inst);
        None
    }

    fn judge(&mut self, inst: &mut Inst) -> Verdict {
        let operand =
            inst.operands.first().map_or(Fact::UNKNOWN, |&value| self.fact(value).clone());
        let surely_present = !operand.may_be(Kinds::ABSENT);
        match inst.op {
            Op::Constant(ref value) => Verdict::Keep(Fact::of(value.as_ref())),
            Op::Load(place) => self.load(place),
            Op::Store(place) if !self.content(place).may_be(Kinds::HEAP) => {
                inst.op = Op::Overwrite(place);
                Verdict::Keep(Fact::UNKNOWN)
            }
            Op::Discard(place) if !self.content(place).may_be(Kinds::HEAP) => Verdict::Remove,
            Op::Retain | Op::Release if !self.is_counted(inst.operands[0]) => Verdict::Remove,
            Op::Defined(_) | Op::OrName(_) | Op::OrEmpty if surely_present => {
                Verdict::Same(inst.operands[0])
            }
            Op::Defined(slot) if !self.environment.features.no_value_trap => {
                (inst.op, inst.side_exit) = (Op::OrName(slot), None);
                self.judge(inst)
            }
            Op::OrName(slot) if operand.kinds == Kinds::ABSENT => {
                Verdict::Constant(Some(Value::new(&self.environment.names[slot.index()])))
            }
            Op::Defined(_) | Op::OrName(_) => {
                Verdict::Keep(operand.present().join(&Fact::of_kinds(Kinds::SHORT | Kinds::HEAP)))
            }
            Op::OrEmpty => Verdict::Keep(operand.present().join(&Fact::of_kinds(Kinds::SHORT))),
            Op::GuardWhole if operand.is_exact_whole() => Verdict::Same(inst.operands[0]),
            Op::GuardWhole => {
                let whole = operand.as_exact_whole(inst.numeric);
                if whole.low <= whole.high { Verdict::Keep(whole) } else { Verdict::SideExit }
            }
            Op::GuardNoFuzz => match inst.numeric.fuzz {
                Some(0) => Verdict::Remove,
                Some(_) => Verdict::SideExit,
                None => Verdict::Keep(Fact::UNKNOWN),
            },
            _ => self.operator(inst),
        }
    }

    fn content(&self, place: Place) -> Fact {
        let known =
            self.environment.places.index(place).map(|index| self.state.contents[index].clone());
        known.map_or(Fact::UNKNOWN, |fact| fact.under(self.state.numeric))
    }

    fn load(&self, place: Place) -> Verdict {
        let (content, index) = (self.content(place), self.environment.places.index(place));
        if content.kinds == Kinds::ABSENT || content.constant().is_some() {
            return Verdict::Constant(content.constant());
        }
        match self.holders.iter().find(|holder| Some(holder.place) == index && holder.at_hand) {
            Some(holder) => Verdict::Same(holder.value),
            None => Verdict::Keep(content),
        }
    }

    /// Brings the state up to date with an instruction that stays.
    fn apply(&mut self, inst: &Inst, tier: Tier) {
        let is_call = matches!(inst.op, Op::Call { .. } | Op::Builtin(_) | Op::Runtime(..))
            || inst.op.result_type() == Some(Type::Owned) && tier != Tier::Hot;
        if is_call {
            self.holders.iter_mut().for_each(|holder| holder.at_hand = false);
        }
        match (&inst.op, inst.result) {
            (Op::Load(place), Some(result)) => self.hold(*place, result),
            (Op::Store(place) | Op::Overwrite(place), _) => self.hold(*place, inst.operands[0]),
            (Op::GuardWhole, Some(whole)) => {
                self.aliases.insert(inst.operands[0], whole);
                for holder in
                    self.holders.iter_mut().filter(|holder| holder.value == inst.operands[0])
                {
                    holder.value = whole;
                    self.state.contents[holder.place] = self.facts[whole].clone();
                }
            }
            (Op::Save(slot), _) => self.set(Place::Shared(*slot), Fact::ABSENT),
            (Op::Restore(slot), _) => self.set(Place::Shared(*slot), Fact::UNKNOWN),
            (Op::GuardNoFuzz, _) => self.state.numeric.fuzz = Some(0),
            (Op::Runtime(entry, Some(place)), _) => self.set(
                *place,
                match entry {
                    RuntimeFn::Append => Fact::VALUE,
                    RuntimeFn::SetElement | RuntimeFn::DropElement => Fact::of_kinds(Kinds::HEAP),
                    _ => Fact::UNKNOWN,
                },
            ),
            (Op::Call { .. } | Op::Poll | Op::Builtin(_) | Op::Runtime(..), _) => {
                let writes = self.environment.effects.writes(&inst.op);
                if !writes.is_empty() {
                    self.forget(|place| writes.contains(Location::Content(place)));
                }
            }
            _ => {}
        }
        if let Op::Runtime(entry, _) = inst.op {
            self.follow_settings(entry, inst);
        }
    }

    fn follow_settings(&mut self, entry: RuntimeFn, inst: &Inst) {
        let operand =
            inst.operands.first().map_or(Fact::UNKNOWN, |&value| self.fact(value).clone());
        let setting = |default| match operand.kinds {
            Kinds::ABSENT => Some(default),
            _ => operand
                .whole_constant()
                .and_then(|number| u32::try_from(number).ok())
                .filter(|&number| number <= Numeric::MAX_DIGITS),
        };
        match entry {
            RuntimeFn::SetDigits => {
                self.state.set_digits(setting(Numeric::DEFAULT_DIGITS).filter(|&digits| digits > 0))
            }
            RuntimeFn::SetFuzz => self.state.numeric.fuzz = setting(0),
            RuntimeFn::SetForm => {
                let named = |form: &Form| operand.constant() == Some(form.name().into());
                self.state.numeric.form =
                    [Form::Scientific, Form::Engineering].into_iter().find(named);
            }
            RuntimeFn::Interpret => {
                self.state.set_digits(None);
                self.state.numeric = crate::ir::KnownNumeric::UNKNOWN;
            }
            _ => return,
        }
        self.holders.clear();
    }

    fn set(&mut self, place: Place, fact: Fact) {
        if let Some(index) = self.environment.places.index(place) {
            self.state.contents[index] = fact;
            self.holders.retain(|holder| holder.place != index);
        }
    }

    fn hold(&mut self, place: Place, value: ValueId) {
        self.set(place, self.fact(value).clone());
        self.holders.extend(self.environment.places.index(place).map(|place| Holder {
            place,
            value,
            at_hand: true,
        }));
    }

    fn forget(&mut self, changed: impl Fn(Place) -> bool) {
        let changed: Vec<_> = self.environment.places.iter().map(changed).collect();
        self.state
            .contents
            .iter_mut()
            .zip(&changed)
            .filter(|(_, changed)| **changed)
            .for_each(|(content, _)| *content = Fact::UNKNOWN);
        self.holders.retain(|holder| !changed[holder.place]);
    }

    fn terminator(&mut self, mut terminator: Terminator) -> Terminator {
        terminator.uses_mut().for_each(|value| *value = self.resolve(*value));
        if let Terminator::Branch(flag, edges) = &terminator
            && let Some(known) = self.fact(*flag).whole_constant()
        {
            terminator = Terminator::Jump(edges[usize::from(known == 0)].clone());
        }
        // Both edges of a branch hand over the same references.
        let given: Vec<_> = match terminator.edges() {
            [edge, ..] => self.environment.blocks[edge.target].owned_arguments(edge).collect(),
            [] => terminator.operand().into_iter().collect(),
        };
        let site = self.insts.last().map_or(0, |inst| inst.site);
        given.into_iter().for_each(|value| self.retain_if_constant(value, site));

        for (edge, outcome) in terminator.edges().iter().zip([true, false]) {
            let parameters =
                edge.arguments.iter().map(|&argument| self.fact(argument).clone()).collect();
            let mut state = State { parameters, ..self.state.clone() };
            if let Some(flag) = terminator.operand() {
                self.assume(flag, outcome, edge, &mut state);
            }
            self.worklist.arrive(edge.target, &state);
        }
        terminator
    }

    /// Narrows the ranges of the variables and arguments that a branch has compared.
    fn assume(&self, flag: ValueId, outcome: bool, edge: &Edge, state: &mut State) {
        let Some(Inst { op, operands, .. }) = self.definition(flag) else { return };
        match (op, &operands[..]) {
            (Op::Not, &[inner]) => self.assume(inner, !outcome, edge, state),
            (Op::Logical(operator), &[left, right])
                if matches!((operator, outcome), (Logical::And, true) | (Logical::Or, false)) =>
            {
                self.assume(left, outcome, edge, state);
                self.assume(right, outcome, edge, state);
            }
            (&Op::CompareWords(relation), &[left, right])
                if self.fact(left).is_whole() && self.fact(right).is_whole() =>
            {
                let relation = if outcome { relation } else { relation.negated() };
                for (value, relation, other) in
                    [(left, relation, right), (right, relation.mirrored(), left)]
                {
                    for holder in self.holders.iter().filter(|holder| holder.value == value) {
                        narrow(&mut state.contents[holder.place], relation, self.fact(other));
                    }
                    for (fact, _) in
                        state.parameters.iter_mut().zip(&edge.arguments).filter(|it| *it.1 == value)
                    {
                        narrow(fact, relation, self.fact(other));
                    }
                }
            }
            _ => {}
        }
    }
}

fn narrow(fact: &mut Fact, relation: Relation, other: &Fact) {
    let (low, high) = match relation {
        Relation::Equal => (other.low, other.high),
        Relation::Less => (fact.low, other.high - 1),
        Relation::LessOrEqual => (fact.low, other.high),
        Relation::Greater => (other.low + 1, fact.high),
        Relation::GreaterOrEqual => (other.low, fact.high),
        Relation::NotEqual => {
            let excluded = |bound| i64::from(other.whole_constant() == Some(bound));
            (fact.low + excluded(fact.low), fact.high - excluded(fact.high))
        }
    };
    let (low, high) = (low.max(fact.low), high.min(fact.high));
    if low <= high {
        (fact.low, fact.high) = (low, high);
    }
}
