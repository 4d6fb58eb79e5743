//! Words and marks that show whether a sentence can be read away from its place.
//!
//! The models learn from English pages how much each cue matters. The lists also hold the words of other languages,
//! so that the same lesson applies there.

use std::sync::LazyLock;

use crate::model::{Row, flag, ratio};
use crate::summary::Sentence;
use crate::text::{self, WordSet, word_set};

/// First words that refer to something in the sentence before.
static PRONOUNS: LazyLock<WordSet> = LazyLock::new(|| {
    word_set(
        "he she they it his her their its him them this that these those such both here each which \
         er sie dies diese dieser dieses il elle ils elles cela ceci él ella ellos esto eso lui lei ele ela eles isso \
         hij zij он она они это 他 她 它 그는 그녀는 वह",
    )
});

/// First words that continue an argument.
static CONNECTIVES: LazyLock<WordSet> = LazyLock::new(|| {
    word_set(
        "however but and or so yet also then thus hence therefore moreover furthermore additionally besides instead \
         meanwhile nevertheless nonetheless consequently similarly likewise otherwise still finally lastly next second \
         secondly third again plus another other others specifically indeed later afterwards fortunately luckily \
         thankfully unfortunately alternatively conversely yes well anyway \
         aber doch jedoch und auch dann dabei damit dazu daher deshalb außerdem zudem \
         mais et cependant pourtant donc ainsi puis ensuite toutefois pero además entonces también \
         ma però inoltre quindi tuttavia mas porém além maar ook daarom \
         но однако также поэтому 但 而 그러나 하지만 그리고 또한 لكن ولكن लेकिन",
    )
});

const CONNECTIVE_PHRASES: &str = "For example|For instance|In addition|In contrast|In fact|In other words|\
    In particular|In turn|As a result|As such|On the other hand|At the same time|After all|After that|Of course|\
    Even so|To this end|To do this|To do so|Not only|With that|That said|That being said|Regardless|Either way|The thing is|In that case|\
    Because of th|For this reason|For that reason|Since then|At this point|In the meantime|Sin embargo|しかし|また|その|それ|因此";

/// Words that refer back from anywhere in a sentence.
static BACK_REFERENCES: LazyLock<WordSet> = LazyLock::new(|| {
    word_set("he she his her him they them this these those however also therefore latter too instead same above")
});

/// After "this", these words mean the page itself.
static SELF_REFERENCES: LazyLock<WordSet> = LazyLock::new(|| {
    word_set(
        "article paper post guide page study work tutorial chapter essay report document book lesson section review \
         blog list course roundup comprehensive overview topic year",
    )
});

static FIRST_PERSON: LazyLock<WordSet> =
    LazyLock::new(|| word_set("i my me ich mein meine je mon yo mi eu meu ik mijn я 我 私"));
static FIRST_PERSON_PLURAL: LazyLock<WordSet> =
    LazyLock::new(|| word_set("we our us wir unser unsere nous notre nos nuestro nuestra nosso nossa wij onze мы"));
static SECOND_PERSON: LazyLock<WordSet> =
    LazyLock::new(|| word_set("you your du dein deine ihre vous votre vos tu usted você jouw вы 你 您"));

/// What sites say around their content.
const BOILERPLATE: &str = "http://|https://|www.|©|all rights reserved|click here|read more|subscribe|\
    sign up|sign in|log in|newsletter|affiliate|commission|we use cookies|uses cookies|privacy policy|terms of|\
    photo:|photo by|credit:|getty|image:|source:|follow us|share this|originally published|originally appeared|\
    last updated|posted by|posted on|written by|reviewed by|editor's note|disclaimer|disclosure|thanks for|thank you|\
    contact us|javascript is|free shipping|free delivery|free trial|% off|% when|gift card|return policy|\
    returns policy|free returns|refund|business days|working days|your email|your inbox|add to cart|shop now|\
    your browser|hey, |hello|hi, |hi everyone|hi all|my name is|best of luck";

static LIST_WORDS: LazyLock<WordSet> = LazyLock::new(|| {
    word_set("best top favorite favourite deals roundup besten meilleurs meilleures mejores melhores migliori лучшие")
});

/// Headings over a page's own summary.
static SUMMARY_HEADINGS: LazyLock<WordSet> = LazyLock::new(|| {
    word_set(
        "summary tl tldr takeaways takeaway overview abstract description verdict conclusion highlights introduction",
    )
});

