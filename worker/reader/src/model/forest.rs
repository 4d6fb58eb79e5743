//! Gradient-boosted decision trees.

use super::Row;

const DEPTH: usize = 6;
const LEAVES: usize = 1 << DEPTH;
/// How many trees are evaluated in one loop, which lets the processor overlap their memory reads.
const LANES: usize = 8;

#[derive(Default)]
pub struct Forest {
    trees: Vec<Tree>,
}

/// A full tree in heap order from index 1, which can be walked without a branch.
#[derive(Clone)]
struct Tree {
    features: [u8; LEAVES],
    thresholds: [f32; LEAVES],
    leaves: [f32; LEAVES],
}

impl Forest {
    /// Reads a line of feature names, then a tree a line in prefix order: a split is `feature>threshold`, followed by
    /// its branches for no and yes, and a leaf is a number.
    pub fn parse(text: &str) -> Option<Self> {
        let parse_tree = |line: &str| {
            let mut tree = Tree::EMPTY;
            tree.read(1, &mut line.split(' ')).map(|()| tree)
        };
        let mut trees: Vec<Tree> = text.lines().skip(1).map(parse_tree).collect::<Option<_>>()?;
        trees.resize(trees.len().next_multiple_of(LANES), Tree::EMPTY);
        Some(Self { trees })
    }

    /// Scores `count` items, calling `describe` to get the features of each.
    pub fn scores(&self, count: usize, describe: impl Fn(usize, &mut Row)) -> impl Iterator<Item = f32> {
        let mut row = Row::default();
        let mut values = [0.0; 256];
        (0..count).map(move |index| {
            row.values.clear();
            describe(index, &mut row);
            values[..row.values.len()].copy_from_slice(&row.values);
            self.sum(&values)
        })
    }

    /// Scores one row of features.
    pub fn score(&self, row: &Row) -> f32 {
        let mut values = [0.0; 256];
        values[..row.values.len()].copy_from_slice(&row.values);
        self.sum(&values)
    }

    fn sum(&self, values: &[f32; 256]) -> f32 {
        let mut sums = [0.0; LANES];
        for trees in self.trees.as_chunks::<LANES>().0 {
            let mut nodes = [1; LANES];
            for _ in 0..DEPTH {
                for (node, tree) in nodes.iter_mut().zip(trees) {
                    let at = *node % LEAVES;
                    *node = 2 * at + usize::from(values[usize::from(tree.features[at])] > tree.thresholds[at]);
                }
            }
            for ((sum, node), tree) in sums.iter_mut().zip(nodes).zip(trees) {
                *sum += tree.leaves[node % LEAVES];
            }
        }
        sums.iter().sum()
    }
}

impl Tree {
    const EMPTY: Self = Self { features: [0; LEAVES], thresholds: [f32::INFINITY; LEAVES], leaves: [0.0; LEAVES] };

    fn read<'a>(&mut self, node: usize, tokens: &mut impl Iterator<Item = &'a str>) -> Option<()> {
        let token = tokens.next()?;
        let Some((feature, threshold)) = token.split_once('>') else {
            // Below an early leaf no threshold is passed, so the walk ends at its leftmost descendant.
            self.leaves[(node << (DEPTH - node.ilog2() as usize)) - LEAVES] = token.parse().ok()?;
            return Some(());
        };
        *self.features.get_mut(node)? = feature.parse().ok()?;
        self.thresholds[node] = threshold.parse().ok()?;
        self.read(2 * node, tokens)?;
        self.read(2 * node + 1, tokens)
    }
}

/// Converts a forest's score to a probability.
pub fn logistic(score: f32) -> f32 {
    1.0 / (1.0 + (-score).exp())
}
