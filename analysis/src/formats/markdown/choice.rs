//! Which blocks of a Markdown file hold its grammar.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use text_size::TextRange;

use super::block::Block;

pub struct Choice<'a> {
    /// In the order of the text.
    pub kept: Vec<&'a Block>,
    /// Rules stand outside the blocks too.
    pub reads_prose: bool,
    /// Each with whether its text is skipped.
    pub notes: Vec<(TextRange, String, bool)>,
}

/// Fails with the place and the reason, if there is no grammar to read.
pub fn choose<'a>(blocks: &'a [Block], prose: &Block) -> Result<Choice<'a>, (TextRange, String)> {
    let candidates = blocks.iter().filter(|block| may_be_grammar(block)).collect_vec();
    let main =
        linked(&candidates).into_iter().filter(|it| is_grammar(it)).max_by_key(|it| weight(it));
    let main = main.unwrap_or_default();
    let foreign = blocks.iter().find_map(|block| Some((block.code, block.foreign.clone()?)));
    if let Some(foreign) =
        foreign.filter(|_| !main.iter().any(|it| it.has_arrows() || it.is_tagged_as_grammar()))
    {
        return Err(foreign);
    }
    let in_main: FxHashSet<TextRange> = main.iter().map(|block| block.code).collect();
    let names: FxHashSet<&SmolStr> = main.iter().flat_map(|block| &block.uses).collect();
    let belongs = |block: &Block| {
        let is_plainly_grammar = block.is_tagged_as_grammar()
            || block.operator == "::="
            || (block.has_arrows() && block.typical_rules > 0);
        let is_alike = main.first().is_some_and(|first| {
            first.operator == block.operator || (first.has_arrows() && block.has_arrows())
        });
        let is_needed = block.operator == ":="
            && block.typical_rules > 0
            && block.heads.iter().any(|head| is_missing(head, &main));
        // A manual may leave out the rule that would tie its blocks together.
        let is_shared = |name: &SmolStr| {
            name.starts_with(char::is_alphabetic) && name.len() > 1 && names.contains(name)
        };
        let is_akin = is_alike
            && !block.is_tagged_as_other()
            && block.others == 0
            && block.uses.iter().any(is_shared)
            && (block.typical_rules > 0 || block.uses.iter().all(is_shared));
        in_main.contains(&block.code) || is_needed || is_akin || (is_plainly_grammar && is_alike)
    };
    let mut choice = without_repeats(candidates.into_iter().filter(|it| belongs(it)).collect());
    choice.reads_prose = has_rules_to_add(prose, &choice.kept);
    if choice.kept.is_empty() && !choice.reads_prose {
        let range = blocks.iter().find(|it| it.is_tagged_as_grammar()).map(|it| it.code);
        let reason = "no block of code here holds rules such as `name -> symbols`";
        return Err((range.unwrap_or_default(), reason.to_owned()));
    }
    let mut known: FxHashSet<TextRange> = choice.kept.iter().map(|block| block.code).collect();
    known.extend(choice.notes.iter().map(|note| note.0));
    for block in blocks.iter().filter(|it| !known.contains(&it.code) && !it.code.is_empty()) {
        if block.has_directives && block.rules + block.others == 0 {
            choice.kept.push(block);
        } else if !block.is_tagged_as_other() {
            choice.notes.push((
                block.code,
                "this block is no part of the grammar, so it is skipped".into(),
                true,
            ));
        }
    }
    choice.kept.sort_by_key(|block| block.code.start());
    Ok(choice)
}

fn may_be_grammar(block: &Block) -> bool {
    !block.heads.is_empty()
        && (block.is_tagged_as_grammar() || 2 * block.rules >= block.others.max(1))
}

