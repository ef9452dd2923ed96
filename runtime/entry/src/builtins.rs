//! The symbols of the built-in functions, under `rexx_abi::BUILTIN_PREFIX`.
//!
//! An intrinsic is a function's entry for one number of arguments. They come in registers, the fast
//! path is inlined, and the general implementation is a tail call.

use std::mem::ManuallyDrop;

use rexx_builtins::BuiltinId;
use rexx_machine::Machine;
use rexx_value::Value;

use crate::words::{Count, List, MaybeLent, Returned, attempt};

/// Gives `visit` the arguments as a slice, which borrows them.
#[inline(always)]
fn with_slice<const N: usize, T>(
    arguments: [&MaybeLent; N],
    visit: impl FnOnce(&[Option<Value>]) -> T,
) -> T {
    // SAFETY: the copies are never dropped, and the caller keeps the values alive meanwhile.
    let copies = arguments.map(|argument| unsafe { std::ptr::read(&**argument) });
    visit(&*ManuallyDrop::new(copies))
}

macro_rules! intrinsic {
    ($name:ident $count:literal $($argument:ident)*) => {
        const _: () = {
            const ID: BuiltinId = BuiltinId::$name;

            #[inline(never)]
            extern "C" fn general(machine: &mut Machine, $($argument: MaybeLent),*) -> Returned {
                with_slice([$(&$argument),*], |arguments| attempt(machine, |machine| machine.call_general_builtin(ID, arguments)))
            }

            #[unsafe(export_name = concat!("rexx_builtin_", stringify!($name), "_", $count))]
            extern "C" fn call(machine: &mut Machine, $($argument: MaybeLent),*) -> Returned {
                let fast = with_slice([$(&$argument),*], #[inline(always)] |arguments| (ID.get().fast_path)(&mut machine.context, arguments));
                fast.map_or_else(|| general(machine, $($argument),*), Returned::of)
            }
        };
    };
}

/// No call with more arguments than a function takes is compiled, so those entries are left out.
macro_rules! intrinsics {
    ($name:ident 0) => {};
    ($name:ident 1) => { intrinsic!($name 1 first); };
    ($name:ident 2) => { intrinsics!($name 1); intrinsic!($name 2 first second); };
    ($name:ident 3) => { intrinsics!($name 2); intrinsic!($name 3 first second third); };
    ($name:ident $more:tt) => { intrinsics!($name 3); intrinsic!($name 4 first second third fourth); };
}

macro_rules! builtins {
    ($($name:ident $most:tt)*) => {
        $(
            const _: () = {
                #[unsafe(export_name = concat!("rexx_builtin_", stringify!($name)))]
                extern "C" fn call(machine: &mut Machine, mut arguments: List<Option<Value>>, count: Count) -> Returned {
                    attempt(machine, |machine| machine.call_general_builtin(BuiltinId::$name, arguments.take(count)))
                }
            };
            intrinsics!($name $most);
        )*
    };
}

rexx_builtins::with_builtin_names!(builtins);
