//! Vectors of one byte for each dimension, and a set of them that is compared with a query in one pass.

use fnv::FnvHashMap;
use rten_simd::{Isa, SimdOp};

/// The direction of a text's vector. Rounding to bytes changes a cosine by about a thousandth.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Vector(Vec<i8>);

impl Vector {
    pub fn quantise(values: &[f32]) -> Self {
        let largest = values.iter().fold(f32::MIN_POSITIVE, |largest, value| largest.max(value.abs()));
        Self(values.iter().map(|value| (value / largest * 127.0).round() as i8).collect())
    }

    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self(bytes.iter().map(|byte| byte.cast_signed()).collect())
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.iter().map(|value| value.cast_unsigned()).collect()
    }

    /// Returns what to multiply the vector by to give it unit length, or 0 if it has no direction.
    fn scale(&self) -> f32 {
        let length = self.0.iter().map(|&value| f32::from(value).powi(2)).sum::<f32>().sqrt();
        if length > 0.0 { length.recip() } else { 0.0 }
    }
}

/// Vectors of one length by id, side by side in memory.
#[derive(Default)]
pub struct VectorSet {
    width: usize,
    values: Vec<i8>,
    scales: Vec<f32>,
    ids: Vec<i64>,
    positions: FnvHashMap<i64, usize>,
}

impl VectorSet {
    /// Adds or replaces a vector. One that is empty, or not as long as the others, only removes the earlier one.
    pub fn set(&mut self, id: i64, vector: &Vector) {
        self.remove(id);
        if self.ids.is_empty() {
            self.width = vector.0.len();
        }
        if vector.0.len() == self.width && self.width > 0 {
            self.positions.insert(id, self.ids.len());
            self.ids.push(id);
            self.scales.push(vector.scale());
            self.values.extend(&vector.0);
        }
    }

    pub fn ids(&self) -> &[i64] {
        &self.ids
    }

    /// Returns where an id is in [`VectorSet::ids`].
    pub fn position(&self, id: i64) -> Option<usize> {
        self.positions.get(&id).copied()
    }

    /// Returns the cosine of `query` and each vector, in the order of [`VectorSet::ids`].
    pub fn cosines(&self, query: &Vector) -> Vec<f32> {
        Cosines { set: self, query }.dispatch()
    }

    fn remove(&mut self, id: i64) {
        let Some(position) = self.positions.remove(&id) else { return };
        let last = self.values.len() - self.width;
        self.values.copy_within(last.., position * self.width);
        self.values.truncate(last);
        self.scales.swap_remove(position);
        self.ids.swap_remove(position);
        if let Some(&moved) = self.ids.get(position) {
            self.positions.insert(moved, position);
        }
    }
}

/// A plain loop, which `dispatch` has the compiler vectorise once for each instruction set.
struct Cosines<'a> {
    set: &'a VectorSet,
    query: &'a Vector,
}

impl SimdOp for Cosines<'_> {
    type Output = Vec<f32>;

    #[inline(always)]
    fn eval<I: Isa>(self, _: I) -> Vec<f32> {
        let Self { set, query } = self;
        let (query_scale, mut cosines) = (query.scale(), vec![0.0; set.ids.len()]);
        let query: Vec<i16> = query.0.iter().map(|&value| value.into()).collect();
        for ((cosine, values), scale) in cosines.iter_mut().zip(set.values.chunks(set.width.max(1))).zip(&set.scales) {
            let mut product = 0_i32;
            for (&a, &b) in values.iter().zip(&query) {
                product = product.wrapping_add(i32::from(a).wrapping_mul(b.into()));
            }
            *cosine = product as f32 * scale * query_scale;
        }
        cosines
    }
}
