// A sentence model small enough to write here, so that tests need no download. `testkit/src/model.rs` has one like it.

const MARKERS = ["[UNK]", "[CLS]", "[SEP]"];
const MARKER_OPTIONS = ["normalized", "single_word", "lstrip", "rstrip"];
/** Each subject is one dimension, and its words all point that way. */
const SUBJECTS = ["sea ocean tide waves", "bread loaf baking dough", "bird heron owl"].map((words) => words.split(" "));
const TOKENS = [...MARKERS, ...SUBJECTS.flat()];

export const TOKENIZER = JSON.stringify({
  version: "1.0",
  added_tokens: MARKERS.map((content, id) => ({
    id,
    content,
    special: true,
    ...Object.fromEntries(MARKER_OPTIONS.map((name) => [name, false])),
  })),
  normalizer: { type: "BertNormalizer", clean_text: true, handle_chinese_chars: true, lowercase: true },
  pre_tokenizer: { type: "BertPreTokenizer" },
  post_processor: { type: "BertProcessing", cls: ["[CLS]", 1], sep: ["[SEP]", 2] },
  model: {
    type: "WordPiece",
    unk_token: "[UNK]",
    continuing_subword_prefix: "##",
    max_input_chars_per_word: 100,
    vocab: Object.fromEntries(TOKENS.map((token, id) => [token, id])),
  },
});

const varint = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >> 7)]);
const number = (field, value) => Buffer.from([...varint(field << 3), ...varint(value)]);

function bytes(field, ...parts) {
  const value = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from([...varint((field << 3) | 2), ...varint(value.length)]), value]);
}

/** Writes the ONNX file, padded with a description of `padding` bytes. The numbers are the fields of `onnx.proto`. */
export function onnxFile(padding) {
  const [FLOAT, INT64] = [1, 7];
  const weights = new Float32Array(TOKENS.flatMap((token) => SUBJECTS.map((words) => Number(words.includes(token)))));
  const tensor = (field, name, element) => bytes(field, bytes(1, name), bytes(2, bytes(1, number(1, element))));
  const shape = [number(1, TOKENS.length), number(1, SUBJECTS.length)];
  const graph = [
    bytes(1, bytes(1, "table"), bytes(1, "input_ids"), bytes(2, "last_hidden_state"), bytes(4, "Gather")),
    bytes(5, ...shape, number(2, FLOAT), bytes(8, "table"), bytes(9, weights.buffer)),
    tensor(11, "input_ids", INT64),
    tensor(11, "attention_mask", INT64),
    tensor(12, "last_hidden_state", FLOAT),
  ];
  return Buffer.concat([number(1, 8), bytes(6, " ".repeat(padding)), bytes(7, ...graph), bytes(8, number(2, 17))]);
}
