//! Builds and prelinks the runtime that the compiler carries inside itself.
//!
//! It takes a Cargo run of its own, because programs need other settings than the compiler does. A
//! release build carries the `runtime` profile, and a debug build the quicker `runtime-dev`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use rexx_link::ARCHIVE;
use rexx_link::prelink::{SYSROOT, Variant};

/// Set this to give a debug build the optimised runtime, to measure a change to the runtime.
const OPTIMISE: &str = "REXX_OPTIMISE_RUNTIME";

/// Settings for the compiler's build, such as lints or coverage, that must not reach programs.
const OUTER_SETTINGS: [&str; 5] = [
    "RUSTC_WORKSPACE_WRAPPER",
    "CLIPPY_ARGS",
    "CARGO_ENCODED_RUSTFLAGS",
    "RUSTFLAGS",
    "CARGO_INCREMENTAL",
];

fn from_cargo(name: &str) -> PathBuf {
    env::var_os(name).unwrap_or_else(|| panic!("Cargo sets {name}")).into()
}

fn main() {
    let workspace = from_cargo("CARGO_MANIFEST_DIR").join("../..");
    for input in ["runtime", "Cargo.toml", "Cargo.lock"] {
        println!("cargo::rerun-if-changed={}", workspace.join(input).display());
    }
    // Under the same condition the compiler leaves the archive out.
    if cfg!(clippy) {
        return;
    }

    let (out, target) = (from_cargo("OUT_DIR"), from_cargo("TARGET"));
    // OUT_DIR is PROFILE/build/PACKAGE-HASH/out, and the work should outlive a change of hash.
    let folder = out.ancestors().nth(3).unwrap_or(&out).join("runtime-archive");
    println!("cargo::rerun-if-env-changed={OPTIMISE}");
    let is_quick = from_cargo("PROFILE").ends_with("debug") && env::var_os(OPTIMISE).is_none();
    let profile = if is_quick { "runtime-dev" } else { "runtime" };
    build_runtime(&workspace, profile, &target, &folder);
    let built = folder.join(target).join(profile).join(ARCHIVE);
    fs::copy(built, out.join(ARCHIVE)).expect("the runtime archive was built");

    let files = prelink(&out).into_iter().chain([ARCHIVE.to_owned()]);
    let entry = |name| format!("({name:?}, include_bytes!({:?})),", out.join(&name));
    let table = format!("[{}]", String::from_iter(files.map(entry)));
    fs::write(out.join("runtime.rs"), table).expect("OUT_DIR is writable");
    // With its own copy of the unwinder, the compiler needs no library but the C library.
    println!("cargo::rustc-link-lib=static:-bundle,+whole-archive=gcc_eh");
}

/// Gives the names of the files. A variant that cannot be made, as where the C library is not
/// installed for static linking, is left to the user's C compiler.
fn prelink(out: &Path) -> Vec<String> {
    println!("cargo::rerun-if-env-changed={SYSROOT}");
    let linker = env::var("RUSTC_LINKER").unwrap_or("cc".to_owned());
    let made = Variant::all().filter(|variant| {
        let Err(error) = variant.link(&linker, &out.join(ARCHIVE), out) else { return true };
        let (name, error) = (variant.file_name(), error.to_string().replace('\n', " "));
        assert!(variant.is_static, "cannot prelink {name}: {error}");
        println!("cargo::warning=cannot prelink {name}, so --static will need cc: {error}");
        false
    });
    made.map(Variant::file_name).collect()
}

fn build_runtime(workspace: &Path, profile: &str, target: &Path, folder: &Path) {
    let mut cargo = Command::new(from_cargo("CARGO"));
    cargo.current_dir(workspace);
    cargo.args(["build", "--locked", "--profile", profile, "--package", "rexx-runtime"]);
    cargo.arg("--target").arg(target).arg("--target-dir").arg(folder);
    // The outer run holds the lock on its own folder for intermediate files.
    cargo.env("CARGO_BUILD_BUILD_DIR", folder);
    for setting in OUTER_SETTINGS {
        cargo.env_remove(setting);
    }
    let status = cargo.status().expect("Cargo can be run");
    assert!(status.success(), "the runtime archive did not build");
}
