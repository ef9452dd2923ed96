//! Compiles the runtime's one file of C.

fn main() {
    const SOURCE: &str = "src/boundary/landing.c";
    println!("cargo::rerun-if-changed={SOURCE}");
    // The fortified `longjmp` takes a jump to another stack for a mistake.
    cc::Build::new().file(SOURCE).flag("-U_FORTIFY_SOURCE").compile("landing");
}
