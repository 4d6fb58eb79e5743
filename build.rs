//! Links the binary with packed relocations if glibc supports them, which saves 2 MB of memory in every process.

use std::env::var;
use std::process::Command;

const MIN_GLIBC_FOR_PACKED_RELOCATIONS: (u32, u32) = (2, 36);

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // This machine's glibc says nothing about a cross-compilation target, and Lambda's is too old.
    let is_for_this_system = var("HOST") == var("TARGET") && var("CARGO_FEATURE_LAMBDA").is_err();
    if is_for_this_system && glibc_version() >= Some(MIN_GLIBC_FOR_PACKED_RELOCATIONS) {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
}

fn glibc_version() -> Option<(u32, u32)> {
    let output = String::from_utf8(Command::new("getconf").arg("GNU_LIBC_VERSION").output().ok()?.stdout).ok()?;
    let mut numbers = output.strip_prefix("glibc ")?.trim().split('.').map(str::parse);
    Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
}
