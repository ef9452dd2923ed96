//! The shared and profile pools.
//!
//! The profile of the application `ID` is the table `IDPROF` in ISPPROF. Its one row has the
//! variables as extensions.

use std::collections::BTreeMap;
use std::mem::take;

use rexx_datasets::DataSet;
use rexx_value::Value;

use crate::Context;
use crate::failure::ServiceResult;
use crate::tables::{Row, Table};

type Pool = BTreeMap<String, Value>;

struct Application {
    id: String,
    shared: Pool,
}

#[derive(Default)]
struct Profile {
    stored: Pool,
    /// Since it was saved. `None` erases a variable.
    changes: BTreeMap<String, Option<Value>>,
}

pub struct Pools {
    current: Application,
    suspended: Vec<Application>,
    profiles: BTreeMap<String, Profile>,
}

impl Default for Pools {
    fn default() -> Self {
        let current = Application { id: "ISP".to_owned(), shared: Pool::new() };
        Self { current, suspended: Vec::new(), profiles: BTreeMap::new() }
    }
}

impl Pools {
    pub fn application(&self) -> &str {
        &self.current.id
    }

    /// Starts a shared pool, for another application if one is named.
    pub fn enter(&mut self, id: Option<String>) {
        let id = id.unwrap_or_else(|| self.current.id.clone());
        let new = Application { id, shared: Pool::new() };
        self.suspended.push(std::mem::replace(&mut self.current, new));
    }

    pub fn leave(&mut self) {
        if let Some(earlier) = self.suspended.pop() {
            self.current = earlier;
        }
    }

    pub fn shared(&self, name: &str) -> Option<Value> {
        self.current.shared.get(name).cloned()
    }

    /// Returns whether the variable was there before.
    pub fn share(&mut self, name: &str, value: Option<Value>) -> bool {
        change(&mut self.current.shared, name, value)
    }
}

fn change(pool: &mut Pool, name: &str, value: Option<Value>) -> bool {
    match value {
        Some(value) => pool.insert(name.to_owned(), value),
        None => pool.remove(name),
    }
    .is_some()
}

fn member(id: &str) -> String {
    format!("{id:.4}PROF")
}

impl Context<'_> {
    fn read_profile(&mut self, id: &str) -> ServiceResult<Pool> {
        let table = self.read_table(&self.library("ISPPROF")?, &member(id))?;
        let rows = table.iter().flat_map(Table::rows);
        Ok(rows.flat_map(|row| row.extensions.iter().cloned()).collect())
    }

    fn with_profile<T>(&mut self, act: impl FnOnce(&mut Profile) -> T) -> ServiceResult<T> {
        let id = self.state.pools.borrow().current.id.clone();
        if !self.state.pools.borrow().profiles.contains_key(&id) {
            let profile = Profile { stored: self.read_profile(&id)?, ..Profile::default() };
            self.state.pools.borrow_mut().profiles.insert(id.clone(), profile);
        }
        Ok(act(self.state.pools.borrow_mut().profiles.entry(id).or_default()))
    }

    pub(super) fn profile_variable(&mut self, name: &str) -> ServiceResult<Option<Value>> {
        self.with_profile(|profile| profile.stored.get(name).cloned())
    }

    pub(super) fn set_profile_variable(
        &mut self,
        name: &str,
        value: Option<Value>,
    ) -> ServiceResult<()> {
        self.with_profile(|profile| {
            change(&mut profile.stored, name, value.clone());
            profile.changes.insert(name.to_owned(), value);
        })
    }

    /// Other processes may have changed a profile, so it is read afresh, under a lock.
    pub fn save_profiles(&mut self) -> ServiceResult<()> {
        let state = self.state;
        for (id, profile) in &mut state.pools.borrow_mut().profiles {
            if profile.changes.is_empty() || state.editing.is_rehearsal() {
                continue;
            }
            let file = self.library("ISPPROF")?.place(Some(&member(id)))?;
            let _lock = DataSet::at(file.path.clone()).wait_for_lock()?;
            let mut pool = self.read_profile(id)?;
            for (name, value) in profile.changes.clone() {
                change(&mut pool, &name, value);
            }
            let mut table = Table::new(Vec::new(), Vec::new());
            table.insert(0, Row { values: Box::default(), extensions: pool.into_iter().collect() });
            table.save(&file.path, self.machine.charset())?;
            take(&mut profile.changes);
        }
        Ok(())
    }
}
