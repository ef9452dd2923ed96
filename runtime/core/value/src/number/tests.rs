//! Property tests that compare each fast path with `Decimal`, which has its own tests against the
//! rules.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rexx_decimal::Decimal;
use rexx_language::Arithmetic::*;
use rexx_language::{Condition, Dialect, Error, ErrorCode, Form, Numeric};

use super::*;

const OPERANDS: &str = "0|0.00|-0|1|-1|2|3|7|10|1.0|0.5|-2.50|007|  42| 7 |+ 3|1E3|1e-7|1E+20|99999|100000|\
    999999999|1000000000|-1000000005|999999999.5|0.000001|0.0000000000000000000000000000001|12345.6789|\
    9999999999999999|0.9999999999999999|999999999999999999|1000000000000000000|        12|1e99999|\
    3.14159265358979323846264338327950288419716939937510";

fn settings() -> impl Iterator<Item = Numeric> {
    [1, 2, 5, 9, 15, 16, 17, 18, 19, 20, 40].into_iter().flat_map(|digits| {
        let usual = Numeric { digits, ..Numeric::new(Dialect::Tso) };
        let other = Numeric {
            digits,
            fuzz: digits / 2,
            form: Form::Engineering,
            ..Numeric::new(Dialect::Ansi)
        };
        [usual, other]
    })
}

fn operands() -> impl Iterator<Item = (Value, Decimal)> {
    OPERANDS.split('|').map(|text| (text.into(), Decimal::parse(text.as_bytes()).unwrap()))
}

/// Equal values have the same form too, so this checks that results are canonical.
fn printed(numeric: &Numeric, result: Result<Decimal>) -> Result<Value> {
    Ok(Value::new(&result?.to_text(numeric)?))
}

#[test]
fn operators_agree_with_decimal() {
    for numeric in &settings().collect::<Vec<_>>() {
        for (left, a) in operands() {
            assert_eq!(plus(numeric, &left), printed(numeric, a.plus(numeric)));
            assert_eq!(minus(numeric, &left), printed(numeric, a.clone().negated().plus(numeric)));
            assert_eq!(Ok(whole(numeric, &left)), a.whole(numeric.digits), "{left:?} {numeric:?}");
            for (right, b) in operands() {
                assert_eq!(compare(numeric, &left, &right), a.compare(&b, numeric).map(Some));
                for operator in [Add, Subtract, Multiply, Divide, IntegerDivide, Remainder, Power] {
                    let expected = printed(numeric, a.apply(operator, &b, numeric));
                    let result = apply(operator, numeric, &left, &right);
                    assert_eq!(result, expected, "{left:?} {operator:?} {right:?} {numeric:?}");
                }
            }
        }
    }
}

/// Coefficients near the powers of ten, their halves and the limits, with many scales.
fn word_numbers() -> Vec<Value> {
    let mut seed = 1_u64;
    let mut random = |below: u64| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 4) % below
    };
    let mut number = || {
        let power = TEN[[random(4), random(11), random(19)][random(3) as usize] as usize];
        let near = [power, power / 2, random(power), random(power)][random(4) as usize];
        let units = (near + random(3)) as i64 - 1;
        let places = [0, 2, random(12), random(32)][random(4) as usize];
        Value::small_decimal(if random(3) == 0 { -units } else { units }, places as u32)
    };
    (0..220).filter_map(|_| number()).collect()
}

#[test]
fn the_quick_tier_agrees_with_the_others() {
    let (numbers, mut answers) = (word_numbers(), 0);
    for numeric in settings().map(|numeric| Numeric { trap_lost_digits: true, ..numeric }) {
        let limits = fast_path::Limits::new(&numeric);
        for (left, right) in
            numbers.iter().flat_map(|left| numbers.iter().map(move |right| (left, right)))
        {
            let orders =
                [fast_path::compare_alike, fast_path::compare].map(|by| by(&limits, left, right));
            for order in orders.into_iter().flatten() {
                let expected = general::compare(&numeric, left, right);
                assert_eq!(Ok(Some(order)), expected, "{left:?} {right:?} {numeric:?}");
            }
            for operator in [Add, Subtract, Multiply, Divide, IntegerDivide, Remainder] {
                if let Some(result) = fast_path::apply(operator, &limits, left, right) {
                    let expected = general::apply(operator, &numeric, left, right);
                    assert_eq!(Ok(result), expected, "{left:?} {operator:?} {right:?} {numeric:?}");
                    answers += 1;
                }
            }
        }
    }
    assert!(answers > 1_000_000, "it answered only {answers} times");
}

