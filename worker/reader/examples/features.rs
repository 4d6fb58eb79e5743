//! Serves the scripts in `fit/`: `features STAGE MODELS FILE...`.
//!
//! For each file it prints a line of JSON, followed by as many little-endian `f32` as that line's `values` says.

use std::error::Error;
use std::io::{BufWriter, Write, stdout};
use std::path::Path;

use gistmark_reader::fitting::{Document, Table, Trial};
use serde_json::json;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [stage, models, files @ ..] = arguments.as_slice() else {
        return Err("usage: features outline|blocks|context|listing|words|sentences|article MODELS FILE...".into());
    };
    let trial = Trial::load(Path::new(models)).ok_or("a model is malformed")?;
    let mut out = BufWriter::new(stdout().lock());
    for file in files {
        let source = std::fs::read_to_string(file)?;
        let document = if file.ends_with(".txt") { Document::Text(&source) } else { Document::Html(&source) };
        let Table { mut header, values } = match stage.as_str() {
            "outline" => trial.outline(&source),
            "blocks" => trial.block_features(&source),
            "context" => trial.context_features(&source),
            "words" => trial.word_features(document),
            "listing" => trial.listing_features(document),
            "sentences" => trial.sentence_features(document),
            "article" => {
                let article = trial.read(document);
                let header =
                    json!({ "text": article.text, "summary": article.summary, "description": article.description });
                Table { header, values: Vec::new() }
            }
            other => return Err(format!("unknown stage {other}").into()),
        };
        header["values"] = values.len().into();
        writeln!(out, "{header}")?;
        values.iter().try_for_each(|value| out.write_all(&value.to_le_bytes()))?;
    }
    Ok(out.flush()?)
}
