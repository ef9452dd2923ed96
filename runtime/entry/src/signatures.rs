//! A type-level check of the ABI: this file does not compile unless each runtime function takes
//! and gives the types that its row in `rexx_abi` calls for.

use rexx_machine::Machine;
use rexx_value::Value;

use crate::calls::*;
use crate::concatenation::*;
use crate::instructions::*;
use crate::operators::*;
use crate::parse::*;
use crate::variables::*;
use crate::words::{
    Count, DeadWord, Function, Lent, List, Locals, MaybeLent, Number, Returned, StemWord,
};

/// A type for each word of the table.
mod declared {
    macro_rules! markers {
        ($($name:ident)*) => { $(pub enum $name {})* };
    }
    markers!(Machine Borrowed Moved List Count Place Stem Site Function Locals Nothing Owned Lent Raising);
}

/// A type that may stand for a declared parameter or result.
trait StandsFor<Declared> {}

macro_rules! stand_for {
    ($($declared:ident: $($actual:ty),+;)*) => { $($(impl StandsFor<declared::$declared> for $actual {})+)* };
}

stand_for! {
    Machine: &mut Machine;
    Borrowed: Lent, MaybeLent, Number, u64;
    Moved: Value, Option<Value>, DeadWord;
    List: List<Value>, List<Option<Value>>, List<Number>;
    Count: Count;
    Place: &mut Option<Value>;
    Stem: StemWord;
    Site: usize;
    Function: Function;
    Locals: Locals;
    Nothing: ();
    Owned: Value, Option<Value>;
    Lent: u64;
    Raising: Returned;
}

macro_rules! functions {
    ($($($actual:ident $declared:ident)*;)*) => {$(
        impl<$($actual: StandsFor<$declared>, $declared,)* R: StandsFor<S>, S>
            StandsFor<(($($declared,)*), S)> for unsafe extern "C" fn($($actual),*) -> R {}
    )*};
}

functions! {
    A T;
    A T B U;
    A T B U C V;
    A T B U C V D W;
    A T B U C V D W E X;
    A T B U C V D W E X F Y;
}

const fn check<Declared, Actual: StandsFor<Declared> + Copy>(_: Actual) {}

/// Gathers a `_` and a declared type for each word that is passed. A list is two words.
macro_rules! check_one {
    ($symbol:ident $result:ident [$($blank:tt)*] [$($done:ident)*] List) => {
        check_one!($symbol $result [$($blank)* _] [$($done)* List] Count)
    };
    ($symbol:ident $result:ident [$($blank:tt)*] [$($done:ident)*] $next:ident $($rest:ident)*) => {
        check_one!($symbol $result [$($blank)* _] [$($done)* $next] $($rest)*)
    };
    ($symbol:ident $result:ident [$($blank:tt)*] [$($done:ident)*]) => {
        check::<(($(declared::$done,)*), declared::$result), _>($symbol as unsafe extern "C" fn($($blank),*) -> _)
    };
}

macro_rules! check_result {
    ($symbol:ident $output:ident ! $($parameter:ident)*) => { check_one!($symbol Raising [] [] $($parameter)*) };
    ($symbol:ident $output:ident - $($parameter:ident)*) => { check_one!($symbol $output [] [] $($parameter)*) };
}

macro_rules! check_all {
    ($($(#[$doc:meta])* $name:ident $symbol:ident($($parameter:ident),*) $output:ident $raises:tt $effect:ident;)*) => {
        const _: () = { $(check_result!($symbol $output $raises $($parameter)*);)* };
    };
}

rexx_abi::with_runtime_fns!(check_all);
