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
mod conversion;
mod data_set;
mod directory;
mod error;
mod folder_index;
mod generations;
mod handover;
mod lock;
pub mod name;
mod open;
mod os;
pub mod paths;
mod records;
mod replacement;
mod staging;
mod statistics;
mod stored;
mod streams;

pub use allocation::{Allocation, AllocationRequest, Allocations, Backing, Part, Status};
pub use attributes::Attributes;
pub use catalogue::Catalogue;
pub use data_set::{DataSet, Member, Origin, STATISTICS_FORMAT, statistics_of};
pub use error::{At, Error, Fault, Result};
pub use folder_index::{Wanted, entries_in_any_case, find_in_any_case};
pub use generations::{GenerationTable, Group, split_generation};
pub use handover::Handover;
pub use lock::{Access, Lock};
pub use name::Name;
pub use open::{Concatenation, Mode, Open, existing_file};
pub use os::private_folder;
pub use records::{Fit, Layout, Reader, Updater, Writer, has_block_descriptors};
pub use replacement::Replacement;
pub use statistics::store_statistics;
pub use stored::StoredFormat;
