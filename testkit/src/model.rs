//! A sentence model small enough to write by hand, so that tests need no download.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::json;

const MARKERS: [&str; 3] = ["[UNK]", "[CLS]", "[SEP]"];

/// A real ONNX model that knows a few subjects. Each subject is one dimension, and its words all point that way.
pub struct TinyModel {
    /// Each subject's words, separated by spaces.
    pub subjects: Vec<&'static str>,
    pub inputs: Vec<&'static str>,
    pub operator: &'static str,
    pub output: &'static str,
}

impl Default for TinyModel {
    fn default() -> Self {
        Self {
            subjects: vec![
                "sea ocean tide waves",
                "bread loaf baking dough",
                "car engine automobile",
                "bird heron owl",
            ],
            inputs: vec!["input_ids", "attention_mask", "token_type_ids"],
            operator: "Gather",
            output: "last_hidden_state",
        }
    }
}

impl TinyModel {
    /// Returns the model's files, by their paths in its folder.
    pub fn files(&self) -> BTreeMap<&'static str, Vec<u8>> {
        BTreeMap::from([("tokenizer.json", self.tokenizer()), ("onnx/model.onnx", self.onnx())])
    }

    pub fn write_to(&self, folder: &Path) {
        std::fs::create_dir_all(folder.join("onnx")).unwrap();
        for (path, bytes) in self.files() {
            std::fs::write(folder.join(path), bytes).unwrap();
        }
    }

    /// Returns each token with its subject's number, in the order of their ids.
    fn tokens(&self) -> Vec<(&str, Option<usize>)> {
        let words = self.subjects.iter().enumerate();
        let words = words.flat_map(|(subject, words)| words.split(' ').map(move |word| (word, Some(subject))));
        MARKERS.map(|marker| (marker, None)).into_iter().chain(words).collect()
    }

    fn tokenizer(&self) -> Vec<u8> {
        let vocabulary: BTreeMap<&str, usize> = self.tokens().into_iter().map(|(token, _)| token).zip(0..).collect();
        let markers = MARKERS.map(|marker| {
            json!({ "id": vocabulary[marker], "content": marker, "special": true, "normalized": false,
                    "single_word": false, "lstrip": false, "rstrip": false })
        });
        let tokenizer = json!({
            "version": "1.0",
            "added_tokens": markers,
            "normalizer": { "type": "BertNormalizer", "clean_text": true, "handle_chinese_chars": true, "lowercase": true },
            "pre_tokenizer": { "type": "BertPreTokenizer" },
            "post_processor": { "type": "BertProcessing", "cls": ["[CLS]", 1], "sep": ["[SEP]", 2] },
            "model": { "type": "WordPiece", "unk_token": "[UNK]", "continuing_subword_prefix": "##",
                       "max_input_chars_per_word": 100, "vocab": vocabulary },
        });
        tokenizer.to_string().into_bytes()
    }

    /// Writes the protocol buffer. The numbers are the field numbers of `onnx.proto`.
    fn onnx(&self) -> Vec<u8> {
        const FLOAT: usize = 1;
        const INT64: usize = 7;
        let (tokens, width) = (self.tokens(), self.subjects.len());
        let row = |subject: Option<usize>| (0..width).map(move |column| f32::from(u8::from(subject == Some(column))));
        let weights: Vec<u8> =
            tokens.iter().flat_map(|&(_, subject)| row(subject)).flat_map(f32::to_le_bytes).collect();
        let table = [number(1, tokens.len()), number(1, width), number(2, FLOAT), bytes(8, "table"), bytes(9, weights)];
        let node = [bytes(1, "table"), bytes(1, self.inputs[0]), bytes(2, self.output), bytes(4, self.operator)];
        let tensor = |name: &str, element| [bytes(1, name), bytes(2, bytes(1, number(1, element)))].concat();
        let inputs = self.inputs.iter().flat_map(|name| bytes(11, tensor(name, INT64))).collect();
        let graph = [bytes(1, node.concat()), bytes(5, table.concat()), inputs, bytes(12, tensor(self.output, FLOAT))];
        [number(1, 8), bytes(7, graph.concat()), bytes(8, number(2, 17))].concat()
    }
}

fn number(field: usize, value: usize) -> Vec<u8> {
    [varint(field << 3), varint(value)].concat()
}

fn bytes(field: usize, value: impl AsRef<[u8]>) -> Vec<u8> {
    [&varint(field << 3 | 2), &varint(value.as_ref().len()), value.as_ref()].concat()
}

fn varint(value: usize) -> Vec<u8> {
    if value < 0x80 { vec![value as u8] } else { [vec![value as u8 | 0x80], varint(value >> 7)].concat() }
}
