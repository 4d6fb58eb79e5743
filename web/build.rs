//! Rebuilds the crate when a file is added to one of the embedded folders, which Cargo would not notice.

fn main() {
    for folder in ["css", "icons", "js"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
