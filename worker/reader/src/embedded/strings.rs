//! Finds the long strings in a page's scripts, whether those are JSON or JavaScript.

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Tokenizer};

const MAX_STRINGS: usize = 20_000;
/// Frameworks put JSON inside the strings of their scripts.
const MAX_NESTING: usize = 2;

/// A string, and the name of the field that it is the value of. The name is empty for an item of a list.
pub struct Field {
    pub name: String,
    pub value: String,
}

/// The strings with a space in them, from all inline scripts and from attributes that hold JSON, in page order.
pub fn fields(html: &str) -> Vec<Field> {
    let mut fields = Vec::new();
    let mut is_in_script = false;
    let mut emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, _: Span<()>| -> Option<()> {
        let code = match event {
            CallbackEvent::OpenStartTag { name } => {
                is_in_script = name == b"script";
                return None;
            }
            CallbackEvent::EndTag { .. } => {
                is_in_script = false;
                return None;
            }
            CallbackEvent::String { value } if is_in_script => value,
            CallbackEvent::AttributeValue { value } if value.starts_with(b"{\"") => value,
            _ => return None,
        };
        collect(str::from_utf8(code).ok()?, 0, &mut fields);
        None
    });
    emitter.naively_switch_states(true);
    Tokenizer::new_with_emitter(html, emitter).next();
    fields
}

fn collect(code: &str, nesting: usize, fields: &mut Vec<Field>) {
    let mut position = 0;
    while let Some(start) = code[position..].find(['"', '\'', '`']).map(|at| position + at)
        && fields.len() < MAX_STRINGS
    {
        let Some(length) = literal_length(&code.as_bytes()[start..]) else { return };
        position = start + length;
        let raw = &code[start + 1..position - 1];
        if !raw.contains(' ') && raw.len() < 120 {
            continue;
        }
        let value = unescape(raw);
        if nesting < MAX_NESTING && value.contains("{\"") && value.contains("\":") && !value.starts_with('<') {
            collect(&value, nesting + 1, fields);
        } else {
            fields.push(Field { name: name_before(&code[..start]).to_ascii_lowercase(), value });
        }
    }
}

/// The length of the string literal that `code` starts with, including its quotes.
fn literal_length(code: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *code.get(at)? != code[0] {
        at += if code[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// `body` for code that ends in `"body":` or `body =`.
fn name_before(code: &str) -> &str {
    let name = code.trim_end().strip_suffix([':', '=']).unwrap_or_default().trim_end().trim_end_matches(['"', '\'']);
    name.rsplit(|c: char| !c.is_ascii_alphanumeric() && c != '_').next().unwrap_or_default()
}

/// Undoes JavaScript's escapes, of which JSON's are a subset.
fn unescape(raw: &str) -> String {
    let mut units: Vec<u16> = Vec::with_capacity(raw.len());
    let mut rest = raw;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let mut chars = escaped.chars();
        let letter = chars.next().unwrap_or('\\');
        rest = chars.as_str();
        let digits = match letter {
            'u' => 4,
            'x' => 2,
            _ => 0,
        };
        if let Some(unit) = rest.get(..digits).and_then(|hex| u16::from_str_radix(hex, 16).ok()) {
            units.push(unit);
            rest = &rest[digits..];
        } else {
            let meant = match letter {
                'n' => '\n',
                't' | 'r' | 'b' | 'f' => ' ',
                other => other,
            };
            units.extend(&*meant.encode_utf16(&mut [0; 2]));
        }
    }
    units.extend(rest.encode_utf16());
    String::from_utf16_lossy(&units)
}
