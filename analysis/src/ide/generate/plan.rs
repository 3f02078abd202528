//! From the LL(1) form to functions as a person would write them.
//!
//! Each rule starts as a choice among its bodies. A last call of itself becomes a loop, a new rule
//! that is used once goes where it is used, and what all arms of a choice end in is written once.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::statement::{Block, Choice, Statement, all, depth, rewrite};
use crate::grammar::{Nonterminal, Symbol, Symbols};
use crate::graph::{self, Graph};
use crate::transform::predictive::{Form, Piece, Reduce, Role};

/// How deep blocks may nest by inlining. Python allows 20 loops within one another.
const DEEPEST: usize = 10;

pub struct Function {
    /// Its own rule, and then those that were inlined.
    pub rules: Vec<Nonterminal>,
    pub block: Block,
}

type Functions = BTreeMap<Nonterminal, Function>;

/// In the order of the written rules that they come from.
pub fn functions(form: &Form) -> Vec<Function> {
    let used = form.rules.indices().filter(|&head| !form.rules[head].bodies.is_empty());
    let function = |head| (head, Function { rules: vec![head], block: choice_of(form, head) });
    let mut functions: Functions = used.map(function).collect();
    while inline_some(form, &mut functions) {}
    copy_shared_loops(form, &mut functions);
    for (&head, Function { block, .. }) in &mut functions {
        if form.rules[head].is_whole() && builds_from_start(form, block, &mut 0) {
            use_start(head, block);
        } else {
            *block = looped(head, block).unwrap_or_else(|| block.clone());
        }
        let merge = |it| with_merged_arms(it, &form.grammar.symbols);
        rewrite(block, &merge);
        rewrite(block, &as_while);
        rewrite(block, &merge);
        rewrite(block, &with_nested_arms);
    }
    functions.into_values().sorted_by_key(|it| form.rules[it.rules[0]].owner).collect()
}

/// The body that can be empty is the default. So every other takes its tokens, a dangling `else` too.
fn choice_of(form: &Form, head: Nonterminal) -> Block {
    let Form { grammar, sets, .. } = form;
    let statement = |piece: &Piece| match *piece {
        Piece::Symbol(Symbol::Terminal(token)) => Statement::Expect(token),
        Piece::Symbol(Symbol::Nonterminal(used)) => Statement::Call(used),
        Piece::Reduce(reduce) => Statement::Reduce(reduce),
    };
    let mut choice = Choice { arms: Vec::new(), otherwise: None };
    for (body, &production) in form.rules[head].bodies.iter().zip(grammar.productions_of(head)) {
        let (block, symbols) = (body.iter().map(statement).collect(), grammar.body(production));
        if form.rules[head].bodies.len() == 1 {
            return block;
        } else if sets.all_nullable(symbols) {
            choice.otherwise = Some(block);
        } else {
            choice.arms.push((sets.first_of(symbols), block));
        }
    }
    with_common_end(Statement::Choose(choice))
}

/// Takes the calls and nodes that all arms end in out of a choice.
fn with_common_end(statement: Statement) -> Block {
    let Statement::Choose(mut choice) = statement else { return vec![statement] };
    let reads = |it: &Statement| !matches!(it, Statement::Reduce(_));
    let mut end = Vec::new();
    let common = |it: &Choice| it.blocks().map(|it| it.last()).all_equal_value().ok()?.cloned();
    while let Some(last) = common(&choice)
        && matches!(last, Statement::Call(_) | Statement::Reduce(_) | Statement::Node(_))
        && choice.arms.iter().all(|(_, block)| block.iter().rev().skip(1).any(reads))
    {
        choice.blocks_mut().for_each(|block| block.truncate(block.len() - 1));
        end.push(last);
    }
    [Statement::Choose(choice)].into_iter().chain(end.into_iter().rev()).collect()
}

fn calls(block: &[Statement]) -> impl Iterator<Item = Nonterminal> {
    all(block)
        .into_iter()
        .filter_map(|it| if let Statement::Call(it) = it { Some(*it) } else { None })
}

