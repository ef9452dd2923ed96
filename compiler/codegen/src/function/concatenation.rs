//! Loop unrolling of concatenation: hot code writes each term to the machine's `JoinBuffer` in turn.
//! Neighbouring constants and blanks are merged, and become plain stores.

use cranelift_codegen::ir::{Endianness, InstBuilder, MemFlagsData, Value};
use rexx_abi::RuntimeFn;
use rexx_ir::ir::{Inst, Op, ValueId};
use rexx_value::JoinBuffer;
use rexx_value::words::BLANK;

use super::Translator;

/// A longer constant takes less code as a call.
const LONGEST_STORED: usize = 32;

/// The operands of a concatenation.
pub(super) struct Concatenation<'a> {
    /// Bit `n` is set when a blank goes before term `n`.
    blanks: i64,
    terms: &'a [ValueId],
    /// For each term, if any has one: its encoded field, or 0.
    fields: &'a [ValueId],
    /// The function that takes the text, and the operands that it has besides.
    finish: RuntimeFn,
    others: &'a [ValueId],
}

impl Translator<'_, '_> {
    /// The instruction, if it is a concatenation that is worth unrolling.
    pub(super) fn as_concatenation<'a>(&self, inst: &'a Inst) -> Option<Concatenation<'a>> {
        let Op::Runtime(function, _) = inst.op else { return None };
        let (finish, (others, operands)) = match function {
            _ if !self.is_hot() || self.cold => return None,
            RuntimeFn::Join | RuntimeFn::JoinFields => {
                (RuntimeFn::FinishJoin, inst.operands.split_at(0))
            }
            RuntimeFn::JoinInto => (RuntimeFn::AssignJoin, inst.operands.split_at(0)),
            RuntimeFn::Append => (RuntimeFn::AppendJoin, inst.operands.split_at(1)),
            _ => return None,
        };
        let (&blanks, terms) = operands.split_first()?;
        let blanks = self.fact(blanks).whole_constant()?;
        let has_fields = function == RuntimeFn::JoinFields;
        let (terms, fields) = terms.split_at(terms.len() >> usize::from(has_fields));
        // The runtime adds a short string to another in a register, or in place, which is quicker.
        let has_affix =
            others.is_empty() && terms.iter().any(|&it| self.fact(it).constant().is_some());
        let is_pair = terms.len() + others.len() == 2 && blanks == 0 && !has_fields && !has_affix;
        (!is_pair && terms.len() <= JoinBuffer::MOST_TERMS).then_some(Concatenation {
            blanks,
            terms,
            fields,
            finish,
            others,
        })
    }

    pub(super) fn concatenate(&mut self, inst: &Inst, join: &Concatenation) -> Value {
        let (mut end, mut constants) = (self.word(0), Vec::new());
        for (index, &term) in join.terms.iter().enumerate() {
            constants.extend((join.blanks >> index & 1 == 1).then_some(BLANK));
            let is_field = |&&code: &&ValueId| self.fact(code).whole_constant() != Some(0);
            let field = join.fields.get(index).filter(is_field);
            match self.fact(term).constant() {
                Some(text) if field.is_none() && text.len() <= LONGEST_STORED => {
                    constants.extend_from_slice(&text.text());
                }
                _ => {
                    end = self.put_constant(end, &std::mem::take(&mut constants));
                    let mut operands = vec![end, self.value(term)];
                    operands.extend(field.map(|&code| self.value(code)));
                    let put = field.map_or(RuntimeFn::PutTerm, |_| RuntimeFn::PutField);
                    end = self.call_entry(put, &operands).expect("it gives the new end");
                }
            }
        }
        let mut operands = Vec::from_iter(join.others.iter().map(|&other| self.value(other)));
        operands.push(self.put_constant(end, &constants));
        self.runtime(inst, join.finish, &operands)
    }

    /// The buffer is the first field of the machine. Whole words are stored, since it has room to spare.
    fn put_constant(&mut self, end: Value, text: &[u8]) -> Value {
        let (machine, flags) =
            (self.machine(), MemFlagsData::new().with_notrap().with_endianness(Endianness::Little));
        for (offset, bytes) in (0..).step_by(8).zip(text.chunks(8)) {
            let packed = bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
            let (packed, address) = (self.word(packed), self.builder.ins().iadd(machine, end));
            self.builder.ins().store(flags, packed, address, offset);
        }
        self.builder.ins().iadd_imm_s(end, text.len() as i64)
    }
}
