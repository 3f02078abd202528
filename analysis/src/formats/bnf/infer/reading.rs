//! One way to read a text, and how well it turns out.

use std::sync::Arc;

use itertools::Itertools;

use super::infer;
use super::notes::Doubt;
use super::review::review;
use super::survey::{Observations, Survey};
use crate::facts::Facts;
use crate::formats::bnf::framer::Framer;
use crate::formats::bnf::notation::{Lexical, Notation};
use crate::formats::bnf::pins::Pins;
use crate::formats::bnf::spelling::find_operator;
use crate::formats::skipped::{self, Looks};
use crate::grammar::{self, Naming};
use crate::sets;
use crate::syntax::{SyntaxTree, read_items};

const LOOKS: Looks = Looks {
    find_operator,
    comment: "# ",
    long_names: "write a name of several words as `<two words>`",
};

/// What can be taken over from an earlier version of the text.
#[derive(Clone, Copy)]
pub struct Previous<'a> {
    pub tree: &'a SyntaxTree,
    pub notation: &'a Notation,
    pub surveys: &'a [Survey],
}

pub struct Source<'a> {
    pub text: Arc<str>,
    pub previous: Option<Previous<'a>>,
    /// One for each way of lexing that was tried.
    pub surveys: Vec<Survey>,
}

pub struct Reading {
    pub pins: Pins,
    pub observations: Observations,
    pub notation: Notation,
    pub tree: SyntaxTree,
    pub doubts: Vec<Doubt>,
}

impl Source<'_> {
    pub fn survey(&mut self, lexical: Lexical) -> &Survey {
        let is_it = |survey: &Survey| survey.lexical == lexical;
        let index = self.surveys.iter().position(is_it).unwrap_or_else(|| {
            let previous = self
                .previous
                .and_then(|old| Some((&*old.tree.text, old.surveys.iter().find(|it| is_it(it))?)));
            self.surveys.push(Survey::new(&self.text, lexical, previous));
            self.surveys.len() - 1
        });
        &self.surveys[index]
    }

    pub fn read(&mut self, pins: Pins) -> Reading {
        let observations = self.survey(pins.lexical()).observations();
        let (notation, mut doubts) = infer(&self.text, &observations, &pins);
        let previous = self.previous.filter(|old| *old.notation == notation);
        let framer = Framer::new(notation);
        let items = read_items(&framer, &self.text, previous.map(|old| old.tree));
        let tree = skipped::tree(Arc::clone(&self.text), items, &LOOKS);
        review(&tree, &framer.notation, &observations, &pins, &mut doubts);
        Reading { pins, observations, notation: framer.notation, tree, doubts }
    }
}

impl Reading {
    /// How many things are wrong with the grammar, of the kinds that no author intends.
    pub fn faults(&self) -> usize {
        let (rules, map) = grammar::lower(&self.tree, &Naming::PLAIN, None);
        let in_rules = rules.map(Facts::new).map_or(0, |facts| {
            let productive = sets::productive(facts.ll_grammar(), |_, _| false);
            let endless = facts.rules.symbols.written().filter(|&head| !productive[head]);
            endless.chain(facts.useless_rules()).unique().count() + facts.cycles().len()
        });
        // One bad line can stand for several rules that are missing.
        2 * self.tree.error_count() + map.undefined.len() + in_rules
    }
}