/// Returns whether it did.
fn inline_some(form: &Form, functions: &mut Functions) -> bool {
    let uses = functions.iter().flat_map(|(&head, it)| calls(&it.block).map(move |it| (it, head)));
    let callers = uses.filter(|(used, caller)| used != caller).into_group_map();
    let count = functions.len();
    for head in functions.keys().copied().rev().collect_vec() {
        let Some(&[caller]) = callers.get(&head).map(Vec::as_slice) else { continue };
        let own = &functions[&head];
        let block = looped(head, &own.block).unwrap_or_else(|| own.block.clone());
        let rules = own.rules.clone();
        if let Some(host) = functions.get_mut(&caller)
            && !form.rules[head].is_whole()
            && !calls(&block).contains(&head)
            && depth(&host.block) + depth(&block) <= DEEPEST
        {
            let inlined =
                |it| if it == Statement::Call(head) { block.clone() } else { with_common_end(it) };
            rewrite(&mut host.block, &inlined);
            host.rules.extend(rules);
            functions.remove(&head);
        }
    }
    functions.len() < count
}

/// The loop of a left-recursive rule belongs in its function, even if other functions call it too.
fn copy_shared_loops(form: &Form, functions: &mut Functions) {
    for head in functions.keys().copied().filter(|&it| form.rules[it].is_whole()).collect_vec() {
        if let Some(&Statement::Call(tail)) = functions[&head].block.last()
            && (form.rules[tail].role, form.rules[tail].owner)
                == (Role::Tail, form.rules[head].owner)
            && let Some(block) = looped(tail, &functions[&tail].block)
        {
            let rules = functions[&tail].rules.clone();
            functions.entry(head).and_modify(|host| {
                host.block.pop();
                host.block.extend(block);
                host.rules.extend(rules);
            });
        }
    }
    let edges = functions.iter().flat_map(|(&head, it)| calls(&it.block).map(move |it| (head, it)));
    let graph = Graph::group(form.rules.len(), &edges.collect_vec());
    let is_called = graph::reached(&graph, [form.grammar.start]);
    functions.retain(|&head, _| is_called[head]);
}

/// The block of `head` as a loop, if it can end in a call of `head`.
fn looped(head: Nonterminal, block: &[Statement]) -> Option<Block> {
    fn continue_at_end(head: Nonterminal, block: &mut Block) -> usize {
        match block.last_mut() {
            Some(Statement::Choose(choice)) => {
                choice.blocks_mut().map(|block| continue_at_end(head, block)).sum()
            }
            Some(last) if *last == Statement::Call(head) => {
                *last = Statement::Continue;
                1
            }
            _ => 0,
        }
    }
    let mut block = block.to_vec();
    (continue_at_end(head, &mut block) > 0).then(|| vec![Statement::Loop(block)])
}

/// Whether each node is of all that the function has read, which is `height` entries so far.
fn builds_from_start(form: &Form, block: &[Statement], height: &mut usize) -> bool {
    block.iter().all(|statement| match statement {
        Statement::Expect(_) => {
            *height += 1;
            true
        }
        Statement::Call(used) => {
            *height += form.rules[*used].effect.gives;
            form.rules[*used].effect.takes == 0
        }
        &Statement::Reduce(Reduce { label, count, under }) => {
            let is_of_all = count == *height && under == 0;
            *height = (*height + 1).saturating_sub(count);
            label.is_none() || is_of_all
        }
        Statement::Choose(choice) => {
            let before = *height;
            choice.blocks().all(|block| {
                let mut own = before;
                let holds = builds_from_start(form, block, &mut own);
                if !always_continues(block) {
                    *height = own;
                }
                holds
            })
        }
        Statement::Loop(block) => builds_from_start(form, block, height),
        _ => true,
    })
}

fn always_continues(block: &[Statement]) -> bool {
    match block.last() {
        Some(Statement::Choose(choice)) => choice.blocks().all(|it| always_continues(it)),
        last => last == Some(&Statement::Continue),
    }
}

