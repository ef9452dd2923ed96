//! REXX arithmetic, as chapter 6 of the TSO/E REXX Reference defines it.
//!
//! A number is a whole coefficient times a power of ten. Three tiers give the same digits:
//!
//! | Tier | Coefficient | Allocates |
//! |---|---|---|
//! | [`Small`] | Up to 18 digits, in an `i64`; meant to be inlined | No |
//! | [`Wide`] | Up to 38 digits, in a `u128` | No |
//! | `Long` | Any length, in limbs of 18 digits | Yes |
//!
//! The first two answer `None` when a case is beyond them. [`Decimal`] takes any case, through the last two.

mod decimal;
mod layout;
mod long;
mod natural;
pub mod powers;
mod scan;
mod small;
mod wide;

pub use decimal::Decimal;
pub use layout::{MAX_EXPONENT, exponent_for, is_plain};
pub use scan::Numeral;
pub use small::Small;
pub use wide::Wide;
