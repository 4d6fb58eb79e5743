//! Signs that a sentence would read well or badly away from its place.

use std::sync::LazyLock;

use super::Sentence;
use crate::text::{self, WordKey, WordSet, word_set};

/// Opening words that lean on the sentence before.
static LEANING: LazyLock<WordSet> = LazyLock::new(|| {
    word_set(
        "he she they it his her their its him them this that these those such both there here \
         however but and or so yet also then thus hence therefore moreover furthermore additionally besides instead \
         meanwhile nevertheless nonetheless consequently similarly likewise otherwise still finally lastly next second \
         secondly third again plus another other others specifically indeed later afterwards which \
         er sie dies diese dieser dieses aber doch jedoch und auch dann dabei damit dazu daher deshalb außerdem zudem \
         il elle ils elles cela ceci mais et cependant pourtant donc ainsi puis ensuite toutefois \
         él ella ellos esto eso pero además entonces también lui lei ma però inoltre quindi tuttavia \
         ele ela eles isso mas porém além hij zij maar ook daarom \
         он она они это но однако также поэтому 他 她 它 但 而 그러나 하지만 그리고 그는 그녀는 또한 لكن ولكن लेकिन वह",
    )
});

static LEANING_PHRASES: [&str; 24] = [
    "For example",
    "For instance",
    "In addition",
    "In contrast",
    "In fact",
    "In other words",
    "In particular",
    "In turn",
    "As a result",
    "As such",
    "On the other hand",
    "At the same time",
    "After all",
    "After that",
    "Of course",
    "Even so",
    "To this end",
    "To do this",
    "Sin embargo",
    "しかし",
    "また",
    "その",
    "それ",
    "因此",
];

/// Words that lean on what came before from anywhere near the start.
static POINTING: LazyLock<WordSet> =
    LazyLock::new(|| word_set("he she his her him they them these those however also therefore latter too instead"));

/// After "this", these mean the text itself.
static WORKS: LazyLock<WordSet> = LazyLock::new(|| {
    word_set(
        "article paper post guide page study work tutorial chapter essay report document book lesson section review",
    )
});

/// What sites say around their articles.
const BOILERPLATE: &str = "http://|https://|www.|©|all rights reserved|click here|read more|learn more|subscribe|\
    sign up|sign in|log in|newsletter|affiliate|commission|we use cookies|uses cookies|privacy policy|terms of|\
    photo:|photo by|credit:|getty|image:|source:|follow us|share this|originally published|originally appeared|\
    last updated|posted by|posted on|written by|reviewed by|editor's note|disclaimer|disclosure|thanks for|thank you|\
    contact us|javascript is|free shipping|free trial|% off|% when|gift card|return policy|your email|add to cart|shop now|your browser";

pub fn trails_off(text: &str) -> bool {
    text.ends_with("...") || text.ends_with('…')
}

/// The factor for a sentence that is quoted without the one before it.
pub fn independence(sentence: &Sentence) -> f32 {
    let start = &sentence.words[..sentence.words.len().min(6)];
    let names_itself = start.iter().take(4).any(|(_, word)| WORKS.contains(word));
    let opens_leaning = start.first().is_some_and(|(_, word)| LEANING.contains(word))
        || LEANING_PHRASES.iter().any(|phrase| sentence.text.starts_with(phrase));
    let points = |&(text, word): &(&str, WordKey)| POINTING.contains(&word) || text == "this";
    if opens_leaning && !(names_itself && sentence.text.starts_with("This")) {
        0.7
    } else if start.iter().any(points) && !names_itself {
        0.88
    } else {
        1.0
    }
}

/// The factor for how a sentence reads in a summary, whatever stands before it.
pub fn fitness(sentence: &Sentence) -> f32 {
    let text = sentence.text;
    let count = |marks: &[char]| text.matches(marks).count();
    let is_unbalanced = count(&['"', '“', '”', '„', '«', '»']) % 2 == 1 || count(&['(']) != count(&[')']);
    let figures = text.bytes().filter(|byte| byte.is_ascii_digit() || b"|{}<>=_\\/@#*".contains(byte)).count();
    let capitalised = sentence.words.iter().filter(|(word, _)| word.starts_with(char::is_uppercase)).count();
    let faults = [
        (text::mentions(&text.to_lowercase(), BOILERPLATE), 0.6),
        (trails_off(text), 0.6),
        (is_unbalanced, 0.75),
        (text.starts_with(|c: char| c.is_lowercase() || !(c.is_alphanumeric() || "\"“„«「¿¡".contains(c))), 0.8),
        (text.starts_with(['"', '“', '„', '«', '「']), 0.9),
        (text.ends_with(['?', '？', '؟']), 0.85),
        (text.ends_with('!'), 0.93),
        (figures * 7 > text.len(), 0.75),
        (capitalised * 10 > sentence.words.len() * 7, 0.8),
        (sentence.length < 6.0, 0.8),
    ];
    faults.iter().filter(|(applies, _)| *applies).map(|(_, factor)| factor).product()
}