/// Nodes that reach back to the start need no counts, and so no groups.
fn use_start(head: Nonterminal, block: &mut Block) {
    rewrite(block, &|statement| match statement {
        Statement::Reduce(reduce) => Vec::from_iter(reduce.label.map(Statement::Node)),
        other => with_common_end(other),
    });
    let is_node = |it: &&Statement| matches!(it, Statement::Node(_));
    if let [round @ .., Statement::Node(label)] = &block[..]
        && !all(round).iter().any(is_node)
        && let Some(list) = looped(head, &[&[Statement::AnotherStart], round].concat())
    {
        *block = [&[Statement::Starts], &list[..], &[Statement::Nodes(*label)]].concat();
    } else if all(block).iter().any(is_node) {
        block.insert(0, Statement::Start);
    }
}

/// Arms that differ only in their first token become one, and a choice in the default joins its own.
fn with_merged_arms(statement: Statement, symbols: &Symbols) -> Block {
    let Statement::Choose(Choice { mut arms, mut otherwise }) = statement else {
        return vec![statement];
    };
    if let Some([Statement::Choose(inner)]) = otherwise.as_deref() {
        arms.extend(inner.arms.clone());
        otherwise = inner.otherwise.clone();
    }
    let takes_token = |block: &Block| match block[0] {
        Statement::Expect(token) => !symbols.is_set(token.into()),
        ref first => *first == Statement::Take,
    };
    let mut merged: Vec<(_, Block)> = Vec::new();
    for (tokens, block) in arms {
        let is_alike = |it: &Block| takes_token(it) && takes_token(&block) && it[1..] == block[1..];
        match merged.iter_mut().find(|(_, other)| is_alike(other)) {
            Some((all, other)) => (*all, other[0]) = (tokens.union(all), Statement::Take),
            None => merged.push((tokens, block)),
        }
    }
    vec![Statement::Choose(Choice { arms: merged, otherwise })]
}

/// Arms that have a long end in common become one, which chooses again and then has that end once.
fn with_nested_arms(statement: Statement) -> Block {
    const LONG: usize = 3;
    let Statement::Choose(mut choice) = statement else { return vec![statement] };
    let shared = |a: &Block, b: &Block| {
        let ends = a[1..].iter().rev().zip(b[1..].iter().rev());
        ends.take_while(|(a, b)| a == b).count()
    };
    let mut rest = std::mem::take(&mut choice.arms);
    while !rest.is_empty() {
        let first = rest.remove(0);
        let mut alike = rest.extract_if(.., |it| shared(&first.1, &it.1) >= LONG).collect_vec();
        let Some(len) = alike.iter().map(|it| shared(&first.1, &it.1)).min() else {
            choice.arms.push(first);
            continue;
        };
        let end = first.1[first.1.len() - len..].to_vec();
        alike.insert(0, first);
        alike.iter_mut().for_each(|(_, block)| block.truncate(block.len() - len));
        let tokens = alike.iter().flat_map(|(tokens, _)| tokens.iter()).collect();
        let otherwise = alike.pop().map(|(_, block)| block);
        let inner = Statement::Choose(Choice { arms: alike, otherwise });
        choice.arms.push((tokens, [vec![inner], end].concat()));
    }
    vec![Statement::Choose(choice)]
}

/// A loop that only chooses between going round and ending is a `while`.
fn as_while(statement: Statement) -> Block {
    if let Statement::Loop(block) = &statement
        && let [Statement::Choose(Choice { arms, otherwise: Some(after) })] = &block[..]
        && arms.iter().all(|(_, block)| block.last() == Some(&Statement::Continue))
        && !all(after).contains(&&Statement::Continue)
    {
        let tokens = arms.iter().flat_map(|(tokens, _)| tokens.iter()).collect();
        let mut arms = arms.clone();
        arms.iter_mut().for_each(|(_, block)| block.truncate(block.len() - 1));
        let last = arms.pop().map(|(_, block)| block);
        let round = match last {
            Some(only) if arms.is_empty() => only,
            otherwise => vec![Statement::Choose(Choice { arms, otherwise })],
        };
        return [&[Statement::While(tokens, round)], &after[..]].concat();
    }
    vec![statement]
}
