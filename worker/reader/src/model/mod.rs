//! The fitted models. The scripts in `fit/` write them, and `models/` holds them as text.

mod forest;
mod lexicon;
mod row;

use std::sync::LazyLock;

pub use forest::{Forest, logistic};
pub use lexicon::Lexicon;
pub use row::{Row, flag, ratio};

/// Declares each model once. A field's name is also the name of its file.
macro_rules! models {
    ($($(#[$doc:meta])* $name:ident: $kind:ident,)*) => {
        #[derive(Default)]
        pub struct Models {
            $($(#[$doc])* pub $name: $kind,)*
        }

        impl Models {
            /// Parses the text that `read` gives for each model's name. Returns `None` if one is malformed.
            pub fn parse<Text: AsRef<str>>(read: impl Fn(&str) -> Text) -> Option<Self> {
                Some(Self { $($name: $kind::parse(read(stringify!($name)).as_ref())?,)* })
            }
        }

        /// The text of the model with this name, as compiled into the crate.
        pub fn embedded_text(name: &str) -> &'static str {
            match name {
                $(stringify!($name) => include_str!(concat!("../../models/", stringify!($name), ".txt")),)*
                _ => "",
            }
        }
    };
}

models! {
    /// How strongly a word in a class name or an id suggests main content.
    markup_words: Lexicon,
    /// How strongly a word in a block's text suggests main content.
    text_words: Lexicon,
    /// Whether a block is main content, judged from the page alone.
    blocks: Forest,
    /// Whether a block is main content, given the chances that `blocks` gave to the other blocks.
    context: Forest,
    /// The share of sites that use a word.
    common_words: Lexicon,
    /// How much more often summaries use a common word than texts do.
    summary_affinity: Lexicon,
    /// Whether a written summary of a text uses one of its words at least a given number of times.
    summary_words: Forest,
    /// How strongly a term suggests that its sentence says what the page is about.
    opening_terms: Lexicon,
    /// How strongly a term suggests that its sentence is worth quoting alone.
    standalone_terms: Lexicon,
    /// Whether a sentence says what the page is about.
    sentence_opens: Forest,
    /// Whether a sentence is worth quoting and makes sense alone.
    sentence_stands_alone: Forest,
    /// Whether a sentence is worth quoting, at least after the sentence before it.
    sentence_is_relevant: Forest,
    /// How many of a sentence's words a written summary has, as a multiple of what `summary_words` expects.
    sentence_yield: Forest,
    /// Whether a page is a listing of other pages or of products.
    page_is_listing: Forest,
}

pub static EMBEDDED: LazyLock<Models> =
    LazyLock::new(|| Models::parse(embedded_text).expect("the files in models/ are well-formed"));
