//! Words that make poor tags. Unlike stop words they are indexed, so these lists can change without reindexing.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::text::fold;

/// Words that describe or advertise a page instead of naming its subject, as in "the ultimate guide to knots".
const FILLER: &str = "\
    advanced advice affordable amazing article basics beginner benefit biggest blog breakdown browse buy cheap \
    checklist choose collection common compare comparison complete comprehensive create discover docs documentation \
    effective essential example expert explained explore faq favorite favourite find forum free full guide homepage \
    idea important improve insight introduction largest latest leading learn list manage modern news offer official \
    online overview perfect popular powerful premium quick quickstart recent recommendation review roundup sale \
    service shop simple solution step thread tip top trend trick tutorial ultimate understanding unique untitled \
    update welcome write";

/// The most common filler in German, French, Spanish, Portuguese, Italian and Russian titles, without accents.
const OTHER_FILLER: &str = "\
    anleitung beispiel ratgeber startseite testbericht tipps vergleich accueil astuce avis comparatif conseil \
    meilleur meilleure tutoriel analisis consejo guia inicio mejor noticia resena dica melhor consigli guida \
    migliori recensione главная новости обзор советы";

/// Words that are too broad to be a tag alone, but can be part of one, as in "tiny house".
const VAGUE: &str = "\
    access account action activity age answer app application approach area author bad base big blank body brand \
    budget build business call campaign care case category cause center centre challenge change chapter check choice \
    city class client code community company condition contact content control cost country course customer \
    dashboard data date deal detail development difference document edition effect employee end error event \
    experience fact factor fall family feature field file firm form function future goal group growth guy hand head \
    help high home hour house husband impact inbox index industry information installation issue item job key kind \
    kit level life line link live loading local login long low main man management market member men menu message \
    method mind minute mode model month name new night note number object office old open option order page part \
    people performance person phase piece place plan platform play player point post power practice price pro \
    problem process product production professional profile program project provider quality question rate raw \
    reason record redirecting release report request research resource result risk role rule run search season \
    section series set setting side sign site size skill small source space stage standard start state story \
    strategy student study style success support system task team technology term test text timeline title tool \
    topic track type unit user value version view week wife winner woman women word work worker world";

/// Whether a word is never part of a key phrase.
pub(super) fn is_filler(word: &str) -> bool {
    static WORDS: LazyLock<HashSet<&str>> =
        LazyLock::new(|| FILLER.split(' ').chain(OTHER_FILLER.split(' ')).collect());
    has_word_or_singular(&WORDS, word)
}

/// Whether a word needs a more specific one beside it to name a subject.
pub(super) fn is_vague(word: &str) -> bool {
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| VAGUE.split(' ').collect());
    has_word_or_singular(&WORDS, word)
}

/// Whether a word ends like an English adjective, adverb or past participle.
pub(super) fn has_modifier_ending(word: &str) -> bool {
    let has_ending = |ending| word.strip_suffix(ending).is_some_and(|stem: &str| stem.len() > 2);
    ["ed", "ly", "ful", "less", "ous"].into_iter().any(has_ending) && !word.ends_with("eed")
}

fn has_word_or_singular(list: &HashSet<&str>, word: &str) -> bool {
    let word = fold(word);
    [("", ""), ("s", ""), ("sses", "ss"), ("ches", "ch"), ("ies", "y")].into_iter().any(|(plural, singular)| {
        word.strip_suffix(plural).is_some_and(|stem| list.contains(format!("{stem}{singular}").as_str()))
    })
}
