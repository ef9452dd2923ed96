//! The rules of arithmetic, followed one digit at a time with no thought for speed.

use std::cmp::Ordering;

use rexx_language::Arithmetic;

/// The least significant digit is first, and the last is not zero.
type Digits = Vec<u8>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Number {
    pub negative: bool,
    pub digits: Digits,
    pub exponent: i64,
}

fn trimmed(mut digits: Digits) -> Digits {
    while digits.last() == Some(&0) {
        digits.pop();
    }
    digits
}

fn order(left: &[u8], right: &[u8]) -> Ordering {
    (left.len().cmp(&right.len())).then_with(|| left.iter().rev().cmp(right.iter().rev()))
}

/// `left + factor * right`, which must not be negative.
fn combine(left: &[u8], factor: i32, right: &[u8]) -> Digits {
    let at = |digits: &[u8], place: usize| i32::from(digits.get(place).copied().unwrap_or(0));
    let mut carry = 0;
    let digits = (0..=left.len().max(right.len())).map(|place| {
        let sum = at(left, place) + factor * at(right, place) + carry;
        carry = sum.div_euclid(10);
        sum.rem_euclid(10) as u8
    });
    trimmed(digits.collect())
}

fn shifted(digits: &[u8], places: i64) -> Digits {
    let zeros = std::iter::repeat_n(0, places.max(0) as usize);
    let kept = digits.iter().copied().skip((-places).max(0) as usize);
    trimmed(zeros.chain(kept).collect())
}

fn long_division(dividend: &[u8], divisor: &[u8]) -> (Digits, Digits) {
    let (mut quotient, mut residue) = (vec![0; dividend.len()], Vec::new());
    for place in (0..dividend.len()).rev() {
        residue.insert(0, dividend[place]);
        residue = trimmed(residue);
        while order(&residue, divisor).is_ge() {
            residue = combine(&residue, -1, divisor);
            quotient[place] += 1;
        }
    }
    (trimmed(quotient), residue)
}

impl Number {
    pub fn new(negative: bool, digits: Digits, exponent: i64) -> Self {
        match trimmed(digits) {
            digits if digits.is_empty() => Self::default(),
            digits => Self { negative, digits, exponent },
        }
    }

    pub fn text(&self) -> String {
        let digits: String = self.digits.iter().rev().map(u8::to_string).collect();
        format!("{}0{digits}E{}", if self.negative { "-" } else { "" }, self.exponent)
    }

    fn length(&self) -> i64 {
        self.digits.len() as i64
    }

    fn in_units(&self, unit: i64) -> Digits {
        shifted(&self.digits, self.exponent - unit)
    }

    fn cut(&self, length: i64) -> Self {
        let unit = self.exponent + (self.length() - length).max(0);
        Self::new(self.negative, self.in_units(unit), unit)
    }

    fn rounded_at(&self, unit: i64) -> Self {
        if unit <= self.exponent {
            return self.clone();
        }
        let guarded = combine(&self.in_units(unit - 1), 1, &[5]);
        Self::new(self.negative, shifted(&guarded, -1), unit)
    }

    fn rounded(&self, digits: i64) -> Self {
        self.rounded_at(self.exponent + self.length() - digits).cut(digits)
    }

    fn stripped(&self) -> Self {
        let zeros = self.digits.iter().take_while(|&&digit| digit == 0).count();
        self.cut(self.length() - zeros as i64)
    }

    /// With the zeros that plain notation adds.
    pub fn settled(&self, digits: i64) -> Self {
        if self.exponent > 0 && self.exponent + self.length() <= digits {
            return Self::new(self.negative, self.in_units(0), 0);
        }
        self.clone()
    }

    pub fn compare(&self, other: &Self, digits: i64) -> Ordering {
        match self.apply(Arithmetic::Subtract, other, digits) {
            Some(Self { negative: true, .. }) => Ordering::Less,
            difference => difference.unwrap().length().cmp(&0),
        }
    }

