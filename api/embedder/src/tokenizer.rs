//! Turns a text into the token ids that a model reads.

use std::path::Path;

use kitoken::InsertionPosition::{SequenceEnd, SequenceStart, SubSequenceEnd, SubSequenceStart};
use kitoken::{Definition, InsertionPosition, Kitoken, SpecialTokenKind};

use crate::familiarity::familiarity;
use crate::{Error, TOKENIZER_FILE};

/// No more of a text is split than this many bytes for each token that the model can read.
const MAX_BYTES_PER_TOKEN: usize = 16;

pub(crate) struct Tokenizer {
    splitter: Kitoken,
    /// The tokens that the model expects around a text, such as `[CLS]` and `[SEP]`.
    start: Option<u32>,
    end: Option<u32>,
    unknown: Option<u32>,
    max_tokens: usize,
}

impl Tokenizer {
    pub fn load(folder: &Path, max_tokens: usize) -> Result<Self, Error> {
        let json = std::fs::read(folder.join(TOKENIZER_FILE)).map_err(unreadable)?;
        let mut definition = kitoken::convert::convert_tokenizers(json).map_err(unreadable)?;
        if definition.model.vocab().is_empty() {
            return Err(unreadable("it has no vocabulary"));
        }
        // The file's own padding and truncation are left over from training.
        definition.config.processing.clear();
        let start = marker(&definition, [SequenceStart, SubSequenceStart]);
        let end = marker(&definition, [SequenceEnd, SubSequenceEnd]);
        let unknown = definition.specials.iter().find(|token| token.kind == SpecialTokenKind::Unknown);
        let unknown = unknown.map(|token| token.id);
        let splitter = Kitoken::from_definition(definition).map_err(unreadable)?;
        Ok(Self { splitter, start, end, unknown, max_tokens })
    }

    /// Returns the ids for as much of the text as the model can read, and how familiar the text is to the model.
    pub fn split(&self, text: &str) -> Result<(Vec<i32>, f32), Error> {
        let text = &text[..text.floor_char_boundary(self.max_tokens * MAX_BYTES_PER_TOKEN)];
        let mut tokens = self.splitter.encode(text, false).map_err(Error::unsupported)?;
        let unknown = tokens.iter().filter(|&&token| Some(token) == self.unknown).count();
        let familiarity = familiarity(text, tokens.len(), unknown);
        tokens.truncate(self.max_tokens.saturating_sub(self.start.iter().chain(&self.end).count()));
        Ok((self.start.into_iter().chain(tokens).chain(self.end).map(u32::cast_signed).collect(), familiarity))
    }
}

fn marker(definition: &Definition, positions: [InsertionPosition; 2]) -> Option<u32> {
    let template = definition.config.templates.iter().find(|template| positions.contains(&template.position))?;
    definition.specials.iter().find(|special| special.bytes == template.content.as_bytes()).map(|special| special.id)
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::unreadable(TOKENIZER_FILE, cause)
}
