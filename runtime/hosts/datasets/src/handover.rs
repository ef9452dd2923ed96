//! What a process needs to go on with the DDs of its parent: a job hands this to each step.

use std::os::fd::OwnedFd;

use serde::{Deserialize, Serialize};

use crate::generations::GenerationTable;
use crate::lock::{self, LentLocks};
use crate::{Allocation, Allocations, Attributes, DataSet, Part, Result, Status};

#[derive(Serialize, Deserialize)]
pub struct Handover {
    dds: Vec<(String, Vec<Part>, Status, Attributes)>,
    guests: Vec<DataSet>,
    generation_table: GenerationTable,
    locks: Vec<LentLocks>,
}

impl Allocations {
    /// The descriptors must stay open until the child has started.
    pub fn hand_over(&self) -> Result<(Handover, Vec<OwnedFd>)> {
        let (locks, descriptors) = lock::lend()?.into_iter().unzip();
        let describe =
            |it: &Allocation| (it.dd.clone(), it.parts.clone(), it.status, it.attributes.clone());
        let handover = Handover {
            dds: self.list.iter().map(describe).collect(),
            guests: self.catalogue.guests.clone(),
            generation_table: self.catalogue.generation_table.borrow().clone(),
            locks,
        };
        Ok((handover, descriptors))
    }

    /// The DDs take the place of all that there are. They remain the parent's to dispose of.
    pub fn take_over(&mut self, Handover { dds, guests, generation_table, locks }: Handover) {
        self.list.clear();
        for (dd, parts, status, attributes) in dds {
            self.bind(dd, parts, status, attributes);
        }
        guests.iter().for_each(|guest| guest.note_new(true));
        self.catalogue.guests = guests;
        self.catalogue.generation_table.replace(generation_table);
        locks.into_iter().for_each(lock::adopt);
    }
}
