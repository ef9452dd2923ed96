//! Analyses of the IR that more than one pass, or step of a pass, needs.

mod block_frequency;
mod cfg;
mod effects;
mod mod_ref;
mod type_prediction;

pub use block_frequency::hot_blocks;
pub use cfg::{Cfg, Loop};
pub use effects::{Effects, Location, Locations};
pub use mod_ref::ModRef;
pub use type_prediction::TypePrediction;
