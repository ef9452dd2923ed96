//! Mainframe data sets on Linux files.
//!
//! A [`Catalogue`] finds a [`DataSet`] by its [`Name`]. That is a file, or a folder of members, and
//! it has [`Attributes`]. From these comes the [`Layout`] by which a [`Reader`], a [`Writer`] or an
//! [`Updater`] turns bytes into records. [`Allocations`] binds DD names to data, holds a [`Lock`]
//! on each, and keeps the files that are open.
//!
//! Nothing here knows of REXX, or words a message as some command would.

mod allocation;
mod attributes;
mod catalogue;
mod data_set;
mod error;
mod lock;
pub mod name;
mod open;
mod os;
mod records;
mod replacement;
mod stored;

pub use allocation::{Allocation, AllocationRequest, Allocations, Backing, Part, Status};
pub use attributes::Attributes;
pub use catalogue::{Catalogue, find_in_any_case};
pub use data_set::{DataSet, Member, Origin, statistics_of};
pub use error::{At, Error, Fault, Result};
pub use lock::{Access, Lock};
pub use name::Name;
pub use open::{Concatenation, Mode, Open};
pub use records::{Fit, Layout, Reader, Updater, Writer};
pub use replacement::Replacement;
pub use stored::StoredFormat;