/// Whether the sentence opens with a word that needs the sentence before it.
pub fn opens_dependent(sentence: &Sentence) -> bool {
    opens_with_connective(sentence) || opens_with_pronoun(sentence)
}

fn opens_with_connective(sentence: &Sentence) -> bool {
    sentence.words.first().is_some_and(|(_, word)| CONNECTIVES.contains(word))
        || CONNECTIVE_PHRASES.split('|').any(|phrase| sentence.text.starts_with(phrase))
}

fn opens_with_pronoun(sentence: &Sentence) -> bool {
    sentence.words.first().is_some_and(|(_, word)| PRONOUNS.contains(word)) && !is_self_reference(sentence, 0)
}

/// Whether the word at `at` starts a phrase such as "this guide".
fn is_self_reference(sentence: &Sentence, at: usize) -> bool {
    sentence.words[at].0.eq_ignore_ascii_case("this")
        && sentence.words[at + 1..].iter().take(3).any(|(_, word)| SELF_REFERENCES.contains(word))
}

pub fn is_boilerplate(sentence: &Sentence) -> bool {
    text::mentions(&sentence.text.to_lowercase(), BOILERPLATE)
}

/// Whether a quotation or a bracket starts or ends in another sentence.
pub fn is_unbalanced(text: &str) -> bool {
    let count = |marks: &[char]| text.matches(marks).count();
    count(&['"', '“', '”', '„', '«', '»']) % 2 == 1 || count(&['(']) != count(&[')'])
}

/// Whether a title announces a list, as "The 10 best…" and "Top tips…" do.
pub fn announces_list(title: &str) -> bool {
    let is_count = |word: &str| word.len() <= 3 && word.parse::<u8>().is_ok_and(|count| count >= 3);
    text::words(title).any(|word| is_count(word) || LIST_WORDS.contains(&text::key(word)))
}

/// Whether a sentence that ends with a colon is whole without what follows, as "Here are ten ways to save:" is.
pub fn introduces_list(sentence: &Sentence) -> bool {
    text::mentions(sentence.text, "Here are|Here is|Here's|Here’s|here are|These are|these are")
}

pub fn is_summary_heading(heading: &Sentence) -> bool {
    heading.words.len() <= 4 && heading.words.iter().any(|(_, word)| SUMMARY_HEADINGS.contains(word))
}

pub fn describe(sentence: &Sentence, row: &mut Row) {
    let (text, words) = (sentence.text, &sentence.words);
    let count = |list: &WordSet| words.iter().filter(|(_, word)| list.contains(word)).count() as f32;
    let refers_back = |&at: &usize| BACK_REFERENCES.contains(&words[at].1) && !is_self_reference(sentence, at);
    let bytes = |wanted: fn(&u8) -> bool| text.bytes().filter(wanted).count() as f32;
    let capitalised = words.iter().filter(|(word, _)| word.starts_with(char::is_uppercase)).count();
    row.add(
        "cue",
        [
            ("connective", flag(opens_with_connective(sentence))),
            ("pronoun", flag(opens_with_pronoun(sentence))),
            ("back_reference", (0..words.len()).find(refers_back).map_or(100.0, |at| at as f32)),
            ("self_reference", flag((0..words.len()).any(|at| is_self_reference(sentence, at)))),
            ("first_person", count(&FIRST_PERSON)),
            ("first_person_plural", count(&FIRST_PERSON_PLURAL)),
            ("second_person", count(&SECOND_PERSON)),
            ("boilerplate", flag(is_boilerplate(sentence))),
            ("definition", flag(text::mentions(text::head(text, 80), " is a| is the | are a| refers to "))),
            ("question", flag(sentence.is_question())),
            ("exclamation", flag(text.ends_with(['!', '！']))),
            ("unbalanced", flag(is_unbalanced(text))),
            ("quotation", flag(text.starts_with(['"', '“', '„', '«', '「']))),
            ("lower_case_start", flag(text.starts_with(char::is_lowercase))),
            ("symbol_start", flag(!text.starts_with(char::is_alphabetic))),
            ("label", flag(text::head(text, 40).contains(": "))),
            ("commas", text.matches([',', '，', '、']).count() as f32),
            ("digits", bytes(u8::is_ascii_digit) / text.len() as f32),
            ("symbols", bytes(|byte| b"|{}<>=_\\/@#*[".contains(byte))),
            ("fine_print", flag(text.contains(['*', '†']) || text.ends_with("?)"))),
            ("capitalised", ratio(capitalised as f32, words.len() as f32)),
        ],
    );
}
