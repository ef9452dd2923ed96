//! Writes the man pages and the shell completions under a `share` folder, for `scripts/package`.

#[allow(dead_code, unused_imports, reason = "only the description of the commands is needed")]
#[path = "../src/cli/mod.rs"]
mod cli;

use std::path::PathBuf;
use std::{env, fs, io};

use clap::CommandFactory;
use clap_complete::Shell;

fn main() -> io::Result<()> {
    let share = env::args_os().nth(1).ok_or_else(|| io::Error::other("name the share folder"))?;
    let folder = |name| {
        let folder = PathBuf::from(&share).join(name);
        fs::create_dir_all(&folder).map(|()| folder)
    };
    clap_mangen::generate_to(cli::Command::command(), folder("man/man1")?)?;
    for (shell, place, file) in [
        (Shell::Bash, "bash-completion/completions", "rexx-aot"),
        (Shell::Fish, "fish/vendor_completions.d", "rexx-aot.fish"),
        (Shell::Zsh, "zsh/vendor-completions", "_rexx-aot"),
    ] {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut cli::Command::command(), "rexx-aot", &mut script);
        fs::write(folder(place)?.join(file), script)?;
    }
    Ok(())
}
