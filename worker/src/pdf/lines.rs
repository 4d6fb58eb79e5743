//! Gathers a page's glyphs into lines, in the order they are drawn. A PDF stores no words, only positioned glyphs.

use hayro_interpret::font::{Glyph, GlyphRun, PositionedGlyph};
use hayro_interpret::hayro_cmap::{BfString, WritingMode};
use hayro_interpret::hayro_syntax::object::{self, Dict};
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::kurbo::{Affine, BezPath, Point, Rect, Vec2};
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, SoftMask, interpret_page,
};

use super::{metadata, script};

const UNITS_PER_EM: f64 = 1000.0;
/// In ems. Kerning stays below this, and the tightest space between words above it.
const WORD_GAP: f64 = 0.14;
/// In ems. Superscripts stay below this, and the next line is further away.
const BASELINE_SHIFT: f64 = 0.6;

/// Positions are measured along and across the direction of writing, so they mean the same for turned text.
#[derive(Debug, Clone)]
pub struct Line {
    pub text: String,
    pub start: f64,
    pub end: f64,
    /// Grows from one line to the next.
    pub baseline: f64,
    /// The font size of most of the line.
    pub size: f64,
}

/// The lines that run in the page's main direction, which leaves out stamps in the margin and watermarks.
pub fn of_page<'a>(page: &Page<'a>, cache: &InterpreterCache<'a>) -> Vec<Line> {
    let (bounds, settings) = (Rect::new(0.0, 0.0, 1.0, 1.0), InterpreterSettings::default());
    let mut context = Context::new(Affine::IDENTITY, bounds, cache, page.xref(), settings);
    let mut collector = Collector::default();
    interpret_page(page, &mut context, &mut collector);

    let mut by_direction = std::collections::BTreeMap::<_, Vec<Line>>::new();
    for draft in collector.drafts {
        by_direction.entry(draft.last.direction).or_default().extend(draft.finish());
    }
    by_direction
        .into_values()
        .max_by_key(|lines| lines.iter().map(|line| line.text.len()).sum::<usize>())
        .unwrap_or_default()
}

/// Where one glyph is.
#[derive(Clone, Copy)]
struct Place {
    /// The direction of writing, in steps of ten degrees.
    direction: i32,
    start: f64,
    end: f64,
    baseline: f64,
    size: f64,
}

impl Place {
    fn of(glyph: &PositionedGlyph<'_>, transform: Affine, mode: WritingMode) -> Self {
        let transform = transform * glyph.transform();
        let origin = transform * Point::ZERO;
        let on_page = |x, y| transform * Point::new(x, y) - origin;
        let width = match &**glyph {
            Glyph::Outline(glyph) => glyph.advance_width(),
            Glyph::Type3(glyph) => glyph.advance_width(),
        };
        let (ahead, advance) = match mode {
            WritingMode::Horizontal => (on_page(1.0, 0.0), width.map_or(UNITS_PER_EM / 2.0, f64::from)),
            WritingMode::Vertical => (on_page(0.0, -1.0), UNITS_PER_EM),
        };
        let direction = (ahead.angle().to_degrees() / 10.0).round();
        let along = Vec2::from_angle((direction * 10.0).to_radians());
        let start = origin.to_vec2().dot(along);
        Self {
            direction: (direction as i32).rem_euclid(36),
            start,
            end: start + advance * ahead.length(),
            baseline: origin.to_vec2().cross(along),
            size: on_page(0.0, UNITS_PER_EM).length(),
        }
    }
}

/// A line that may still grow.
struct Draft {
    text: String,
    sizes: Vec<f64>,
    /// The extent so far, with the baseline of the largest glyph.
    extent: Place,
    last: Place,
}

impl Draft {
    fn new(text: &str, place: Place) -> Self {
        Self { text: text.to_owned(), sizes: vec![place.size], extent: place, last: place }
    }

    fn continues_at(&self, place: &Place) -> bool {
        let shift = (place.baseline - self.last.baseline).abs();
        place.direction == self.last.direction && shift <= BASELINE_SHIFT * place.size.max(self.last.size)
    }

    fn push(&mut self, text: &str, place: Place) {
        // Bold is sometimes faked by drawing each glyph twice.
        if (place.start - self.last.start).abs() < 0.05 * place.size && self.text.ends_with(text) {
            return;
        }
        let gap = (place.start - self.last.end).max(self.last.start - place.end) / place.size.max(self.last.size);
        if gap > WORD_GAP && (gap > 1.0 || script::needs_space(&self.text, text)) {
            self.text.push(' ');
        }
        script::append(&mut self.text, text, place.start + 0.2 * place.size < self.last.end);
        self.sizes.push(place.size);
        let largest = if place.size > self.extent.size { place } else { self.extent };
        self.extent =
            Place { start: self.extent.start.min(place.start), end: self.extent.end.max(place.end), ..largest };
        self.last = place;
    }

    fn finish(mut self) -> Option<Line> {
        let Place { start, end, baseline, .. } = self.extent;
        let drawn_rightwards = self.last.start - start >= end - self.last.end;
        self.sizes.sort_by(f64::total_cmp);
        let text = script::tidy(&self.text, drawn_rightwards)?;
        Some(Line { text, start, end, baseline, size: self.sizes[self.sizes.len() / 2] })
    }
}

/// A device that draws nothing, and records the glyphs.
#[derive(Default)]
struct Collector {
    drafts: Vec<Draft>,
    /// For each open span of marked content, the text that stands for its glyphs, if any.
    actual_texts: Vec<Option<String>>,
}

impl Collector {
    fn text_of(&mut self, glyph: &Glyph<'_>) -> String {
        if let Some(actual) = self.actual_texts.iter_mut().flatten().next() {
            return std::mem::take(actual);
        }
        match glyph.as_unicode() {
            Some(BfString::Char(character)) => character.into(),
            Some(BfString::String(ligature)) => script::as_drawn(ligature),
            None => String::new(),
        }
    }
}

impl Device<'_> for Collector {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, '_>, props: DrawProps<'_>, _: &DrawMode) {
        let place_of = |glyph| Place::of(glyph, props.transform, run.writing_mode());
        // Text that is both filled and outlined arrives twice.
        let is_repeat = |draft: &Draft| {
            let end = run.glyphs().last().map(place_of);
            end.is_some_and(|end| draft.continues_at(&end) && (end.start - draft.last.start).abs() < 0.05 * end.size)
        };
        if run.glyphs().len() > 1 && self.drafts.last().is_some_and(is_repeat) {
            return;
        }
        for glyph in run.glyphs() {
            let (text, place) = (self.text_of(glyph), place_of(glyph));
            match self.drafts.last_mut() {
                Some(draft) if draft.continues_at(&place) => draft.push(&text, place),
                _ => self.drafts.push(Draft::new(&text, place)),
            }
        }
    }

    fn begin_marked_content(&mut self, _: &[u8], properties: Option<&Dict<'_>>) {
        let actual = properties.and_then(|properties| properties.get::<object::String<'_>>(b"ActualText"));
        self.actual_texts.push(actual.and_then(|text| metadata::text_string(text.as_bytes())).map(script::as_drawn));
    }

    fn end_marked_content(&mut self) {
        self.actual_texts.pop();
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'_>, _: &DrawMode) {}
    fn draw_image(&mut self, _: Image<'_, '_>, _: ImageDrawProps<'_>) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'_>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}
