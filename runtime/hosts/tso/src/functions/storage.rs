//! STORAGE, over a small picture of the control blocks of z/OS. It never reaches real memory.
//!
//! Only the fields that have a meaning here exist, so a walk to any other ends in the null string.

use std::cell::RefCell;
use std::collections::BTreeMap;

use rexx_builtins::Call;
use rexx_host_common::{site, upper};
use rexx_language::Charset;
use rexx_machine::{Flow, Machine};
use rexx_value::Value;

use super::system::of_system;
use crate::Tso;

const PSA: u32 = 0;
const CVT: u32 = 0xFD_1000;
const ECVT: u32 = 0xFD_2000;
const SMCA: u32 = 0xFD_3000;
const TCB_WORDS: u32 = 0xFD_4000;
const ASCB: u32 = 0xFB_1000;
const ASSB: u32 = 0xFB_2000;
const JSAB: u32 = 0xFB_3000;
const ASXB: u32 = 0x7F_1000;
const ACEE: u32 = 0x7F_2000;
const TCB: u32 = 0x7F_3000;
const TIOT: u32 = 0x7F_4000;
const JSCB: u32 = 0x7F_5000;
const PSCB: u32 = 0x7F_6000;
const SSIB: u32 = 0x7F_7000;
const USER_NAME: u32 = 0x7F_8000;

/// CVTUSER and TCBUSER, the words that are left to a site. Nothing else can be changed.
const WRITABLE: [u32; 2] = [CVT + 204, TCB + 168];

/// Bytes as strings have them, by address.
pub struct Image(BTreeMap<u64, u8>);

impl Image {
    fn new(charset: Charset) -> Self {
        let (user, job) = (site::user_id(), site::job_name());
        let system = |name| of_system(name).unwrap_or_default();
        let level = system("SYSOPSYS");
        let level: Vec<_> = level.split([' ', '.']).chain([""; 5]).collect();
        let pointers = [
            (PSA + 0x10, CVT),
            (PSA + 0x4C, CVT),
            (PSA + 0x21C, TCB),
            (PSA + 0x224, ASCB),
            (CVT, TCB_WORDS),
            (CVT + 140, ECVT),
            (CVT + 196, SMCA),
            (TCB_WORDS, TCB),
            (TCB_WORDS + 4, TCB),
            (TCB_WORDS + 8, ASCB),
            (TCB_WORDS + 12, ASCB),
            (ASCB + 108, ASXB),
            (ASCB + 172, TIOT),
            (ASCB + 176, TIOT),
            (ASCB + 336, ASSB),
            (ASSB + 168, JSAB),
            (ASXB + 200, ACEE),
            (ACEE + 100, USER_NAME),
            (TCB + 12, TIOT),
            (TCB + 124, TCB),
            (TCB + 180, JSCB),
            (JSCB + 264, PSCB),
            (JSCB + 316, SSIB),
            (JSCB + 348, JSCB),
            (WRITABLE[0], 0),
            (WRITABLE[1], 0),
        ];
        let texts = [
            (CVT - 40, 8, &system("SYSMVS")[..]),
            (CVT - 32, 8, level[4]),
            (CVT + 340, 8, &system("SYSNAME")),
            (ECVT + 8, 8, &system("SYSPLEX")),
            (ECVT + 496, 16, level[0]),
            (ECVT + 512, 2, level[1]),
            (ECVT + 514, 2, level[2]),
            (ECVT + 516, 2, level[3]),
            (SMCA + 16, 4, &system("SYSSMFID")),
            (ASCB, 4, "ASCB"),
            (ASSB, 4, "ASSB"),
            (JSAB, 4, "JSAB"),
            (JSAB + 20, 8, &site::job_id()),
            (JSAB + 28, 8, &job),
            (JSAB + 44, 8, &user),
            (ASXB, 4, "ASXB"),
            (ASXB + 192, 8, &user),
            (ACEE, 4, "ACEE"),
            (ACEE + 21, 8, &user),
            (USER_NAME + 1, 20, &user),
            (TIOT, 8, &job),
            (TIOT + 8, 8, "REXX"),
            (TIOT + 16, 8, ""),
            (JSCB + 360, 8, "IKJEFT01"),
            (PSCB, 7, &user),
            (SSIB + 12, 8, &site::job_id()),
        ];
        let lengths =
            [(ACEE + 20, user.len()), (PSCB + 7, user.len().min(7)), (USER_NAME, user.len() + 1)];

        let mut image = Self(BTreeMap::new());
        for (address, target) in pointers {
            image.put(address.into(), &charset.from_codes(&target.to_be_bytes()));
        }
        for (address, width, text) in texts {
            image.put(address.into(), &format!("{text:width$}").as_bytes()[..width]);
        }
        for (address, length) in lengths {
            image.put(address.into(), &[charset.byte(length as u8)]);
        }
        image
    }

    fn put(&mut self, address: u64, bytes: &[u8]) {
        self.0.extend((address..).zip(bytes.iter().copied()));
    }

    fn get(&self, address: u64, length: usize) -> Option<Vec<u8>> {
        (0..length as u64).map(|at| self.0.get(&address.checked_add(at)?).copied()).collect()
    }
}

/// Up to 8 digits are a 31-bit address. More, or an underscore before the last 8, are 64 bits.
fn address(text: &str) -> Option<u64> {
    let digits = match text.split_once('_') {
        Some((high, low)) if high.len() <= 8 && low.len() == 8 => format!("{high:0>8}{low}"),
        _ => text.to_owned(),
    };
    let is_valid = digits.len() <= 16 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let address = u64::from_str_radix(&digits, 16).ok().filter(|_| is_valid)?;
    Some(if digits.len() <= 8 { address & 0x7FFF_FFFF } else { address })
}

pub fn is_served(text: &[u8]) -> bool {
    address(&upper(text)).is_some_and(|at| Image::new(Charset::Native).get(at, 1).is_some())
}

pub fn storage(tso: &Tso, machine: &mut Machine, call: &Call) -> Flow<Value> {
    // A walk that has met the null string goes on with it, and must get the same again.
    let text = upper(&call.text(0));
    if text.is_empty() {
        return Ok(Value::EMPTY);
    }
    let address = address(&text).ok_or_else(|| call.invalid(25, 0, "a hexadecimal address"))?;
    let mut image =
        tso.storage.get_or_init(|| RefCell::new(Image::new(machine.charset()))).borrow_mut();
    let Some(old) = image.get(address, call.optional_count(1)?.unwrap_or(1)) else {
        return Ok(Value::EMPTY);
    };
    let data = call.text(2);
    let fits = |word: u32| {
        address.checked_sub(word.into()).is_some_and(|at| at < 4 && data.len() as u64 <= 4 - at)
    };
    if !data.is_empty() && !WRITABLE.into_iter().any(fits) {
        return Ok(Value::EMPTY);
    }
    if !data.is_empty() {
        image.put(address, &data);
    }
    Ok(Value::new(&old))
}
