//! Users and groups. The C library's functions load shared libraries even into a static program,
//! so the files are read here, and `getent` is asked about an account that they lack.

use std::fs;
use std::process::Command;

use crate::{os, shell};

#[derive(Clone, Copy)]
pub enum Database {
    Users,
    Groups,
}

/// The fields of a line of `/etc/passwd` or `/etc/group`.
#[derive(Clone)]
pub struct Account(Vec<Vec<u8>>);

impl Account {
    pub fn name(&self) -> &[u8] {
        self.field(0)
    }

    pub fn number(&self) -> Option<u32> {
        std::str::from_utf8(self.field(2)).ok()?.parse().ok()
    }

    pub fn field(&self, index: usize) -> &[u8] {
        self.0.get(index).map_or(&[], Vec::as_slice)
    }

    /// The users that a group lists.
    pub fn members(&self) -> impl Iterator<Item = &[u8]> {
        self.field(3).split(|&byte| byte == b',').filter(|name| !name.is_empty())
    }
}

fn parse(text: &[u8]) -> Vec<Account> {
    let fields = |line: &[u8]| line.split(|&byte| byte == b':').map(<[u8]>::to_vec).collect();
    let accounts = text.split(|&byte| byte == b'\n').map(|line| Account(fields(line)));
    accounts.filter(|account| account.number().is_some()).collect()
}

impl Database {
    fn name(self) -> &'static str {
        match self {
            Self::Users => "passwd",
            Self::Groups => "group",
        }
    }

    /// Those in the local file.
    pub fn all(self) -> Vec<Account> {
        parse(&fs::read(format!("/etc/{}", self.name())).unwrap_or_default())
    }

    pub fn by_name(self, name: &[u8]) -> Option<Account> {
        self.find(name, |account| account.name() == name)
    }

    pub fn by_number(self, number: u32) -> Option<Account> {
        self.find(number.to_string().as_bytes(), |account| account.number() == Some(number))
    }

    fn find(self, key: &[u8], is_it: impl Fn(&Account) -> bool) -> Option<Account> {
        self.all().into_iter().find(&is_it).or_else(|| {
            let mut getent = Command::new("/usr/bin/getent");
            getent.args(["--", self.name()]).arg(os::path(key));
            parse(&shell::finish(getent, Some(b""), true, true).ok()?.output)
                .into_iter()
                .find(is_it)
        })
    }
}
