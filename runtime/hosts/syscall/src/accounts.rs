//! The commands on users and groups. One that finds no account gives RETVAL 0, not -1.

use rexx_builtins::host;
use rexx_system::accounts::{Account, Database};
use rexx_value::Value;

use crate::errors::Returned;
use crate::files;
use crate::kernel::{self, Identity};
use crate::parameters::{Parameters, done, whole};

/// A group's members follow its count of them.
fn give(
    call: &mut Parameters,
    stem: usize,
    database: Database,
    account: Option<Account>,
) -> Returned {
    call.stem(stem)?;
    let Some(account) = account else { return Ok(Value::ZERO) };
    let count = account.members().count().to_string();
    let texts: Vec<&[u8]> = match database {
        Database::Users => [0, 2, 3, 5, 6].map(|index| account.field(index)).into(),
        Database::Groups => [account.name(), account.field(2), count.as_bytes()]
            .into_iter()
            .chain(account.members())
            .collect(),
    };
    let fields = texts.into_iter().map(|text| call.string(text)).collect::<Returned<Vec<_>>>()?;
    call.give_all(stem, fields).map(|_| Value::ONE)
}

/// z/OS spells names in upper case, so one that is not found is tried in lower case.
fn named(call: &Parameters, database: Database) -> Option<Account> {
    let name = call.text(0);
    let name = name.trim_ascii();
    let local = |name: &[u8]| database.all().into_iter().find(|it| it.name() == name);
    (local(name).or_else(|| local(&name.to_ascii_lowercase()))).or_else(|| database.by_name(name))
}

pub fn by_name(call: &mut Parameters, database: Database) -> Returned {
    give(call, 1, database, named(call, database))
}

pub fn by_number(call: &mut Parameters, database: Database) -> Returned {
    give(call, 1, database, database.by_number(call.number(0)?))
}

pub fn next(call: &mut Parameters, database: Database) -> Returned {
    let listed = &call.host.accounts_listed[database as usize];
    let account = database.all().into_iter().nth(listed.get());
    listed.set(if account.is_some() { listed.get() + 1 } else { 0 });
    give(call, 0, database, account)
}

pub fn rewind(call: &mut Parameters, database: Database) -> Returned {
    call.host.accounts_listed[database as usize].set(0);
    Ok(Value::ZERO)
}

pub fn getgroups(call: &mut Parameters) -> Returned {
    let groups = rustix::process::getgroups()?;
    call.give_all(0, groups.iter().map(|group| whole(group.as_raw())))?;
    Ok(groups.len().into())
}

pub fn getgroupsbyname(call: &mut Parameters) -> Returned {
    let user = named(call, Database::Users).ok_or(rustix::io::Errno::INVAL)?;
    let mut groups = vec![Value::new(user.field(3))];
    for group in Database::Groups.all() {
        if group.members().any(|name| name == user.name()) && group.field(2) != user.field(3) {
            groups.push(Value::new(group.field(2)));
        }
    }
    let count = groups.len();
    call.give_all(1, groups).map(|_| count.into())
}

pub fn getlogin(call: &mut Parameters) -> Returned {
    done(call.give_text(0, &host::user_name()))
}

/// Sets the real and the effective number, of which -1 stays as it is.
pub fn set_both(call: &Parameters, identity: fn(u32, u32) -> Identity) -> Returned {
    let number = |index| files::owner(call, index).map(|it| it.unwrap_or(u32::MAX));
    done(kernel::assume(identity(number(0)?, number(1)?)))
}
