//! Tests with SQLite files that gistmark may not write to.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};

use gistmark_testkit::{Process, is_root};
use serde_json::json;
use tempfile::TempDir;

use crate::installation::binary;

const NOBODY: u32 = 65534;

/// A folder with the binary and a library of one bookmark. Root may write to any file, so root runs it as `nobody`.
struct Home {
    path: PathBuf,
    _folder: TempDir,
}

impl Home {
    async fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let path = folder.path().canonicalize().unwrap();
        set_mode(&path, 0o777);
        // The build's folder may be closed to other users. If this process wrote the copy, a child that another test
        // starts meanwhile would hold it open, and it could not be run.
        if fs::hard_link(binary(), path.join("gistmark")).is_err() {
            assert!(
                std::process::Command::new("cp").arg(binary()).arg(path.join("gistmark")).status().unwrap().success()
            );
        }
        let home = Self { path, _folder: folder };
        let mut server = home.spawn("serve");
        server.client().await.keep(json!({ "url": "https://a.example/" })).await;
        // This leaves the write-ahead log and its index behind.
        server.kill();
        home
    }

    fn spawn(&self, argument: &str) -> Process {
        let mut command = Process::command(self.path.join("gistmark").to_str().unwrap());
        if is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        Process::spawn(command.arg(argument).current_dir(&self.path).env("GISTMARK_DATA_DIR", self.path.join("data")))
    }
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

#[tokio::test]
async fn the_start_stops_and_names_the_file_or_the_folder() {
    let home = Home::new().await;
    for name in ["data/gistmark.db", "data/gistmark.db-wal", "data/gistmark.db-shm", "data"] {
        let path = home.path.join(name);
        set_mode(&path, 0o500);
        let mut server = home.spawn("serve");
        let status = server.exit().await;
        set_mode(&path, 0o700);

        let (output, cause) = (server.output(), format!("{}: Permission denied", path.display()));
        assert!(!status.success() && output.contains("cannot write to") && output.contains(&cause), "{output}");
    }
    let server = home.spawn("serve");
    assert_eq!(server.client().await.list("/bookmarks").await.len(), 1);
}

#[tokio::test]
async fn a_read_only_file_can_be_exported() {
    let home = Home::new().await;
    set_mode(&home.path.join("data/gistmark.db"), 0o444);

    let mut export = home.spawn("export");

    assert!(export.exit().await.success() && export.output().contains("https://a.example/"));
}
