//! Name resolution, shared by the optimiser and the checker: what each call reaches, and where each
//! variable is read and set.

mod calls;
mod lists;
mod variables;

pub use calls::{Callee, Resolver, external_names, for_each_call};
pub use lists::predicted_lists;
pub use variables::{Access, Mention, control_variable, for_each_mention};
