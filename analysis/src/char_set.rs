//! Sets of characters, as ranges of code points. Their cost does not depend on how wide a range is.

use std::fmt::{self, Write};

use itertools::Itertools;

pub const LAST_CHAR: u32 = char::MAX as u32;

/// Inclusive ranges, in order, that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet(Vec<(u32, u32)>);

impl CharSet {
    pub fn range(first: impl Into<u32>, last: impl Into<u32>) -> Self {
        [(first.into(), last.into())].into_iter().collect()
    }

    pub fn single(member: impl Into<u32> + Copy) -> Self {
        Self::range(member, member)
    }

    pub fn ranges(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.0.iter().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, member: impl Into<u32>) -> bool {
        let member = member.into();
        self.0
            .get(self.0.partition_point(|range| range.1 < member))
            .is_some_and(|it| it.0 <= member)
    }

    pub fn complement(&self) -> Self {
        Self::range(0_u32, LAST_CHAR).difference(self)
    }

    pub fn difference(&self, other: &Self) -> Self {
        let mut rest = Vec::new();
        for (mut first, last) in self.ranges() {
            let holes = &other.0[other.0.partition_point(|hole| hole.1 < first)..];
            for &(from, to) in holes.iter().take_while(|hole| hole.0 <= last) {
                rest.extend((first < from).then(|| (first, from - 1)));
                first = to + 1;
            }
            rest.push((first, last));
        }
        rest.into_iter().collect()
    }

    /// A member that is easy to read, if there is one.
    pub fn sample(&self) -> Option<char> {
        let usual = ('a'..='z').chain('0'..='9').chain('!'..='~');
        let any = self.ranges().flat_map(|(first, last)| first..=last).filter_map(char::from_u32);
        usual.filter(|&it| self.contains(it)).chain(any).next()
    }
}

/// The union of the ranges. One that runs backwards is empty.
impl FromIterator<(u32, u32)> for CharSet {
    fn from_iter<I: IntoIterator<Item = (u32, u32)>>(ranges: I) -> Self {
        let sorted = ranges.into_iter().filter(|(first, last)| first <= last).sorted_unstable();
        let joined = sorted
            .coalesce(|a, b| if b.0 <= a.1 + 1 { Ok((a.0, a.1.max(b.1))) } else { Err((a, b)) });
        Self(joined.collect())
    }
}

/// `[a-fx]`, or `[^"]` for a set that reaches the last character.
impl fmt::Display for CharSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let complement = self.complement();
        let is_negated = self.contains(LAST_CHAR) && self.contains('\0') && !complement.is_empty();
        let member = |f: &mut fmt::Formatter<'_>, code: u32| match char::from_u32(code) {
            Some(c @ ('\\' | ']' | '^' | '-' | '#')) => write!(f, "\\{c}"),
            Some('\t') => f.write_str("\\t"),
            Some('\n') => f.write_str("\\n"),
            Some('\r') => f.write_str("\\r"),
            Some(c) if c.is_ascii_graphic() || c.is_alphanumeric() => f.write_char(c),
            _ if code <= 0xFF => write!(f, "\\x{code:02X}"),
            _ => write!(f, "\\u{{{code:X}}}"),
        };
        f.write_str(if is_negated { "[^" } else { "[" })?;
        for (first, last) in if is_negated { &complement } else { self }.ranges() {
            member(f, first)?;
            if last > first + 1 {
                f.write_char('-')?;
            }
            if last > first {
                member(f, last)?;
            }
        }
        f.write_char(']')
    }
}

/// The coarsest partition in which each of the sets is a union of parts.
pub struct Partition {
    /// In the order of their first members.
    pub parts: Vec<CharSet>,
    /// For each set, the indices of its parts, in order.
    pub of_set: Vec<Vec<usize>>,
}

impl Partition {
    /// `None` if that takes more than `steps`, which only a great many overlapping sets can.
    pub fn new(sets: &[CharSet], mut steps: usize) -> Option<Self> {
        // Between two cuts, all characters are in the same sets.
        let ends =
            sets.iter().flat_map(CharSet::ranges).flat_map(|(first, last)| [first, last + 1]);
        let cuts = ends.sorted_unstable().dedup().collect_vec();
        let index = |cut: u32| cuts.partition_point(|&other| other < cut);
        let mut holders = vec![Vec::new(); cuts.len()];
        for (holder, set) in sets.iter().enumerate() {
            for (first, last) in set.ranges() {
                let stretches = &mut holders[index(first)..index(last + 1)];
                steps = steps.checked_sub(stretches.len())?;
                stretches.iter_mut().for_each(|holders| holders.push(holder));
            }
        }
        let stretches = holders.iter().zip(cuts.iter().tuple_windows());
        let held = stretches.filter(|(holders, _)| !holders.is_empty());
        let alike =
            held.map(|(holders, (&first, &end))| (holders, (first, end - 1))).into_group_map();
        let mut this = Self { parts: Vec::new(), of_set: vec![Vec::new(); sets.len()] };
        for (holders, ranges) in alike.into_iter().sorted_unstable_by_key(|(_, ranges)| ranges[0]) {
            holders.iter().for_each(|&holder| this.of_set[holder].push(this.parts.len()));
            this.parts.push(ranges.into_iter().collect());
        }
        Some(this)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operations_agree_with_a_look_at_each_character() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let sets = [(); 3].map(|()| {
                (0..rng.usize(..4)).map(|_| (rng.u32(..20), rng.u32(..20))).collect::<CharSet>()
            });
            let (rest, partition) =
                (sets[0].difference(&sets[1]), Partition::new(&sets, 1000).unwrap());
            for code in 0..21_u32 {
                assert_eq!(rest.contains(code), sets[0].contains(code) && !sets[1].contains(code));
                assert_ne!(sets[0].contains(code), sets[0].complement().contains(code));
                for (set, parts) in sets.iter().zip(&partition.of_set) {
                    let holding =
                        parts.iter().filter(|&&part| partition.parts[part].contains(code));
                    assert_eq!(holding.count(), usize::from(set.contains(code)));
                }
            }
        }
    }

    #[test]
    fn a_set_is_shown_as_ranges() {
        let set: CharSet =
            [(0x61, 0x66), (0x78, 0x79), (0x2d, 0x2d), (0x20, 0x20)].into_iter().collect();
        assert_eq!(set.to_string(), r"[\x20\-a-fxy]");
        assert_eq!(CharSet::single('"').complement().to_string(), "[^\"]");
    }
}
