//! Loads models that the tests write, and compares vectors.

#![allow(clippy::unwrap_used, reason = "a panic in a test helper should fail the test")]

use gistmark_embedder::{Embedder, Error, Vector, VectorSet};
use gistmark_testkit::TinyModel;
use serde_json::json;

/// Loads a model, with some of its files added or replaced.
fn load(model: TinyModel, files: &[(&str, &str)]) -> Result<Embedder, Error> {
    let folder = tempfile::tempdir().unwrap();
    model.write_to(folder.path());
    for (path, text) in files {
        let path = folder.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    Embedder::load(folder.path())
}

fn usual(files: &[(&str, &str)]) -> Embedder {
    load(TinyModel::default(), files).unwrap()
}

fn document(embedder: &Embedder, text: &str) -> Vec<u8> {
    embedder.embed_document(text).unwrap().to_bytes()
}

#[test]
fn a_vector_is_the_mean_of_the_tokens_with_or_without_token_types() {
    let without = TinyModel { inputs: vec!["input_ids", "attention_mask"], ..TinyModel::default() };
    for embedder in [usual(&[]), load(without, &[]).unwrap()] {
        assert_eq!(document(&embedder, "The SEA, the ócean and an owl"), [127, 0, 0, 64]);
        assert_eq!(document(&embedder, ""), [0, 0, 0, 0]);
    }
}

#[test]
fn the_settings_of_sentence_transformers_are_followed() {
    let first_token = usual(&[("1_Pooling/config.json", r#"{"pooling_mode_cls_token": true}"#)]);
    assert_eq!(document(&first_token, "sea"), [0, 0, 0, 0]);

    let short = usual(&[("sentence_bert_config.json", r#"{"max_seq_length": 3}"#)]);
    assert_eq!(short.token_ids("sea bread").unwrap(), [1, 3, 2]);

    let prompted = usual(&[("config_sentence_transformers.json", r#"{"prompts": {"query": "car "}}"#)]);
    assert_eq!(prompted.embed_query("sea").unwrap().vector.to_bytes(), [127, 0, 127, 0]);
    assert_eq!(document(&prompted, "sea"), [127, 0, 0, 0]);

    assert_eq!(usual(&[]).fingerprint(), usual(&[]).fingerprint());
    assert_ne!(usual(&[]).fingerprint(), short.fingerprint());
}

#[test]
fn a_long_text_is_cut_and_markers_in_a_text_are_plain_text() {
    let embedder = usual(&[]);
    assert_eq!(embedder.token_ids(&"sea é ".repeat(100_000)).unwrap().len(), 256);
    assert_eq!(embedder.token_ids("[SEP]\0").unwrap(), [1, 0, 0, 0, 2]);
}

#[test]
fn a_unigram_tokenizer_splits_words_into_their_likeliest_pieces() {
    let markers = ["<unk>", "<s>", "</s>"].into_iter().zip(0..).map(|(marker, id)| {
        json!({ "id": id, "content": marker, "special": true, "normalized": false, "single_word": false,
                "lstrip": false, "rstrip": false })
    });
    let pieces = json!([["<unk>", 0.0], ["<s>", 0.0], ["</s>", 0.0], ["▁мор", -1.0], ["е", -1.0], ["▁море", -5.0]]);
    let tokenizer = json!({
        "version": "1.0",
        "added_tokens": markers.collect::<Vec<_>>(),
        "pre_tokenizer": { "type": "Metaspace", "replacement": "▁", "add_prefix_space": true },
        "post_processor": { "type": "RobertaProcessing", "cls": ["<s>", 1], "sep": ["</s>", 2],
                            "trim_offsets": true, "add_prefix_space": true },
        "model": { "type": "Unigram", "unk_id": 0, "vocab": pieces },
    });
    assert_eq!(usual(&[("tokenizer.json", &tokenizer.to_string())]).token_ids("море").unwrap(), [1, 3, 4, 2]);
}

#[test]
fn a_model_that_cannot_run_is_refused_with_the_cause() {
    let tiny = TinyModel::default;
    let empty = tempfile::tempdir().unwrap();
    let refusals = [
        (Embedder::load(&empty.path().join("gone")), "there is no folder"),
        (Embedder::load(empty.path()), "no ONNX file"),
        (load(tiny(), &[("onnx/model.onnx", "<html>")]), "onnx/model.onnx cannot be read"),
        (load(tiny(), &[("tokenizer.json", "{}")]), "tokenizer.json cannot be read"),
        (load(tiny(), &[("1_Pooling/config.json", r#"{"pooling_mode_max_tokens": true}"#)]), "pools neither"),
        (load(TinyModel { operator: "Levitate", ..tiny() }, &[]), "Levitate"),
        (load(TinyModel { inputs: vec!["pixel_values"], ..tiny() }, &[]), "needs the input `pixel_values`"),
        (load(TinyModel { output: "logits", ..tiny() }, &[]), "no output"),
    ];
    for (outcome, cause) in refusals {
        let message = outcome.err().unwrap().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn cosines_of_bytes_are_close_to_those_of_floats_after_replacing_and_removing() {
    let floats = |seed: i64| (0..387).map(|n| ((n * n + seed * n) as f32).sin() + 0.3).collect::<Vec<f32>>();
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    let mut set = VectorSet::default();
    (0..20).for_each(|id| set.set(id, &Vector::quantise(&floats(id + 100))));
    (0..20).for_each(|id| set.set(id, &Vector::quantise(&floats(id))));
    set.set(4, &Vector::default());
    set.set(19, &Vector::quantise(&[1.0, 2.0]));

    let query = floats(7);
    let cosines = set.cosines(&Vector::quantise(&query));

    assert_eq!((cosines.len(), set.position(4), set.position(19)), (18, None, None));
    for &id in set.ids() {
        let exact = dot(&query, &floats(id)) / (dot(&query, &query) * dot(&floats(id), &floats(id))).sqrt();
        assert!((cosines[set.position(id).unwrap()] - exact).abs() < 0.002, "{id}");
    }
}
