//! The files of a model's folder, and the settings that sentence-transformers keeps in them.

use std::fs::File;
use std::hash::Hasher;
use std::io::{BufRead, BufReader, ErrorKind};
use std::path::Path;

use serde_json::Value;

use crate::Error;

/// Where a model's ONNX file may be. The first that exists is used, so the small, quantised forms come first.
pub const MODEL_FILES: [&str; 5] = [
    "onnx/model_quantized.onnx",
    "onnx/model_quint8_avx2.onnx",
    "model_quantized.onnx",
    "onnx/model.onnx",
    "model.onnx",
];
pub const TOKENIZER_FILE: &str = "tokenizer.json";
/// The files that a model may have besides.
pub const SETTINGS_FILES: [&str; 3] = [POOLING_FILE, LENGTH_FILE, PROMPTS_FILE];

const POOLING_FILE: &str = "1_Pooling/config.json";
const LENGTH_FILE: &str = "sentence_bert_config.json";
const PROMPTS_FILE: &str = "config_sentence_transformers.json";
/// Longer texts are cut, even if the model could read more, since attention costs the square of the length.
const MAX_TOKENS: usize = 256;

/// How the vectors of a text's tokens become one vector.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Pooling {
    Mean,
    FirstToken,
}

pub(crate) struct Settings {
    pub model_file: &'static str,
    pub pooling: Pooling,
    pub max_tokens: usize,
    /// What the model was trained to find before a query, such as `query: `.
    pub query_prompt: String,
    pub document_prompt: String,
}

impl Settings {
    pub fn read(folder: &Path) -> Result<Self, Error> {
        if !folder.is_dir() {
            return Err(Error::NoFolder(folder.to_owned()));
        }
        let length = read_json(folder, LENGTH_FILE)?["max_seq_length"].as_u64();
        let prompts = &read_json(folder, PROMPTS_FILE)?["prompts"];
        let prompt = |names: &[&str]| names.iter().find_map(|name| prompts[name].as_str()).unwrap_or("").to_owned();
        Ok(Self {
            model_file: MODEL_FILES.into_iter().find(|file| folder.join(file).is_file()).ok_or(Error::NoModelFile)?,
            pooling: pooling(&read_json(folder, POOLING_FILE)?)?,
            max_tokens: length.map_or(MAX_TOKENS, |length| length.min(MAX_TOKENS as u64) as usize),
            query_prompt: prompt(&["query"]),
            document_prompt: prompt(&["document", "passage"]),
        })
    }

    /// Hashes the files that decide a text's vector. The result is stored, so it must be the same on every machine.
    pub fn fingerprint(&self, folder: &Path) -> Result<u64, Error> {
        let mut hasher = fnv::FnvHasher::default();
        for file in [self.model_file, TOKENIZER_FILE].into_iter().chain(SETTINGS_FILES) {
            match hash_file(&folder.join(file), &mut hasher) {
                Err(error) if error.kind() != ErrorKind::NotFound => return Err(Error::unreadable(file, error)),
                _ => {}
            }
        }
        Ok(hasher.finish())
    }
}

fn pooling(config: &Value) -> Result<Pooling, Error> {
    let is = |name: &str, flag: &str| config["pooling_mode"] == name || config[flag] == true;
    if config.is_null() || is("mean", "pooling_mode_mean_tokens") {
        Ok(Pooling::Mean)
    } else if is("cls", "pooling_mode_cls_token") {
        Ok(Pooling::FirstToken)
    } else {
        Err(Error::unsupported("it pools neither by the mean nor by the first token"))
    }
}

/// Returns null if the file does not exist.
fn read_json(folder: &Path, file: &'static str) -> Result<Value, Error> {
    match std::fs::read(folder.join(file)) {
        Ok(bytes) => serde_json::from_slice(&bytes).map_err(|error| Error::unreadable(file, error)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Value::Null),
        Err(error) => Err(Error::unreadable(file, error)),
    }
}

fn hash_file(path: &Path, hasher: &mut impl Hasher) -> std::io::Result<()> {
    let mut reader = BufReader::new(File::open(path)?);
    while let bytes @ [_, ..] = reader.fill_buf()? {
        hasher.write(bytes);
        let length = bytes.len();
        reader.consume(length);
    }
    Ok(())
}
