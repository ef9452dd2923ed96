//! Holds every tier to one plain model.

mod model;

use std::ops::RangeInclusive;

use model::Number;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rexx_decimal::Decimal;
use rexx_language::Arithmetic::{self, *};
use rexx_language::{Cause, Dialect, Form, Numeric};

fn numeric(digits: u32) -> Numeric {
    Numeric { digits, ..Numeric::new(Dialect::Tso) }
}

fn parse(text: &str) -> Decimal {
    Decimal::parse(text.as_bytes()).unwrap()
}

fn parts(decimal: &Decimal) -> Number {
    let mut digits = vec![0; decimal.precision() as usize];
    decimal.write_coefficient(&mut digits);
    let digits = digits.iter().rev().map(|digit| digit - b'0').collect();
    Number::new(decimal.is_negative(), digits, decimal.exponent())
}

fn run<S: Strategy>(cases: u32, strategy: S, check: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1979),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |case| {
        check(case);
        Ok(())
    });
    outcome.unwrap();
}

/// Runs of zeros and nines find the faults in carrying and rounding.
fn number(lengths: RangeInclusive<usize>) -> impl Strategy<Value = Number> {
    let reach = *lengths.end() as i64 + 2;
    let exponent = prop_oneof![-2..=1_i64, -reach..=reach / 2];
    (any::<bool>(), vec((0..10_u8, 0..32_u8), lengths), 0..6, exponent).prop_map(
        |(negative, draws, style, exponent)| {
            let digit = |(digit, chance): (u8, u8)| match style {
                0 if chance > 1 => 0,
                1 if chance > 1 => 9,
                2 => [0, 4, 5, 9][usize::from(chance % 4)],
                _ => digit,
            };
            let mut digits: Vec<u8> = draws.into_iter().map(digit).collect();
            if let (0, Some(first)) = (style, digits.last_mut()) {
                *first = 1;
            }
            Number::new(negative, digits, exponent)
        },
    )
}

fn check(operator: Arithmetic, left: &Number, right: &Number, digits: u32) {
    let (a, b) = (parse(&left.text()), parse(&right.text()));
    let case = format!("{} {} {} at {digits}", left.text(), operator.spelling(), right.text());
    let expected = left.apply(operator, right, digits.into());
    let result = a.apply(operator, &b, &numeric(digits)).ok();
    assert_eq!(
        result.as_ref().map(parts),
        expected.as_ref().map(|number| number.settled(digits.into())),
        "{case}"
    );

    let small = a.to_small().zip(b.to_small()).and_then(|(a, b)| match operator {
        Add => a.add(b, digits),
        Subtract => a.subtract(b, digits),
        Multiply => a.multiply(b, digits),
        Divide => a.divide(b, digits),
        IntegerDivide => Some(a.divide_whole(b, digits)?.0),
        Remainder => Some(a.divide_whole(b, digits)?.1),
        Power => a.power(b.whole(digits)?, digits),
    });
    if let Some(small) = small {
        assert_eq!(Some(parts(&small.into())), expected, "small: {case}");
    }
}

fn check_order(left: &Number, right: &Number, digits: u32) {
    let (a, b) = (parse(&left.text()), parse(&right.text()));
    let expected = left.compare(right, digits.into());
    assert_eq!(a.compare(&b, &numeric(digits)), Ok(expected));
    let small = a.to_small().zip(b.to_small()).and_then(|(a, b)| a.compare(b, digits));
    assert_eq!(small.unwrap_or(expected), expected);
}

fn check_operators(cases: u32, lengths: RangeInclusive<usize>, digits: RangeInclusive<u32>) {
    let operands = (number(lengths.clone()), number(lengths), digits, -20..=20_i64);
    run(cases, operands, |(left, right, digits, power)| {
        // A neighbour of `left` makes a subtraction cancel.
        let mut near = left.digits.clone();
        near.iter_mut()
            .zip(&right.digits)
            .take(power.unsigned_abs() as usize % 4)
            .for_each(|(to, from)| *to = *from);
        for right in [right, Number::new(left.negative, near, left.exponent)] {
            for operator in [Add, Subtract, Multiply, Divide, IntegerDivide, Remainder] {
                check(operator, &left, &right, digits);
            }
            check_order(&left, &right, digits);
        }
        if digits < 100 {
            check(Power, &left, &parts(&power.into()), digits);
        }
        let (decimal, whole) = (parse(&left.text()), left.whole(digits.into()));
        assert_eq!(decimal.whole(digits), Ok(whole));
        if let Some(small) = decimal.to_small().filter(|_| digits <= 18) {
            assert_eq!(small.whole(digits), whole);
        }
    });
}

#[test]
fn few_digits() {
    check_operators(4000, 0..=7, 1..=6);
}

#[test]
fn around_one_word() {
    check_operators(4000, 0..=20, 7..=21);
}

#[test]
fn around_two_words() {
    check_operators(2000, 12..=41, 18..=41);
}

