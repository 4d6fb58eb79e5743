//! The operator's settings for search by meaning.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use url::Url;

const DEFAULT_MODEL: &str = "Xenova/all-MiniLM-L6-v2";
const MAX_NAME_PART_CHARS: usize = 96;

#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct MeaningConfig {
    pub switch: MeaningSwitch,
    /// Where downloaded models are kept. Without it, none can be downloaded.
    pub models_folder: Option<PathBuf>,
    /// A mirror to download from in place of Hugging Face.
    pub hub: Option<Url>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub enum MeaningSwitch {
    /// As chosen in the web UI, with the default model.
    #[default]
    Chosen,
    Off,
    On(ModelSource),
}

#[derive(Debug, Clone, PartialEq)]
pub enum ModelSource {
    /// A model on Hugging Face, as `owner/name`.
    Hub(String),
    Folder(PathBuf),
}

impl MeaningSwitch {
    /// Returns the model that is used while search by meaning is on.
    pub(super) fn model(&self) -> ModelSource {
        match self {
            Self::On(model) => model.clone(),
            Self::Chosen | Self::Off => ModelSource::Hub(DEFAULT_MODEL.to_owned()),
        }
    }
}

impl FromStr for MeaningSwitch {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "off" | "false" | "no" | "0" => Ok(Self::Off),
            "on" | "true" | "yes" | "1" => Ok(Self::On(Self::Chosen.model())),
            _ if Path::new(text).is_dir() => Ok(Self::On(ModelSource::Folder(text.into()))),
            _ if is_model_name(text) => Ok(Self::On(ModelSource::Hub(text.to_owned()))),
            _ => Err("it must be off, on, a model's name such as Xenova/all-MiniLM-L6-v2, or a folder that exists"),
        }
    }
}

impl fmt::Display for ModelSource {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Hub(name) => name.fmt(out),
            Self::Folder(folder) => folder.display().fmt(out),
        }
    }
}

/// A name becomes part of a URL and of a path, so only the characters that Hugging Face allows are accepted.
fn is_model_name(text: &str) -> bool {
    let is_part = |part: &str| {
        part.len() <= MAX_NAME_PART_CHARS
            && part.starts_with(|c: char| c.is_ascii_alphanumeric())
            && part.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c))
    };
    text.split_once('/').is_some_and(|(owner, name)| is_part(owner) && is_part(name))
}