/// The blocks in groups. Two are together if they have one operator, and one has a rule that the other names.
fn linked<'a>(blocks: &[&'a Block]) -> Vec<Vec<&'a Block>> {
    let heads: FxHashSet<&SmolStr> = blocks.iter().flat_map(|block| &block.heads).collect();
    let keys = |index: usize| {
        let block = blocks[index];
        let names = block.heads.iter().chain(block.uses.iter().filter(|it| heads.contains(it)));
        let language = if block.is_tagged_as_other() { &*block.tag } else { "" };
        names.map(move |name| (name, (!block.has_arrows()).then_some((&*block.operator, language))))
    };
    let mut holders: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    (0..blocks.len())
        .for_each(|index| keys(index).for_each(|key| holders.entry(key).or_default().push(index)));
    let mut is_placed = vec![false; blocks.len()];
    let mut group_of = |first: usize| {
        let (mut group, mut stack) = (Vec::new(), vec![first]);
        while let Some(index) = stack.pop() {
            if !std::mem::replace(&mut is_placed[index], true) {
                group.push(blocks[index]);
                stack.extend(keys(index).filter_map(|key| holders.remove(&key)).flatten());
            }
        }
        group
    };
    (0..blocks.len()).map(&mut group_of).filter(|group| !group.is_empty()).collect()
}

/// How many heads are used in a rule.
fn links(group: &[&Block]) -> usize {
    let uses: FxHashSet<&SmolStr> = group.iter().flat_map(|block| &block.uses).collect();
    group.iter().flat_map(|block| &block.heads).unique().filter(|head| uses.contains(head)).count()
}

fn typical_rules(group: &[&Block]) -> usize {
    group.iter().map(|block| block.typical_rules).sum()
}

fn is_grammar(group: &[&Block]) -> bool {
    // People tag a grammar as some language for its colours, but then it takes more to convince.
    let least = if group.iter().all(|block| block.is_tagged_as_other()) { 3 } else { 1 };
    let heads = group.iter().flat_map(|block| &block.heads).unique().count();
    group.iter().any(|it| {
        it.is_tagged_as_grammar() || (it.has_arrows() && least == 1) || it.operator == "::="
    }) || (links(group).min(typical_rules(group)) >= least
        && (least == 1 || 2 * links(group) >= heads))
}

fn weight(group: &[&Block]) -> (bool, usize) {
    (group.iter().any(|block| block.is_tagged_as_grammar()), links(group) + typical_rules(group))
}

/// A text often shows an excerpt of its grammar, or an earlier form. The larger or later block wins.
fn without_repeats(mut blocks: Vec<&Block>) -> Choice<'_> {
    blocks.sort_by_key(|block| Reverse((block.heads.len(), block.code.start())));
    let mut choice = Choice { kept: Vec::new(), reads_prose: false, notes: Vec::new() };
    let (mut heads, mut uses) = (FxHashSet::default(), FxHashSet::default());
    for block in blocks {
        let again = block.heads.iter().filter(|head| heads.contains(head)).sorted().collect_vec();
        let adds_nothing = !block.uses.is_empty()
            && block.uses.iter().all(|it| uses.contains(it) || heads.contains(it));
        if 2 * again.len() > block.heads.len() && (again.len() > 1 || adds_nothing) {
            let message = "another block has rules for the same names, so this one is skipped";
            choice.notes.push((block.code, message.into(), true));
            continue;
        }
        if let Some(head) = again.first() {
            let message = format!("another block has a rule for `{head}` too, and both are read");
            choice.notes.push((block.code, message, false));
        }
        heads.extend(&block.heads);
        uses.extend(&block.uses);
        choice.kept.push(block);
    }
    choice
}

/// Whether the blocks use `name` and have no rule for it.
fn is_missing(name: &SmolStr, blocks: &[&Block]) -> bool {
    blocks.iter().any(|it| it.uses.contains(name))
        && !blocks.iter().any(|it| it.heads.contains(name))
}

fn has_rules_to_add(prose: &Block, kept: &[&Block]) -> bool {
    match kept {
        [] => prose.rules > 0 && is_grammar(&[prose]),
        _ => {
            let rules: usize = kept.iter().map(|block| block.rules).sum();
            prose.has_arrows()
                && (prose.rules > rules.max(2) || prose.heads.iter().any(|it| is_missing(it, kept)))
        }
    }
}
