//! The files of gistmark's web UI, embedded. They are a crate so that `cargo package` can include them.

use include_dir::{Dir, include_dir};

static FOLDERS: [(&str, Dir); 3] = [
    ("css", include_dir!("$CARGO_MANIFEST_DIR/css")),
    ("icons", include_dir!("$CARGO_MANIFEST_DIR/icons")),
    ("js", include_dir!("$CARGO_MANIFEST_DIR/js")),
];

/// These are listed by name, because this folder also holds files that must not be served.
static TOP_LEVEL_FILES: [(&str, &[u8]); 6] = [
    ("index.html", include_bytes!("index.html")),
    ("login.html", include_bytes!("login.html")),
    ("manifest.webmanifest", include_bytes!("manifest.webmanifest")),
    ("save.html", include_bytes!("save.html")),
    ("settings.html", include_bytes!("settings.html")),
    ("shared.html", include_bytes!("shared.html")),
];

/// Returns the file at a path such as `index.html` or `js/theme.js`.
pub fn file(path: &str) -> Option<&'static [u8]> {
    let Some((folder, rest)) = path.split_once('/') else {
        return TOP_LEVEL_FILES.iter().find(|(name, _)| *name == path).map(|(_, bytes)| *bytes);
    };
    let (_, folder) = FOLDERS.iter().find(|(name, _)| *name == folder)?;
    Some(folder.get_file(rest)?.contents())
}

/// Returns the first segment of every path that [`file()`] knows.
pub fn top_level_names<'a>() -> impl Iterator<Item = &'a str> {
    FOLDERS.iter().map(|(name, _)| *name).chain(TOP_LEVEL_FILES.iter().map(|(name, _)| *name))
}
