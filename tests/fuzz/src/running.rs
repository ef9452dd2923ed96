//! The targets that give the input to an exec, in a new machine and an empty folder.

use std::fs;

use rexx_abi::{EntryPoint, ExecImage, Image, Slot};
use rexx_machine::{Invocation, MachineBox};
use rexx_value::Value;
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::Input;

const DRIVER: &str = "driver.rexx";
/// Far less than a thread has, so that endless recursion is error 11.
const STACK: usize = 1 << 20;

pub fn run(source: &str, target: &str, input: Input) {
    let _folder = enter_new_folder(source);
    run_driver(target, input);
}

/// The exec stores files, the input damages one of them, and the exec reads them again.
/// The input's first bytes say which file, where, and how much of it the rest replaces.
pub fn damage(source: &str, input: Input) {
    let [which, place, length, patch @ ..] = input.bytes else { return };
    let folder = enter_new_folder(source);
    run_driver("write", input);
    let entries = WalkDir::new(&folder).sort_by_file_name().into_iter().flatten();
    let files: Vec<_> = entries
        .filter(|entry| entry.file_type().is_file() && entry.file_name() != DRIVER)
        .collect();
    let file = files[usize::from(*which) % files.len()].path();
    let mut bytes = fs::read(file).expect("it has just been written");
    let start = usize::from(*place) % (bytes.len() + 1);
    bytes.splice(start..bytes.len().min(start + usize::from(*length)), patch.iter().copied());
    fs::write(file, bytes).expect("the folder is writable");
    run_driver("read", input);
}

/// As a file, the exec can be its own edit macro.
fn enter_new_folder(source: &str) -> TempDir {
    let folder = crate::enter_new_folder();
    fs::write(DRIVER, source).expect("the folder is writable");
    folder
}

fn run_driver(task: &str, input: Input) {
    let mut machine = machine_without_code(input);
    rexx_host_registry::install(&mut machine);
    machine.begin((&raw const input).addr() - STACK);
    let exec = machine.load_exec(b"DRIVER", std::path::PathBuf::from(DRIVER)).expect("it is text");
    let arguments = [task.into(), Value::new(input.bytes)].map(Some);
    // Some commands end the exec, as they should.
    let _ = machine.run_program(&exec, Invocation::Subroutine, None, &arguments);
}

#[allow(unsafe_code)]
fn machine_without_code(Input { dialect, charset, .. }: Input) -> MachineBox {
    let main = ExecImage {
        presets: [false; 3],
        // It has no code, so it needs a name that no command can give.
        name: b"no exec",
        path: b"",
        source: b"",
        start: EntryPoint { function: 0, entry: 0 },
        labels: Vec::new(),
        resumptions: Vec::new(),
        sites: Vec::new(),
        origins: Vec::new(),
        notices: b"",
    };
    let image = Image {
        separate_arguments: false,
        dialect: dialect as u8,
        charset: charset.number(),
        names: Slot::SPECIAL_NAMES.map(str::as_bytes).into(),
        execs: vec![main],
        ..Image::default()
    };
    // SAFETY: the image has no functions.
    unsafe { MachineBox::new(image, &[]) }
}
