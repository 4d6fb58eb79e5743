//! The direction in which an article is written.

use html5ever::local_name;

use crate::page::{Element, Outline};
use crate::text::head;

/// Whether most of the shown text is declared to run from right to left, or is in a script that does.
pub fn is_right_to_left(outline: &Outline, shown: &[bool]) -> bool {
    let sample = outline.blocks.iter().zip(shown).filter(|&(_, &is_shown)| is_shown).take(24);
    let votes = sample.map(|(block, _)| {
        let declared =
            outline.ancestors(block.element).find_map(|index| declares_right_to_left(&outline.elements[index]));
        if declared == Some(true) || has_right_to_left_script(&block.text) { block.words } else { -block.words }
    });
    votes.sum::<f32>() > 0.0
}

pub fn declares_right_to_left(element: &Element) -> Option<bool> {
    let direction = element.attribute(local_name!("dir"))?;
    let is_right_to_left = direction.eq_ignore_ascii_case("rtl");
    (is_right_to_left || direction.eq_ignore_ascii_case("ltr")).then_some(is_right_to_left)
}

/// Whether most letters at the start of `text` are Hebrew, Arabic, Syriac, Thaana or N'Ko.
pub fn has_right_to_left_script(text: &str) -> bool {
    let text = head(text, 600);
    let vote =
        |c| if matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}') { 1 } else { -1 };
    !text.is_ascii() && text.chars().filter(|c| c.is_alphabetic()).map(vote).sum::<i32>() > 0
}
