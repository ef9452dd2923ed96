//! Mode flags: OPTIONS, and the steps that its EXMODE changes.
//!
//! Compiled code takes every string for bytes, so it leaves a routine to the interpreter while
//! EXMODE is on, just as it does while TRACE watches.

use rexx_builtins::{Arguments, BuiltinId, dbcs};
use rexx_language::{ErrorCode, Result, shift};
use rexx_value::Value;

use crate::Machine;

impl Machine {
    /// The OPTIONS instruction. The language has it ignore words that it does not know.
    pub fn set_options(&mut self, words: &Value) -> Result<()> {
        let words = words.text();
        if let Some(options) = &mut self.streams.regina {
            options.apply(&words);
        }
        if let Some(on) = shift::mode_asked(&words, "EXMODE") {
            if on && self.exec.source.is_empty() {
                let detail = "OPTIONS EXMODE is not supported in a program built with --no-source";
                return Err(ErrorCode::SystemService.with(1, detail));
            }
            self.settings_mut().exmode = on;
        }
        // Source that has been read under ETMODE stays so.
        if shift::mode_asked(&words, "ETMODE") == Some(true) {
            self.settings_mut().etmode = true;
        }
        self.publish_trace();
        Ok(())
    }

    /// Whether a value is to be taken by characters, not by bytes.
    #[inline]
    pub(crate) fn is_mixed(&self, value: &Value) -> bool {
        self.settings.exmode && dbcs::has_shifts(value)
    }

    /// For the instructions that need a sound mixed string.
    #[inline]
    pub(crate) fn check_mixed(&self, value: Value) -> Result<Value> {
        if self.is_mixed(&value) {
            dbcs::validate(&value)?;
        }
        Ok(value)
    }

    #[inline]
    pub(crate) fn upper_case(&self, value: &Value) -> Result<Value> {
        match self.is_mixed(value) {
            true => dbcs::change_case(value, u8::to_ascii_uppercase),
            false => value.to_upper(),
        }
    }

    pub(crate) fn lower_case(&self, value: &Value) -> Result<Value> {
        match self.is_mixed(value) {
            true => dbcs::change_case(value, u8::to_ascii_lowercase),
            false => value.to_lower(),
        }
    }

    /// [`Self::call_builtin`], where EXMODE may be on.
    #[inline]
    pub(crate) fn call_builtin_in_mode(
        &mut self,
        builtin: BuiltinId,
        arguments: &Arguments,
    ) -> Result<Value> {
        if self.settings.exmode {
            if let Some(result) = dbcs::call_in_exmode(&self.context, builtin, arguments) {
                return result;
            }
        }
        self.call_builtin(builtin, arguments)
    }
}
