//! Dynamically scoped settings, saved on first write: what a routine inherits from its caller and
//! may change for itself.
//!
//! Nothing is saved at a call. The first change in an activation saves the whole set.

use std::rc::Rc;

use rexx_abi::Register;
use rexx_builtins::Clock;
use rexx_language::{Dialect, ErrorCode, Form, Numeric, Quoted, Result, Trace};
use rexx_value::{Value, number, word};

use crate::Machine;
use crate::command::Addresses;
use crate::conditions::Traps;

#[derive(Clone)]
pub(crate) struct Settings {
    pub numeric: Numeric,
    pub addresses: Rc<Addresses>,
    pub traps: Rc<Traps>,
    pub trace: Trace,
    pub clock: Clock,
    /// The two modes of OPTIONS.
    pub etmode: bool,
    pub exmode: bool,
}

impl Settings {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            numeric: Numeric::new(dialect),
            addresses: Rc::new(Addresses::new(dialect.rules().first_environment.into())),
            traps: Rc::default(),
            trace: Trace::default(),
            clock: Clock::default(),
            etmode: false,
            exmode: false,
        }
    }
}

impl Machine {
    #[inline]
    pub(crate) fn settings_mut(&mut self) -> &mut Settings {
        if !std::mem::replace(&mut self.activation.saved_settings, true) {
            self.saved_settings.push(self.settings.clone());
        }
        &mut self.settings
    }

    pub(crate) fn restore_settings(&mut self) {
        self.settings = self.saved_settings.pop().expect("the activation saved them");
        if self.settings.numeric != *self.numeric() {
            self.publish_numeric();
        }
        self.publish_trace();
        if !self.waiting.is_empty() {
            // A trap may no longer be delayed.
            self.registers.request_poll();
        }
    }

    /// Copies the NUMERIC settings to where built-ins and compiled code read them.
    pub(crate) fn publish_numeric(&mut self) {
        let numeric = self.settings.numeric;
        self.context.set_numeric(numeric);
        let largest = |digits| word::whole(word::largest_whole(digits));
        self.registers.set(Register::LargestWhole, largest(numeric.digits));
        self.registers.set(Register::Fuzz, numeric.fuzz.into());
        self.registers.set(Register::LargestComparable, largest(numeric.digits - numeric.fuzz));
    }

    pub(crate) fn change_numeric(&mut self, change: impl FnOnce(&mut Numeric)) {
        let mut numeric = self.settings.numeric;
        change(&mut numeric);
        if numeric != self.settings.numeric {
            self.settings_mut().numeric = numeric;
            self.publish_numeric();
        }
    }

    pub fn set_digits(&mut self, value: Option<&Value>) -> Result<()> {
        let digits = value.map_or(Ok(Numeric::DEFAULT_DIGITS.into()), |value| {
            self.setting(value, "DIGITS", 5, 1)
        })?;
        let digits = u32::try_from(digits)
            .ok()
            .filter(|&digits| digits <= Numeric::MAX_DIGITS)
            .ok_or_else(|| {
                ErrorCode::InvalidResult
                    .with(2, format!("NUMERIC DIGITS cannot be above {}", Numeric::MAX_DIGITS))
            })?;
        check_fuzz(digits, self.numeric().fuzz.into())?;
        self.change_numeric(|numeric| numeric.digits = digits);
        Ok(())
    }

    pub fn set_fuzz(&mut self, value: Option<&Value>) -> Result<()> {
        let fuzz = value.map_or(Ok(0), |value| self.setting(value, "FUZZ", 6, 0))?;
        check_fuzz(self.numeric().digits, fuzz)?;
        self.change_numeric(|numeric| numeric.fuzz = fuzz as u32);
        Ok(())
    }

    pub fn set_form(&mut self, value: Option<&Value>) -> Result<()> {
        let form = match value.map(Value::text).as_deref() {
            None | Some([b'S' | b's', ..]) => Form::Scientific,
            Some([b'E' | b'e', ..]) => Form::Engineering,
            Some(other) => {
                let detail = format!(
                    "NUMERIC FORM must be SCIENTIFIC or ENGINEERING, but is {}",
                    Quoted(other)
                );
                return Err(ErrorCode::InvalidResult.with(3, detail));
            }
        };
        self.change_numeric(|numeric| numeric.form = form);
        Ok(())
    }

    fn setting(&self, value: &Value, keyword: &str, subcode: u8, least: i64) -> Result<i64> {
        number::whole(self.numeric(), value).filter(|&number| number >= least).ok_or_else(|| {
            let found = Quoted(&value.text()).to_string();
            ErrorCode::InvalidWholeNumber.with(
                subcode,
                format!("NUMERIC {keyword} must be a whole number from {least}, but is {found}"),
            )
        })
    }

    /// The string of PARSE NUMERIC.
    pub fn numeric_string(&self) -> Value {
        let Numeric { digits, fuzz, form, .. } = *self.numeric();
        format!("{digits} {fuzz} {}", form.name()).as_str().into()
    }

    /// Lets the next DATE or TIME read the clock afresh.
    #[inline]
    pub fn new_instant(&mut self) {
        if self.settings.clock.instant.is_some() {
            self.settings_mut().clock.instant = None;
        }
    }
}

fn check_fuzz(digits: u32, fuzz: i64) -> Result<()> {
    if fuzz < digits.into() {
        return Ok(());
    }
    Err(ErrorCode::InvalidResult
        .with(1, format!("NUMERIC DIGITS ({digits}) must be above NUMERIC FUZZ ({fuzz})")))
}
