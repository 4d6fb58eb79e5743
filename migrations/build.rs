//! Rebuilds the crate when a migration is added, which Cargo would not notice.

fn main() {
    println!("cargo::rerun-if-changed=postgres");
    println!("cargo::rerun-if-changed=sqlite");
}
