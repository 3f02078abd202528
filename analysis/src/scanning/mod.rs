//! Scanning that depends on the parser's state, as in Lezer.
//!
//! Tokens may overlap as long as no state of the canonical automaton expects both. Each state gets a
//! *group* of tokens that can be told apart, and the scanner looks only for those.

mod dfa;
mod overlaps;
mod states;

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;
use rustc_hash::FxHashSet;

pub use self::dfa::Dfa;
use self::overlaps::{Overlap, order, overlaps};
pub use self::states::Expected;
use self::states::{ExpectedId, expectations};
use crate::grammar::{Compiled, Lexicon, Terminal};
use crate::graph::Graph;
use crate::limits;
use crate::lr::{State, Table};
use crate::sets::{Sets, TerminalSet, Unions};
use crate::stop::{Stop, Stopped};

/// A state's group is one bit of sixteen.
pub const MOST_GROUPS: usize = 16;

pub struct Scanning {
    /// For each scanner of the lexicon.
    pub dfas: Vec<Dfa>,
    /// For the tokens that have a precedence. The lower wins.
    pub ranks: IndexVec<Terminal, Option<usize>>,
    pub faults: Vec<Fault>,
    /// The tokens that are scanned for only in their groups.
    grouped: TerminalSet,
    groups: Vec<TerminalSet>,
    expected: IndexVec<ExpectedId, Expected>,
    group_of: IndexVec<ExpectedId, Option<Group>>,
    expected_in: IndexVec<State, ExpectedId>,
}

/// What the scanner looks for in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Main(usize),
    /// All tokens of the scanner with this index.
    Local(usize),
}

/// Why no scanner can be built. Each names the first state that shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// There is no state for local tokens, which must not overlap at all.
    Overlap {
        tokens: [Terminal; 2],
        state: Option<State>,
    },
    /// A token is both read and skipped.
    Skipped {
        token: Terminal,
        state: State,
    },
    /// A local token is expected together with one from elsewhere.
    NotAlone {
        tokens: [Terminal; 2],
        state: State,
    },
    /// An external token is expected together with one that it is declared to conflict with.
    Avoided {
        tokens: [Terminal; 2],
        state: State,
    },
    CyclicPrecedence(Vec<Terminal>),
    TooManyGroups(usize),
}

/// The work was stopped, or is past the limit.
struct GaveUp;

impl From<Stopped> for GaveUp {
    fn from(_: Stopped) -> Self {
        Self
    }
}

struct Steps<'a> {
    left: usize,
    stop: &'a Stop,
}

impl Steps<'_> {
    fn spend(&mut self, steps: usize) -> Result<(), GaveUp> {
        self.stop.check()?;
        self.left = self.left.checked_sub(steps).ok_or(GaveUp)?;
        Ok(())
    }
}

impl Scanning {
    /// `table` is canonical. `None` past the limit.
    pub fn new(
        compiled: &Compiled,
        sets: &Sets,
        table: &Table,
        stop: &Stop,
    ) -> Result<Option<Self>, Stopped> {
        let (expected, expected_in) = expectations(compiled, sets, table, stop)?;
        let mut scanning = Self {
            dfas: Vec::new(),
            ranks: index_vec![None; compiled.lexicon.tokens.len()],
            faults: Vec::new(),
            grouped: TerminalSet::default(),
            groups: Vec::new(),
            group_of: index_vec![None; expected.len()],
            expected,
            expected_in,
        };
        let built =
            scanning.build(&compiled.lexicon, &mut Steps { left: limits::SCANNER_STEPS, stop });
        stop.check()?;
        Ok(built.ok().map(|()| scanning))
    }

    pub fn expected(&self, state: State) -> &Expected {
        &self.expected[self.expected_in[state]]
    }

    pub fn group(&self, state: State) -> Option<Group> {
        self.group_of[self.expected_in[state]]
    }

    pub fn is_in(&self, group: Group, token: Terminal) -> bool {
        match group {
            Group::Main(group) => {
                !self.grouped.contains(token) || self.groups[group].contains(token)
            }
            Group::Local(_) => true,
        }
    }

