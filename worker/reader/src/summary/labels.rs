//! The word that marks a reply in the summary of a thread, in the thread's language.

use super::Source;
use crate::metadata;

#[derive(Clone, Copy)]
pub enum Label {
    /// An answer to a thread's question.
    Answer,
    /// A reply to an opening post that asks nothing.
    Reply,
}

const ENGLISH: [&str; 2] = ["Answer:", "Reply:"];
const TRANSLATIONS: [(&str, [&str; 2]); 18] = [
    ("ar", ["الإجابة:", "رد:"]),
    ("cs", ["Odpověď:", "Odpověď:"]),
    ("da", ["Svar:", "Svar:"]),
    ("de", ["Antwort:", "Antwort:"]),
    ("es", ["Respuesta:", "Respuesta:"]),
    ("fr", ["Réponse :", "Réponse :"]),
    ("id", ["Jawaban:", "Balasan:"]),
    ("it", ["Risposta:", "Risposta:"]),
    ("ja", ["回答：", "返信："]),
    ("ko", ["답변:", "답글:"]),
    ("nl", ["Antwoord:", "Reactie:"]),
    ("pl", ["Odpowiedź:", "Odpowiedź:"]),
    ("pt", ["Resposta:", "Resposta:"]),
    ("ru", ["Ответ:", "Ответ:"]),
    ("sv", ["Svar:", "Svar:"]),
    ("tr", ["Cevap:", "Yanıt:"]),
    ("uk", ["Відповідь:", "Відповідь:"]),
    ("zh", ["回答：", "回复："]),
];

impl Label {
    /// The label and any space after it, in the language of `sample`. For a language not listed here, it is in English.
    pub fn text(self, source: &Source, sample: &str) -> String {
        let language = metadata::language(source.language, sample).unwrap_or_default();
        let translation = TRANSLATIONS.iter().find(|(code, _)| language.split('-').next() == Some(code));
        let label = translation.map_or(ENGLISH, |&(_, labels)| labels)[self as usize];
        if label.ends_with('：') { label.to_owned() } else { format!("{label} ") }
    }
}
