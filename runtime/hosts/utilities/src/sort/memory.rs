//! How much memory a sort may take.

use rustix::process::{Resource, getrlimit};

/// More gains nothing: short runs stay in the caches, and the work file stays in the page cache.
const USUAL: usize = 32 << 20;
const LEAST: usize = 64 << 10;

/// What MAINSIZE asks for, or else the usual amount, within a quarter of the process's limits.
pub fn allowance(wanted: Option<usize>) -> usize {
    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    let lowest = limits.into_iter().flatten().chain(rexx_system::pages::memory_limit()).min();
    let quarter = lowest.and_then(|limit| usize::try_from(limit / 4).ok()).unwrap_or(usize::MAX);
    wanted.unwrap_or(USUAL).min(quarter).max(LEAST)
}
