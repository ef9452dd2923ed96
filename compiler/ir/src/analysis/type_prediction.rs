//! Type prediction: which operations are likely to be on whole numbers. A wrong prediction costs
//! only time.
//!
//! It ignores control flow, and goes by what is ever done with each variable: one that is given a
//! fraction anywhere is not predicted, and one that meets arithmetic anywhere is taken for a number.

use rexx_abi::{RuntimeFn, Slot};
use rexx_builtins::Returns;
use rexx_language::Arithmetic;
use rexx_value::{Value, number};

use crate::ir::{Block, BlockId, Inst, Module, Op, Place, ValueId};
use crate::{Map, Set};

const MOST_ROUNDS: usize = 6;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Prediction {
    #[default]
    Unknown,
    Whole,
    /// Not a number. Arithmetic proves that wrong, but a comparison does not.
    Text,
    Fraction,
    /// Text that is not passed on through a variable.
    Blank,
}

/// Something that values pass through on their way between blocks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Carrier {
    Shared(Slot),
    Local(usize, Place),
    Argument(usize, u32),
    Result(usize),
    /// By its block and index.
    Parameter(usize, BlockId, usize),
}

#[derive(Default)]
pub struct TypePrediction {
    carried: Map<Carrier, Prediction>,
    changed: bool,
    /// For the block that is being looked at.
    values: Map<ValueId, (Prediction, Option<Carrier>)>,
    /// Its latest constant 0.
    zero: Option<ValueId>,
}

fn carrier(function: usize, place: Place) -> Carrier {
    place.shared().map_or(Carrier::Local(function, place), Carrier::Shared)
}

impl TypePrediction {
    pub fn new(module: &Module) -> Self {
        let mut predictions = Self::default();
        for _ in 0..MOST_ROUNDS {
            for (index, function) in module.functions.iter().enumerate() {
                for (id, block) in &function.blocks {
                    predictions.whole_operations(index, id, block);
                }
            }
            if !std::mem::take(&mut predictions.changed) {
                break;
            }
        }
        predictions
    }

    /// The results of the block's arithmetic and comparisons that are likely to be on whole numbers.
    pub fn whole_operations(
        &mut self,
        function: usize,
        id: BlockId,
        block: &Block,
    ) -> Set<ValueId> {
        self.values.clear();
        for (index, parameter) in block.parameters.iter().enumerate() {
            self.values.insert(parameter.value, self.from(Carrier::Parameter(function, id, index)));
        }
        self.zero = None;
        let mut likely = Set::default();
        for inst in &block.insts {
            let found = self.step(function, inst);
            let Some(result) = inst.result else { continue };
            if inst.op == Op::Constant(Some(Value::ZERO)) {
                self.zero = Some(result);
            }
            let operands = || inst.operands.iter().map(|&operand| self.prediction(operand));
            let strongest = operands().max().unwrap_or_default();
            let whole = match inst.op {
                Op::Arithmetic(Arithmetic::Divide | Arithmetic::Power) => false,
                Op::Arithmetic(_) => strongest < Prediction::Fraction,
                Op::Compare(comparison) => !comparison.strict && strongest == Prediction::Whole,
                Op::Builtin(_) => inst.op.picks_number() && strongest < Prediction::Fraction,
                _ => false,
            };
            likely.extend(whole.then_some(result));
            self.values.insert(result, found);
        }
        if let crate::ir::Terminator::Return(value) = block.terminator {
            self.learn(Some(Carrier::Result(function)), self.prediction(value));
        }
        for edge in block.terminator.edges() {
            for (index, &argument) in edge.arguments.iter().enumerate() {
                let parameter = Carrier::Parameter(function, edge.target, index);
                self.learn(Some(parameter), self.prediction(argument));
            }
        }
        likely
    }

    fn prediction(&self, value: ValueId) -> Prediction {
        self.values.get(&value).map_or(Prediction::Unknown, |found| found.0)
    }

    fn origin(&self, value: ValueId) -> Option<Carrier> {
        self.values.get(&value)?.1
    }

    fn learn(&mut self, carrier: Option<Carrier>, prediction: Prediction) {
        if let Some(carrier) =
            carrier.filter(|_| !matches!(prediction, Prediction::Unknown | Prediction::Blank))
        {
            let known = self.carried.entry(carrier).or_default();
            self.changed |= prediction > *known;
            *known = prediction.max(*known);
        }
    }

    fn from(&self, carrier: Carrier) -> (Prediction, Option<Carrier>) {
        (self.carried.get(&carrier).copied().unwrap_or_default(), Some(carrier))
    }

    fn step(&mut self, function: usize, inst: &Inst) -> (Prediction, Option<Carrier>) {
        let fractional =
            inst.operands.iter().any(|&operand| self.prediction(operand) == Prediction::Fraction);
        let number = if fractional { Prediction::Fraction } else { Prediction::Whole };
        let prediction = match &inst.op {
            // `list.0` is a count, whatever else is in the list.
            Op::Element(_) | Op::Runtime(RuntimeFn::SetElement, _)
                if self.zero == inst.operands.last().copied() =>
            {
                Prediction::Unknown
            }
            Op::Load(place) => return self.from(carrier(function, *place)),
            Op::Argument(index) => return self.from(Carrier::Argument(function, *index)),
            Op::Defined(_)
            | Op::OrEmpty
            | Op::Element(_)
            | Op::Runtime(RuntimeFn::NewStem | RuntimeFn::Upper, _) => {
                return (self.prediction(inst.operands[0]), self.origin(inst.operands[0]));
            }
            Op::Call { target, .. } => {
                for (index, &operand) in (0..).zip(&inst.operands) {
                    self.learn(
                        Some(Carrier::Argument(target.function as usize, index)),
                        self.prediction(operand),
                    );
                }
                return self.from(Carrier::Result(target.function as usize));
            }
            Op::Store(place) | Op::Runtime(RuntimeFn::SetElement, Some(place)) => {
                self.learn(Some(carrier(function, *place)), self.prediction(inst.operands[0]));
                Prediction::Unknown
            }
            Op::Arithmetic(operator) => {
                inst.operands
                    .iter()
                    .for_each(|&operand| self.learn(self.origin(operand), Prediction::Whole));
                match operator {
                    Arithmetic::Divide => Prediction::Fraction,
                    Arithmetic::IntegerDivide => Prediction::Whole,
                    _ => number,
                }
            }
            Op::Constant(Some(value)) if value.as_small_whole().is_some() => Prediction::Whole,
            Op::Constant(Some(value)) if number::is_number(rexx_language::Space, value) => {
                Prediction::Fraction
            }
            // Programs put these in variables that have no number yet.
            Op::Constant(value) if value.as_ref().is_none_or(|value| value.len() <= 1) => {
                Prediction::Blank
            }
            Op::Constant(_) | Op::Runtime(RuntimeFn::Join, _) => Prediction::Text,
            Op::Boolean | Op::ArgumentCount => Prediction::Whole,
            Op::Builtin(id) => match id.get().returns {
                Returns::Boolean | Returns::Count => Prediction::Whole,
                _ if id.get().name == "TRUNC" && inst.operands.len() == 1 => Prediction::Whole,
                _ if matches!(id.get().name, "FORMAT" | "TRUNC") => Prediction::Fraction,
                Returns::Number => number,
                Returns::Anything => Prediction::Unknown,
            },
            _ => Prediction::Unknown,
        };
        (prediction, None)
    }
}