    pub fn whole(&self, digits: i64) -> Option<i64> {
        let number = self.rounded(digits).stripped();
        let sign = if number.negative { -1 } else { 1 };
        let append =
            |n: i64, &digit: &u8| n.saturating_mul(10).saturating_add(sign * i64::from(digit));
        (number.exponent >= 0 && number.exponent + number.length() <= digits)
            .then(|| number.in_units(0).iter().rev().fold(0, append))
    }

    /// `None` is an error.
    pub fn apply(&self, operator: Arithmetic, other: &Self, digits: i64) -> Option<Self> {
        let (left, right) = (self.cut(digits + 1), other.cut(digits + 1));
        match operator {
            Arithmetic::Add => Some(left.add(&right, digits)),
            Arithmetic::Subtract => {
                Some(left.add(&Self::new(!right.negative, right.digits, right.exponent), digits))
            }
            Arithmetic::Multiply => Some(left.multiply(&right, digits)),
            Arithmetic::Divide => left.divide(&right, digits),
            Arithmetic::IntegerDivide => Some(left.divide_whole(&right, digits)?.0),
            Arithmetic::Remainder => Some(left.divide_whole(&right, digits)?.1),
            Arithmetic::Power => left.power(right.whole(digits)?, digits),
        }
    }

    fn add(&self, other: &Self, digits: i64) -> Self {
        if self.digits.is_empty() || other.digits.is_empty() {
            return if self.digits.is_empty() { other } else { self }.rounded(digits);
        }
        let top = (self.exponent + self.length()).max(other.exponent + other.length());
        let unit = self.exponent.min(other.exponent).max(top - digits - 1);
        let mut terms = [self, other].map(|term| (term.in_units(unit), term.negative));
        terms.sort_by(|left, right| order(&left.0, &right.0));
        let [(small, small_negative), (large, negative)] = terms;
        let sum = combine(&large, if small_negative == negative { 1 } else { -1 }, &small);
        let top = top.max(unit + sum.len() as i64);
        Self::new(negative, sum, unit).rounded_at(top - digits).cut(digits)
    }

    fn multiply(&self, other: &Self, digits: i64) -> Self {
        let row = |sum: Digits, &digit: &u8| combine(&shifted(&sum, 1), digit.into(), &self.digits);
        let product = other.digits.iter().rev().fold(Vec::new(), row);
        Self::new(self.negative != other.negative, product, self.exponent + other.exponent)
            .rounded(digits)
    }

    fn divide(&self, other: &Self, digits: i64) -> Option<Self> {
        other.digits.first()?;
        let scale = digits + 1 + other.length() - self.length();
        let (quotient, _) = long_division(&shifted(&self.digits, scale), &other.digits);
        let exponent = self.exponent - other.exponent - scale;
        Some(
            Self::new(self.negative != other.negative, quotient, exponent)
                .rounded(digits)
                .stripped(),
        )
    }

    fn divide_whole(&self, other: &Self, digits: i64) -> Option<(Self, Self)> {
        other.digits.first()?;
        let unit = self.exponent.min(other.exponent);
        let (quotient, residue) = long_division(&self.in_units(unit), &other.in_units(unit));
        let residue = if quotient.is_empty() {
            self.clone()
        } else {
            Self::new(self.negative, residue, unit)
        };
        let quotient = Self::new(self.negative != other.negative, quotient, 0);
        (quotient.length() <= digits).then(|| (quotient, residue.rounded(digits)))
    }

    fn power(&self, power: i64, digits: i64) -> Option<Self> {
        let working = digits + power.abs().to_string().len() as i64 + 1;
        let one = Self::new(false, vec![1], 0);
        let mut result = one.clone();
        for bit in format!("{:b}", power.abs()).bytes() {
            result = result.multiply(&result, working);
            if bit == b'1' {
                result = result.multiply(self, working);
            }
        }
        if power < 0 {
            result = one.divide(&result, working)?;
        }
        Some(result.rounded(digits).stripped())
    }
}
