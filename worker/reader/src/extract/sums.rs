//! Totals over any run of blocks, in constant time.

use std::ops::Range;

use crate::model::ratio;

pub struct Sums(Vec<f64>);

impl Sums {
    pub fn of(values: impl Iterator<Item = f32>) -> Self {
        let running = values.scan(0.0, |sum, value| {
            *sum += f64::from(value);
            Some(*sum)
        });
        Self(std::iter::once(0.0).chain(running).collect())
    }

    /// The run may reach past the last block.
    pub fn over(&self, blocks: &Range<usize>) -> f32 {
        let last = self.0.len() - 1;
        (self.0[blocks.end.min(last)] - self.0[blocks.start.min(last)]) as f32
    }

    pub fn total(&self) -> f32 {
        self.over(&(0..usize::MAX))
    }

    pub fn share(&self, blocks: &Range<usize>) -> f32 {
        ratio(self.over(blocks), self.total())
    }

    /// These sums as a part of `whole`'s, over the same run.
    pub fn per(&self, whole: &Self, blocks: &Range<usize>) -> f32 {
        ratio(self.over(blocks), whole.over(blocks))
    }
}

/// Groups of blocks that share a key, wherever they are in the page.
pub struct Groups {
    of_block: Vec<usize>,
    count: usize,
}

impl Groups {
    pub fn by<K: std::hash::Hash + Eq>(keys: impl Iterator<Item = K>) -> Self {
        let mut numbers = rustc_hash::FxHashMap::default();
        let mut number = |key| {
            let next = numbers.len();
            *numbers.entry(key).or_insert(next)
        };
        let of_block = keys.map(&mut number).collect();
        Self { of_block, count: numbers.len() }
    }

    /// For each block, the total of `value` over its group.
    pub fn totals(&self, value: impl Fn(usize) -> f32) -> Vec<f32> {
        let mut totals = vec![0.0; self.count];
        for (block, &group) in self.of_block.iter().enumerate() {
            totals[group] += value(block);
        }
        self.of_block.iter().map(|&group| totals[group]).collect()
    }

    /// For each block, the total of `value` over the members of its group that stand before it.
    pub fn earlier(&self, value: impl Fn(usize) -> f32) -> Vec<f32> {
        let mut totals = vec![0.0; self.count];
        let mut advance = |(block, &group): (usize, &usize)| {
            let before = totals[group];
            totals[group] += value(block);
            before
        };
        self.of_block.iter().enumerate().map(&mut advance).collect()
    }
}
