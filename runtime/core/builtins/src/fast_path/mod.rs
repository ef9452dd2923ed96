//! Fast paths: the commonest cases of a function, in a form that keeps its arguments in registers.
//!
//! Each declines every other case, errors included, and then the general implementation runs. The
//! runtime inlines one into an entry for each number of arguments, so its `match` costs nothing.

mod characters;
mod conversion;
mod fields;
mod numbers;
mod search;

pub(crate) use characters::*;
pub(crate) use conversion::*;
pub use fields::*;
pub(crate) use numbers::*;
pub(crate) use search::*;

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{RngSeed, TestRunner};
    use rexx_language::{Charset, Dialect};
    use rexx_value::Value;

    use crate::table::ROWS;
    use crate::{Context, Implementation};

    const STRINGS: &str = "[a1]{1,2}| {0,2}-?[0-9]{0,9}(\\.[0-9]{0,3})? {0,2}|[a1 \\t\\x00\u{e9}]{0,9}|[ab1 ]{0,70}|[ab \\n]{0,40}\
        |[0-9A-Fa-f]{0,10}|[0-9A-Gg:@`]{1,8}|[01]{1,9}|-?0\\.0{0,9}[0-9]{0,2}|1[eE]-?[0-9]{1,10}| ?[-+ ]{0,2}0{0,3}[0-9.]{0,9} ?";
    const SECONDS: &str =
        "-?[0-9]|[0-9]|[1-4][0-9]|[WwNXxBLTMAU]|[ab1 ]{0,3}|[ab1 ]{0,70}|-?[0-9]\\.[0-9]";
    const THIRDS: &str = "[ 0.a-]{0,2}|[0-9]|[MN]|[ab1 ]{0,12}";

    #[test]
    fn each_fast_path_agrees_with_the_general_implementation() {
        let config = ProptestConfig {
            cases: 6000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        };
        let inputs = (
            STRINGS,
            prop::option::weighted(0.9, SECONDS),
            THIRDS,
            "[0-9]",
            1..20_u32,
            any::<[bool; 2]>(),
        );
        // One context for all, so that its caches are tried too.
        let context = std::cell::RefCell::new(Context::new(Dialect::default()));
        let outcome = TestRunner::new(config).run(
            &inputs,
            |(first, second, third, fourth, digits, [ebcdic, ansi])| {
                let all = [Some(first), second, Some(third), Some(fourth)]
                    .map(|text| text.map(|it| Value::from(&*it)));
                let context = &mut *context.borrow_mut();
                context.charset = Charset::numbered(if ebcdic { 1047 } else { 0 });
                context.dialect = if ansi { Dialect::Ansi } else { Dialect::Tso };
                context.set_numeric(rexx_language::Numeric {
                    digits,
                    ..rexx_language::Numeric::new(context.dialect)
                });
                for (builtin, count) in
                    ROWS.iter().flat_map(|it| (1..=4).map(move |count| (it, count)))
                {
                    let arguments = &all[..count];
                    let is_valid = arguments[count - 1].is_some()
                        && builtin.check_arguments(arguments.iter().map(Option::is_some)).is_ok();
                    let (Implementation::Pure(general), true) = (builtin.implementation, is_valid)
                    else {
                        continue;
                    };
                    if let Some(fast) = (builtin.fast_path)(context, arguments) {
                        prop_assert_eq!(
                            Some(fast),
                            general(context, arguments).ok(),
                            "{} {:?}",
                            builtin.name,
                            arguments
                        );
                    }
                }
                Ok(())
            },
        );
        outcome.unwrap();
    }
}