    fn build(&mut self, lexicon: &Lexicon, steps: &mut Steps) -> Result<(), GaveUp> {
        let mut hard = Vec::new();
        for (index, scanner) in lexicon.scanners.iter().enumerate() {
            let dfa = Dfa::new(&scanner.nfa, steps)?;
            let mut soft = Vec::new();
            for (tokens @ [a, b], overlap) in overlaps(scanner, &dfa, steps)? {
                match overlap {
                    _ if index > 0 => self.faults.push(Fault::Overlap { tokens, state: None }),
                    Overlap::Prefix(short) if self.ever_meet(a, b, steps)? => {
                        soft.push(if short == a { (b, a) } else { (a, b) });
                    }
                    _ => hard.push(tokens),
                }
            }
            hard.extend(&scanner.conflicts);
            let (ranks, cycles) = order(scanner, soft.into_iter(), lexicon.tokens.len());
            self.ranks.iter_mut().zip(ranks).for_each(|(known, rank)| *known = known.or(rank));
            self.faults.extend(cycles.into_iter().map(Fault::CyclicPrecedence));
            self.dfas.push(dfa);
        }
        self.form_groups(lexicon, &hard, steps)?;
        self.check_externals(lexicon);
        Ok(())
    }

    /// Whether some state expects both as they are, and not just a keyword that specializes one.
    fn ever_meet(&self, a: Terminal, b: Terminal, steps: &mut Steps) -> Result<bool, GaveUp> {
        let first = self.expected.iter().position(|it| it.all.contains(a) && it.all.contains(b));
        steps.spend(first.unwrap_or(self.expected.len()) / 16)?;
        Ok(first.is_some())
    }

    /// In order, each state joins the first group that holds no partner of its tokens.
    fn form_groups(
        &mut self,
        lexicon: &Lexicon,
        hard: &[[Terminal; 2]],
        steps: &mut Steps,
    ) -> Result<(), GaveUp> {
        let edges = hard.iter().flat_map(|&[a, b]| [(a, b), (b, a)]).collect_vec();
        let partners = Graph::group(lexicon.tokens.len(), &edges);
        let partners: IndexVec<Terminal, TerminalSet> =
            partners.indices().map(|it| partners[it].iter().copied().collect()).collect();
        let (mut told, mut unions) = (FxHashSet::default(), Unions::default());
        for (id, expected) in self.expected.iter_enumerated().filter(|(_, it)| it.scans) {
            steps.spend(1 + self.groups.len())?;
            let (state, skipped) = (expected.state, &expected.skipped);
            let scanner = |token| lexicon.tokens[lexicon.base(token)].scanner;
            if let Some(local) = expected.read.iter().find(|&it| scanner(it) > Some(0)) {
                let foreign = expected.read.iter().filter(|&it| scanner(it) != scanner(local));
                let other =
                    foreign.chain(skipped.iter()).next().filter(|&it| told.insert([local, it]));
                self.faults.extend(other.map(|it| Fault::NotAlone { tokens: [local, it], state }));
                self.group_of[id] = scanner(local).map(Group::Local);
                continue;
            }
            let both = expected.read.common(skipped).filter(|&it| told.insert([it, Terminal::END]));
            self.faults.extend(both.map(|token| Fault::Skipped { token, state }));
            let bases = expected.all.iter().map(|token| lexicon.base(token));
            let own: TerminalSet = bases.filter(|&token| !partners[token].is_empty()).collect();
            let shunned = unions.of(own.iter().map(|token| &partners[token]));
            for a in own.common(&shunned) {
                let new = partners[a].common(&own).filter(|&b| a <= b && told.insert([a, b]));
                self.faults
                    .extend(new.map(|b| Fault::Overlap { tokens: [a, b], state: Some(state) }));
            }
            if expected.all.iter().all(|it| lexicon.tokens[lexicon.base(it)].external.is_some()) {
                continue;
            }
            let group =
                self.groups.iter().position(|it| !it.intersects(&shunned)).unwrap_or_else(|| {
                    self.groups.push(TerminalSet::default());
                    self.groups.len() - 1
                });
            self.groups[group] = self.groups[group].union(&own);
            self.group_of[id] = Some(Group::Main(group));
        }
        self.grouped = unions.of(&self.groups);
        // An overlap makes a group of each state that has it.
        let count = self.groups.len() + lexicon.scanners.len().saturating_sub(1);
        if count > MOST_GROUPS && self.faults.is_empty() {
            self.faults.push(Fault::TooManyGroups(count));
        }
        Ok(())
    }

    fn check_externals(&mut self, lexicon: &Lexicon) {
        for (index, external) in lexicon.externals.iter().enumerate() {
            for &other in &external.conflicts {
                let mut beside = self.expected.iter().filter(|it| it.all.contains(other));
                self.faults.extend(beside.find_map(|expected| {
                    let own = expected
                        .all
                        .iter()
                        .find(|&it| lexicon.tokens[it].external == Some(index))?;
                    Some(Fault::Avoided { tokens: [own, other], state: expected.state })
                }));
            }
        }
    }
}
