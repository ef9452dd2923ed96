//! The table of mounted file systems.

use std::fs;
use std::path::{Path, PathBuf};

pub struct Mount {
    pub id: u64,
    pub parent_id: u64,
    pub device: u64,
    pub folder: PathBuf,
    pub is_read_only: bool,
    /// Such as `ext4`.
    pub kind: Vec<u8>,
    /// What is mounted, such as `/dev/sda1`.
    pub name: Vec<u8>,
    pub options: Vec<u8>,
}

/// In the order in which they were mounted.
pub fn all() -> Vec<Mount> {
    let table = fs::read("/proc/self/mountinfo").unwrap_or_default();
    table.split(|&byte| byte == b'\n').filter_map(Mount::parse).collect()
}

/// The one that holds a file.
pub fn holding(path: &Path) -> Option<Mount> {
    let path = path.canonicalize().ok()?;
    let above = all().into_iter().filter(|mount| path.starts_with(&mount.folder));
    above.max_by_key(|mount| mount.folder.as_os_str().len())
}

impl Mount {
    fn parse(line: &[u8]) -> Option<Self> {
        let fields: Vec<_> = line.split(|&byte| byte == b' ').collect();
        let dash = fields.iter().position(|&field| field == b"-")?;
        let ([id, parent, device, _, folder, access, ..], [_, kind, name, options, ..]) =
            fields.split_at(dash)
        else {
            return None;
        };
        let number = |digits: &[u8]| std::str::from_utf8(digits).ok()?.parse::<u32>().ok();
        let colon = device.iter().position(|&byte| byte == b':')?;
        Some(Self {
            id: number(id)?.into(),
            parent_id: number(parent)?.into(),
            device: rustix::fs::makedev(number(&device[..colon])?, number(&device[colon + 1..])?),
            folder: rexx_system::path(&unescaped(folder)).to_owned(),
            is_read_only: access.starts_with(b"ro"),
            kind: kind.to_vec(),
            name: unescaped(name),
            options: unescaped(options),
        })
    }
}

/// The kernel writes a blank as `\040`.
fn unescaped(field: &[u8]) -> Vec<u8> {
    let mut pieces = field.split(|&byte| byte == b'\\');
    let mut bytes = pieces.next().unwrap_or_default().to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at(piece.len().min(3));
        bytes.extend(u8::from_str_radix(&String::from_utf8_lossy(digits), 8));
        bytes.extend(rest);
    }
    bytes
}
