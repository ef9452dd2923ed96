//! Name resolution, shared by the optimiser, the checker and the language server: what each call
//! reaches, and where each variable is read and set.

mod calls;
mod lists;
mod occurrences;
mod sharing;
mod variables;

pub use calls::{Callee, Resolver, external_names, for_each_call};
pub use lists::predicted_lists;
pub use occurrences::{Occurrence, Role, Symbol, occurrences};
pub use sharing::same_variable;
pub use variables::{Access, Mention, control_variable, for_each_mention};
