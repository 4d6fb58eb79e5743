//! Downloads a model from Hugging Face. These are the only HTTP requests that the api makes.

use std::path::{Path, PathBuf};
use std::time::Duration;

use gistmark_embedder::{MODEL_FILES, SETTINGS_FILES, TOKENIZER_FILE};
use reqwest::{Client, Response, StatusCode};
use tokio::fs;
use tokio::io::AsyncWriteExt;

use super::MeaningConfig;
use super::state::Progress;
use crate::time::DAY;

const HUGGING_FACE: &str = "https://huggingface.co";
const CONNECT_TIMEOUT: Duration = Duration::from_secs(15);
/// The longest silence during a download. The whole of it may take any time.
const READ_TIMEOUT: Duration = Duration::from_secs(60);
const MAX_MODEL_MIB: u64 = 2048;
const MAX_OTHER_FILE_MIB: u64 = 64;
const PARTIAL_PREFIX: &str = ".partial-";

#[derive(Debug, thiserror::Error)]
pub(super) enum Error {
    #[error("there is no data folder to keep it in; set GISTMARK_DATA_DIR")]
    NoFolder,
    #[error("the data folder cannot be written: {0}")]
    Disk(#[from] std::io::Error),
    #[error("the connection to the model hub failed: {0}")]
    Connection(String),
    #[error("the model hub answered {0}")]
    Status(StatusCode),
    #[error("the model hub answered {0}; check the name, and that the model is public")]
    Refused(StatusCode),
    #[error("the model hub has no {0} under that name")]
    Missing(&'static str),
    #[error("its {0} is larger than {1} MiB")]
    TooLarge(&'static str, u64),
}

impl From<reqwest::Error> for Error {
    /// Keeps the innermost cause. The outer ones say little, and hold the URL, which may have a password.
    fn from(error: reqwest::Error) -> Self {
        let error = error.without_url();
        let causes = std::iter::successors(Some(&error as &dyn std::error::Error), |error| error.source());
        Self::Connection(causes.last().map(ToString::to_string).unwrap_or_default())
    }
}

/// Returns the model's folder, after downloading it unless it is there. The folder appears only once it is complete.
pub(super) async fn ensure(config: &MeaningConfig, name: &str, report: impl Fn(Progress)) -> Result<PathBuf, Error> {
    let models = config.models_folder.as_ref().ok_or(Error::NoFolder)?;
    let folder = models.join(name.replace('/', "--"));
    if folder.is_dir() {
        return Ok(folder);
    }
    report(Progress::default());
    fs::create_dir_all(models).await?;
    let _ = remove_abandoned(models).await;
    let partial = tempfile::Builder::new().prefix(PARTIAL_PREFIX).tempdir_in(models)?;
    let hub = config.hub.as_ref().map_or(HUGGING_FACE, |hub| hub.as_str().trim_end_matches('/'));
    let client = Client::builder().connect_timeout(CONNECT_TIMEOUT).read_timeout(READ_TIMEOUT);
    let download = Download {
        client: client.user_agent(concat!("gistmark/", env!("CARGO_PKG_VERSION"))).build()?,
        base: format!("{hub}/{name}/resolve/main"),
        folder: partial.path(),
    };
    download.all_files(report).await?;
    match fs::rename(partial.path(), &folder).await {
        // Another process that shares the data folder may have finished first.
        Err(error) if !folder.is_dir() => Err(error.into()),
        _ => Ok(folder),
    }
}

/// Removes what killed processes left. A recent folder may be another process's download.
async fn remove_abandoned(models: &Path) -> std::io::Result<()> {
    let mut entries = fs::read_dir(models).await?;
    while let Some(entry) = entries.next_entry().await? {
        let is_old = entry.metadata().await?.modified()?.elapsed().is_ok_and(|age| age > DAY);
        if is_old && entry.file_name().to_string_lossy().starts_with(PARTIAL_PREFIX) {
            fs::remove_dir_all(entry.path()).await?;
        }
    }
    Ok(())
}

struct Download<'a> {
    client: Client,
    base: String,
    folder: &'a Path,
}

impl Download<'_> {
    /// Progress is reported only for the ONNX file, which is nearly all of a model.
    async fn all_files(&self, report: impl Fn(Progress)) -> Result<(), Error> {
        if !self.file(TOKENIZER_FILE, MAX_OTHER_FILE_MIB, drop).await? {
            return Err(Error::Missing("model with a tokenizer.json"));
        }
        for file in SETTINGS_FILES {
            self.file(file, MAX_OTHER_FILE_MIB, drop).await?;
        }
        for file in MODEL_FILES {
            if self.file(file, MAX_MODEL_MIB, &report).await? {
                return Ok(());
            }
        }
        Err(Error::Missing("ONNX file, such as onnx/model.onnx,"))
    }

    /// Returns false if the model has no such file.
    async fn file(&self, file: &'static str, max_mib: u64, report: impl Fn(Progress)) -> Result<bool, Error> {
        let Some(mut response) = self.request(file).await? else { return Ok(false) };
        let path = self.folder.join(file);
        fs::create_dir_all(path.parent().unwrap_or(self.folder)).await?;
        let mut out = fs::File::create(path).await?;
        let mut progress = Progress { downloaded: 0, total: response.content_length() };
        loop {
            if progress.downloaded.max(progress.total.unwrap_or(0)) > max_mib << 20 {
                return Err(Error::TooLarge(file, max_mib));
            }
            report(progress);
            let Some(chunk) = response.chunk().await? else { break };
            out.write_all(&chunk).await?;
            progress.downloaded += chunk.len() as u64;
        }
        out.flush().await?;
        out.sync_all().await?;
        Ok(true)
    }

    async fn request(&self, file: &str) -> Result<Option<Response>, Error> {
        let response = self.client.get(format!("{}/{file}", self.base)).send().await?;
        match response.status() {
            StatusCode::OK => Ok(Some(response)),
            StatusCode::NOT_FOUND => Ok(None),
            // Hugging Face answers 401 for a name that does not exist.
            status @ (StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN) => Err(Error::Refused(status)),
            status => Err(Error::Status(status)),
        }
    }
}
