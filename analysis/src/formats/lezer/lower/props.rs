//! What the props in `[…]` say about a rule or a token.

use smol_str::SmolStr;

use super::Lowering;
use crate::code::Code;
use crate::formats::lezer::expr::{Prop, Word};

const PLAIN: [&str; 4] = ["closedBy", "openedBy", "group", "isolate"];
const BUILT_IN: [&str; 6] =
    ["@name", "@export", "@dialect", "@dynamicPrecedence", "@isGroup", "@inline"];

/// What the props stand on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bearer {
    Rule,
    InlineRule,
    Top,
    Token,
    Literal,
    Else,
}

#[derive(Clone, Default)]
pub struct Props {
    /// Its name in a tree, if it shows there.
    pub node: Option<SmolStr>,
    pub exported: Option<SmolStr>,
    pub dialect: Option<SmolStr>,
    pub dynamic_precedence: i32,
    pub is_inline: bool,
    /// The group that its nodes form, and those that it says that it is in.
    pub forms_group: Option<SmolStr>,
    pub groups: SmolStr,
}

/// Whether a name makes a node: it does not start with `_` or a small letter.
fn is_node(name: &str) -> bool {
    name.encode_utf16().next().is_some_and(|unit| {
        char::from_u32(unit.into())
            .is_none_or(|first| first != '_' && first.to_uppercase().eq([first]))
    })
}

impl Lowering<'_> {
    /// Arguments must be in their places already.
    pub(super) fn props(&mut self, written: &[Prop], bearer: Bearer, name: Option<&str>) -> Props {
        let is_shown = |name: &&str| {
            (matches!(bearer, Bearer::Top | Bearer::Literal) || is_node(name))
                && !name.contains(' ')
        };
        let mut props =
            Props { node: name.filter(is_shown).map(SmolStr::from), ..Props::default() };
        for prop in written {
            let value = self.value(prop);
            if let Err(message) = self.apply(prop, value, bearer, name, &mut props) {
                self.notes.add(Code::InvalidDeclaration, prop.name.place.0, message);
            }
        }
        let plain = written.iter().map(|prop| &prop.name).find(|name| !name.text.starts_with('@'));
        let scored = written.iter().map(|prop| &prop.name).find(|_| props.dynamic_precedence != 0);
        let complaint = match (plain, scored) {
            (Some(prop), _) if props.node.is_none() => Some((
                prop,
                "only a node can have props; start its name with a capital, or give it a `@name`",
            )),
            (Some(prop), _) | (_, Some(prop)) if props.is_inline => {
                Some((prop, "an `@inline` rule cannot have props or a dynamic precedence"))
            }
            _ => None,
        };
        if let Some((prop, message)) = complaint {
            self.notes.add(Code::InvalidDeclaration, prop.place.0, message);
        }
        props.node.take_if(|_| props.is_inline);
        props
    }

    fn value(&mut self, prop: &Prop) -> SmolStr {
        for part in &prop.value {
            let Word { text, place } = &part.word;
            if part.is_parameter {
                self.notes.add(
                    Code::InvalidDeclaration,
                    place.0,
                    format!("there is no parameter `{text}` here"),
                );
            } else if text.is_empty() {
                self.notes.add(
                    Code::InvalidDeclaration,
                    place.0,
                    "a prop cannot hold an empty string",
                );
            }
        }
        prop.value.iter().map(|part| part.word.text.as_str()).collect()
    }

    fn apply(
        &mut self,
        prop: &Prop,
        value: SmolStr,
        bearer: Bearer,
        name: Option<&str>,
        props: &mut Props,
    ) -> Result<(), String> {
        let (key, document) = (prop.name.text.as_str(), self.document);
        let is_rule = matches!(bearer, Bearer::Rule | Bearer::InlineRule);
        let or_name =
            |value: SmolStr| Some(value).filter(|it| !it.is_empty()).or(name.map(SmolStr::from));
        match key {
            "@name" if value.contains(' ') => {
                return Err("the name of a node cannot have a space".into());
            }
            "@name" => props.node = Some(value).filter(|it| !it.is_empty()),
            "@export" => props.exported = or_name(value),
            "@dialect" if !matches!(bearer, Bearer::Token | Bearer::Literal) => {
                return Err("only a token can belong to a dialect".into());
            }
            "@dialect" => {
                let dialect = &prop.value.first().ok_or("`@dialect` needs the name of one")?.word;
                if !document.dialects.contains(dialect) {
                    let message = format!("`@dialects` does not declare `{}`", dialect.text);
                    let known = document.dialects.iter().map(|it| it.text.as_str());
                    self.notes.unknown(Code::UndefinedSymbol, dialect, message, known);
                }
                props.dialect = Some(dialect.text.clone());
            }
            "@dynamicPrecedence" | "@isGroup" if !is_rule => {
                return Err(format!(
                    "`{key}` can stand only on a rule, and not on the `@top` rule"
                ));
            }
            "@dynamicPrecedence" => {
                let digits = value.strip_prefix('-').unwrap_or(&value);
                let is_number = prop.value.len() == 1 && (digits.len() == 1 || digits == "10");
                let number = value.parse().ok().filter(|_| is_number);
                props.dynamic_precedence =
                    number.ok_or("`@dynamicPrecedence` takes a number from -10 to 10")?;
            }
            "@isGroup" => props.forms_group = or_name(value),
            "@inline" if !prop.value.is_empty() => return Err("`@inline` takes no value".into()),
            "@inline" if bearer != Bearer::Rule => {
                return Err(
                    "`@inline` can stand only on a rule that others call by its name".into()
                );
            }
            "@inline" => props.is_inline = true,
            "group" => props.groups = value,
            _ if PLAIN.contains(&key) || document.props.contains(&prop.name) => {}
            _ => {
                let known = PLAIN
                    .into_iter()
                    .chain(BUILT_IN)
                    .chain(document.props.iter().map(|it| it.text.as_str()));
                self.notes.unknown(
                    Code::InvalidDeclaration,
                    &prop.name,
                    format!("there is no prop `{key}`"),
                    known,
                );
            }
        }
        Ok(())
    }
}
