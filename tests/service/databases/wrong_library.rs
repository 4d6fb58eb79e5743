//! Tests of commands that are pointed at another database than the intended one.

use tempfile::TempDir;

use crate::installation::{Deployment, Installation, in_both_deployments};

in_both_deployments!(every_command_says_which_database_it_used, an_empty_database_stays_empty);

const NEVER_CREATING: [&[&str]; 7] = [
    &["export"],
    &["user", "list"],
    &["user", "password", "ada", "--password-stdin"],
    &["token", "create", "ada"],
    &["token", "list", "ada"],
    &["token", "revoke", "ada", "1"],
    &["user", "remove", "ada", "--yes"],
];

async fn every_command_says_which_database_it_used(deployment: Deployment) {
    let installation = Installation::new(deployment).await;
    let url = installation.database.url.clone();
    let name = url.strip_prefix("sqlite://").or(url.rsplit('/').next()).unwrap();
    let check = |arguments: &[&str], input, opening| {
        let output = installation.run(arguments, input);
        let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        assert!(output.status.success() && stderr.starts_with(opening), "{arguments:?}: {stderr}");
        assert!(stderr.contains(name) && !stdout.contains(name), "{arguments:?}: {stdout} {stderr}");
    };

    check(&["user", "add", "ada", "--password-stdin"], "correct horse\n", "Created a new database at");
    check(&["import", "-"], "https://a.example/", "Using the database at");
    for arguments in NEVER_CREATING {
        check(arguments, "battery staple\n", "Using the database at");
    }
    if deployment == Deployment::Single {
        check(&["backup", &format!("{name}.copy")], "", "Copied the database at");
    }
}

async fn an_empty_database_stays_empty(deployment: Deployment) {
    let installation = Installation::new(deployment).await;
    let tables = match installation.database.url.strip_prefix("sqlite://") {
        Some(file) => std::fs::write(file, "").map(|()| "SELECT count(*) FROM sqlite_schema").unwrap(),
        None => "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'",
    };
    for arguments in NEVER_CREATING {
        installation.fail(arguments, "there is no gistmark database at");
    }
    assert_eq!(installation.database.count(tables).await, 0);
}

#[tokio::test]
async fn a_mistyped_data_folder_is_named_and_not_created() {
    let home = TempDir::new().unwrap();
    let folder = home.path().join("gistmrak").display().to_string();
    let installation = Installation::new(Deployment::Single).await.with("DATABASE_URL", "");
    let installation = installation.with("GISTMARK_DATA_DIR", &folder);

    for arguments in NEVER_CREATING {
        installation.fail(arguments, &format!("cannot open the database at {folder}"));
    }

    assert_eq!(home.path().read_dir().unwrap().count(), 0);
}