/// Results are held as numbers, and the operands above as text.
#[test]
fn results_as_operands_agree_with_their_text() {
    let wide = Numeric { digits: 90, ..Numeric::new(Dialect::Tso) };
    let long = (36..48).flat_map(|length| ["9".repeat(length), format!("-1{:01$}", 7, length)]);
    let texts = operands().map(|(text, _)| text).chain(long.map(|text| text[..].into()));
    let results: Vec<_> = texts.map(|text| plus(&wide, &text).unwrap()).collect();
    for numeric in &[9, 24, 39, 40, 41, 48, 90].map(|digits| Numeric { digits, ..wide }) {
        for (left, right) in results.iter().flat_map(|it| results.iter().map(move |to| (it, to))) {
            let (a, b) = (Value::new(&left.text()), Value::new(&right.text()));
            let unprinted = [left, right].map(|result| plus(&wide, result).unwrap());
            assert_eq!(unprinted[0] == unprinted[1], a == b, "{a:?} {b:?}");
            assert_eq!(compare(numeric, left, right), general::compare(numeric, &a, &b));
            for operator in [Add, Subtract, Multiply, Divide, IntegerDivide, Remainder] {
                let expected = general::apply(operator, numeric, &a, &b);
                let result = apply(operator, numeric, left, right);
                assert_eq!(result, expected, "{a:?} {operator:?} {b:?} {numeric:?}");
            }
        }
    }
}

#[test]
fn a_view_holds_the_text() {
    for number in word_numbers().into_iter().chain(operands().map(|(value, _)| value)) {
        assert_eq!(*number.view(&mut crate::Scratch::default()), *number.text());
        assert_eq!(Value::new(&number.text()), number);
    }
}

#[test]
fn text_is_no_operand() {
    let numeric = Numeric::new(Dialect::Tso);
    for text in ["", " ", "       ", "abc", "1 2", "12:", "/1", "1\0", "1e", "-", "12345678x"]
        .map(Value::from)
    {
        assert!(!is_number(numeric.blanks, &text));
        assert_eq!(whole(&numeric, &text), None);
        assert_eq!(compare(&numeric, &Value::ONE, &text), Ok(None));
        for result in [add(&numeric, &text, &Value::ONE), minus(&numeric, &text)] {
            assert_eq!(result.unwrap_err().code(), Some(ErrorCode::BadArithmetic));
        }
    }
}

#[test]
fn lost_digits_name_the_operand() {
    let numeric = Numeric { digits: 3, trap_lost_digits: true, ..Numeric::new(Dialect::Ansi) };
    let lost = Error::trapped(Condition::LostDigits, b"1.000");
    assert_eq!(add(&numeric, &Value::ONE, &"1.000".into()), Err(lost.clone()));
    assert_eq!(plus(&numeric, &"1.000".into()), Err(lost.clone()));
    assert_eq!(compare(&numeric, &"1.000".into(), &Value::ONE), Err(lost));
    assert_eq!(multiply(&numeric, &"00999".into(), &"2".into()), Ok("2.00E+3".into()));
}

#[test]
fn fields_and_constants_keep_their_text_and_number() {
    let digits = "12345678909876543210123456789098765432101234";
    let numeric = Numeric { digits: 50, ..Numeric::new(Dialect::Tso) };
    for length in 1..digits.len() {
        for before in ["", "0", "000", "  ", "         ", "-", " -", "0.", ".", "0.000000"] {
            for after in ["", " ", ".", ".50", "E+30", "E-999", "x"] {
                let text = format!("{before}{}{after}", &digits[..length]);
                let held = constant(text.as_bytes());
                assert_eq!((&held, &*held.text()), (&text[..].into(), text.as_bytes()));
                let number = Decimal::parse(text.as_bytes());
                let expected = number.map(|it| printed(&numeric, it.plus(&numeric)).unwrap());
                for value in [held, text[..].into()] {
                    assert_eq!(add(&numeric, &value, &Value::ZERO).ok(), expected, "{text}");
                }
            }
        }
    }
}

#[test]
fn a_comparand_compares_as_its_literal_does() {
    let numbers = word_numbers();
    for literal in ["1E3", "1e9", "15e8", "-1E+17", "1e-6", ".5", "007", "99e1"].map(Value::from) {
        let plain = as_comparand(&literal).unwrap();
        for (numeric, other) in settings().flat_map(|it| numbers.iter().map(move |to| (it, to))) {
            let [expected, order] = [&literal, &plain].map(|it| compare(&numeric, other, it));
            assert_eq!(order, expected, "{other:?} {literal:?} {numeric:?}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    /// The parser of `Decimal` is the reference.
    #[test]
    fn a_padded_field_is_read_as_any_number_is(text in " {0,3}[-+ ]{0,2}0{0,4}(|[-+ ])[0-9]{0,12}[.]{0,2}[0-9]{0,6}[e ]?") {
        let value = Value::from(&*text);
        prop_assert_eq!(&*value.text(), text.as_bytes());
        if let Some(plain) = unpadded(&value) {
            let expected = Decimal::parse(text.as_bytes());
            prop_assert!(expected.is_some());
            prop_assert_eq!(Decimal::parse(&plain.text()), expected);
            prop_assert_eq!(Value::new(&plain.text()).word(), plain.word());
        }
    }
}