#[test]
fn a_few_limbs() {
    check_operators(500, 0..=130, 30..=140);
}

#[test]
fn short_operands_under_many_digits() {
    check_operators(300, 0..=4, 200..=500);
}

#[test]
fn long_enough_to_recurse() {
    let operands = (number(1800..=4200), number(500..=2400), 2000..=4000_u32);
    run(4, operands, |(left, right, digits)| {
        for operator in [Multiply, Divide, Remainder] {
            check(operator, &left, &right, digits);
        }
    });
}

#[test]
fn long_division_undoes_multiplication() {
    run(60, (number(1..=9000), number(1..=9000)), |(left, right)| {
        let numeric = numeric(20_000);
        let whole = |number: Number| {
            parse(&Number::new(false, [number.digits, vec![9]].concat(), 0).text())
        };
        let apply = |a: &Decimal, operator, b: &Decimal| a.apply(operator, b, &numeric).unwrap();
        let (quotient, divisor) = (whole(left), whole(right));
        let residue = apply(&divisor, Subtract, &1.into());
        let dividend = apply(&apply(&quotient, Multiply, &divisor), Add, &residue);
        assert_eq!(parts(&apply(&dividend, IntegerDivide, &divisor)), parts(&quotient));
        assert_eq!(parts(&apply(&dividend, Remainder, &divisor)), parts(&residue));
    });
}

#[test]
fn bytes_are_base_256() {
    run(30, vec(any::<u8>(), 0..2000), |mut bytes| {
        bytes.insert(0, 1);
        let numeric = numeric(5000);
        let expected = bytes.iter().fold(Decimal::ZERO, |sum, &byte| {
            let shifted = sum.apply(Multiply, &256.into(), &numeric).unwrap();
            shifted.apply(Add, &i64::from(byte).into(), &numeric).unwrap()
        });
        assert_eq!(parts(&Decimal::from_bytes(false, &bytes).unwrap()), parts(&expected));
        assert_eq!(expected.to_bytes().unwrap(), bytes);
    });
}

#[test]
fn syntax() {
    for text in ["12", " - 76 ", "17.", ".5", "+4E9", "0.73e-7", "1e+000999999999"] {
        assert!(Decimal::parse(text.as_bytes()).is_some(), "{text}");
    }
    for text in [
        "",
        " ",
        ".",
        "+",
        "--1",
        "1 2",
        "1.2.3",
        "1e",
        "1e+",
        "1 e1",
        "e1",
        "1e1.0",
        "1e1000000000",
    ] {
        assert!(Decimal::parse(text.as_bytes()).is_none(), "{text}");
    }
}

#[test]
fn layout() {
    let engineering = Numeric { form: Form::Engineering, ..numeric(9) };
    for (text, numeric, expected) in [
        ("-0.00", numeric(9), "0"),
        ("12E7", numeric(9), "120000000"),
        ("12E8", numeric(9), "1.2E+9"),
        ("-1E-18", numeric(9), "-0.000000000000000001"),
        ("1.0E-18", numeric(9), "1.0E-18"),
        ("1E-6", Numeric::new(Dialect::Ansi), "0.000001"),
        ("1E-7", Numeric::new(Dialect::Ansi), "1E-7"),
        ("1E11", engineering, "100E+9"),
        ("1.2345E-20", engineering, "12.345E-21"),
    ] {
        let result = parse(text).plus(&numeric).unwrap().to_text(&numeric).unwrap();
        assert_eq!(String::from_utf8(result).unwrap(), expected);
    }
}

/// At the greatest DIGITS, any of these would take gigabytes if its cost went with DIGITS.
#[test]
fn extremes() {
    let numeric = numeric(Numeric::MAX_DIGITS);
    for (left, operator, right, expected) in [
        ("6", Divide, "3", "2"),
        (
            "1E-99",
            Divide,
            "1180591620717411303424E-99",
            "0.0000000000000000000008470329472543003390683225006796419620513916015625",
        ),
        ("1.5", Multiply, "2", "3.0"),
        ("7", Remainder, "1E999999999", "7"),
        ("10", Power, "999999999", "1E+999999999"),
        ("1E999999999", IntegerDivide, "1E-9", "error 26.11"),
        ("1E999999999", Remainder, "1E-9", "error 26.12"),
        ("1E999999999", Multiply, "10", "error 42.1"),
        ("1E-999999999", Power, "999999999999", "error 42.2"),
        ("0", Power, "-1", "error 42.3"),
        ("2", Power, "0.5", "error 26.8"),
    ] {
        let result = match parse(left).apply(operator, &parse(right), &numeric) {
            Ok(result) => String::from_utf8(result.to_text(&numeric).unwrap()).unwrap(),
            Err(error) => match error.cause() {
                Cause::Numbered { code, subcode, .. } => {
                    format!("error {}.{subcode}", code.number())
                }
                cause => panic!("{cause:?}"),
            },
        };
        assert_eq!(result, expected);
    }
}
