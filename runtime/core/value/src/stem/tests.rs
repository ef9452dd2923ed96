//! Compares a stem with a map whose keys are whole tails, which is how the manuals define one.

use std::collections::HashMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Stem, Value};

/// What compiled code finds by following the parts as they are, if it gets an answer.
fn follow(slot: &mut Option<Value>, parts: &[Value]) -> Option<Option<Value>> {
    let stem = Stem::of_mut(slot);
    match parts {
        [key] if stem.find_value(key).is_some() => Some(stem.root.values.get(key).clone()),
        [key, rest @ ..] if !rest.is_empty() => {
            stem.find_branch(key)?;
            follow(stem.root.branches.existing(key).filter(|it| it.is_some())?, rest)
        }
        _ => None,
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn a_tail_is_one_variable_however_it_is_cut(
        steps in prop::collection::vec(
            (0..4, prop::collection::vec(r"(1|A|[0-9]{1,2}|-1|LONGER_KEY[12]|)(\.(1|A|LONGER_KEY1)){0,1}", 1..4)),
            0..80,
        ),
        most_parts in 1..4_usize,
    ) {
        let (mut slot, mut model) = (None, HashMap::new());
        for (number, (action, tail)) in steps.iter().enumerate() {
            let tail = &tail[..tail.len().min(most_parts)];
            let parts = Vec::from_iter(tail.iter().map(|part| Value::from(&**part)));
            if *action == 0 {
                Stem::of_mut(&mut slot).unset(&parts).unwrap();
                model.remove(&tail.join("."));
            } else if *action > 1 {
                Stem::of_mut(&mut slot).set(&parts, number.into()).unwrap();
                model.insert(tail.join("."), Value::from(number));
            }
            let expected = model.get(&tail.join("."));
            assert_eq!(Stem::element(&slot, &parts).unwrap(), expected);
            assert!(follow(&mut slot, &parts).is_none_or(|found| found.as_ref() == expected));
        }
        for (tail, expected) in &model {
            let parts = Vec::from_iter(tail.split('.').map(Value::from));
            for parts in [&parts[..], &[Value::from(&**tail)]] {
                assert_eq!(Stem::element(&slot, parts).unwrap(), Some(expected));
                assert!(follow(&mut slot, parts).is_none_or(|found| found.as_ref() == Some(expected)));
            }
        }
        let mut listed = Vec::new();
        Stem::of_mut(&mut slot).list(&Value::EMPTY, &mut listed).unwrap();
        assert_eq!(listed.len(), model.len());
    }
}
