//! Putting arguments in the place of parameters.

use super::Lowering;
use crate::code::Code;
use crate::formats::lezer::expr::{Expr, ExprKind, Prop, PropPart, Rule, Word};
use crate::limits;

#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    pub parameters: &'a [Word],
    pub values: &'a [Expr],
}

impl<'a> Arguments<'a> {
    fn get(self, name: &Word) -> Option<&'a Expr> {
        self.values.get(self.parameters.iter().position(|parameter| parameter == name)?)
    }
}

impl Lowering<'_> {
    /// `None` unless `used` has one for each parameter.
    pub(super) fn arguments<'b>(
        &mut self,
        rule: &'b Rule,
        used: &'b Expr,
    ) -> Option<Arguments<'b>> {
        let (parameters, values) = (&rule.parameters[..], &used.parts[..]);
        if parameters.len() == values.len() {
            return Some(Arguments { parameters, values });
        }
        let wanted = match parameters.len() {
            0 => "no arguments".to_owned(),
            1 => "1 argument".to_owned(),
            count => format!("{count} arguments"),
        };
        let message = format!("`{}` takes {wanted}, but has {} here", rule.name.text, values.len());
        self.notes.add(Code::InvalidDeclaration, used.place.0, message);
        None
    }

    /// The body of one instance. `None` past the limits.
    pub(super) fn instantiate(&mut self, rule: &Rule, arguments: Arguments) -> Option<Expr> {
        if arguments.values.is_empty() {
            return Some(rule.body.clone());
        }
        let size =
            |expr: &Expr| expr.bare_name().and_then(|it| arguments.get(it)).map_or(1, |it| it.size);
        let left = self.allowance.checked_sub(rule.body.all().map(size).sum());
        self.allowance = left.unwrap_or(0);
        let body = left.map(|_| self.substitute(&rule.body, arguments));
        let body = body.filter(|body| body.depth <= limits::NESTING);
        if body.is_none() {
            let message = format!(
                "the instances of `{}` grow without end, or past the limit",
                rule.name.text
            );
            self.give_up(rule.name.place.0, message);
        }
        body
    }

    fn substitute(&mut self, expr: &Expr, arguments: Arguments) -> Expr {
        let kind = match &expr.kind {
            ExprKind::Name(name) => match arguments.get(name) {
                None => expr.kind.clone(),
                Some(value) if expr.parts.is_empty() => return value.clone(),
                Some(value) if value.bare_name().is_some() => value.kind.clone(),
                Some(value) => {
                    let message = format!(
                        "`{}` is given arguments, so it must be a plain name, and not `{value}`",
                        name.text
                    );
                    self.notes.add(Code::InvalidDeclaration, value.place.0, message);
                    return value.clone();
                }
            },
            ExprKind::Inline(name, props) => {
                ExprKind::Inline(name.clone(), self.substitute_in(props, arguments))
            }
            ExprKind::Specialize { props, extends } => ExprKind::Specialize {
                props: self.substitute_in(props, arguments),
                extends: *extends,
            },
            other => other.clone(),
        };
        let parts = expr.parts.iter().map(|part| self.substitute(part, arguments)).collect();
        Expr::new(kind, parts, expr.place.0)
    }

    pub(super) fn substitute_in(&mut self, props: &[Prop], arguments: Arguments) -> Vec<Prop> {
        let mut props = props.to_vec();
        for PropPart { word, is_parameter } in props.iter_mut().flat_map(|prop| &mut prop.value) {
            let Some(value) = arguments.get(word).filter(|_| *is_parameter) else { continue };
            *is_parameter = false;
            match (value.bare_name(), &value.kind) {
                (Some(name), _) => word.text = name.text.clone(),
                (_, ExprKind::Literal(text)) => word.text = String::from_utf16_lossy(text).into(),
                _ => {
                    let message = format!(
                        "`{}` goes into a prop, so it must be a name or a string, and not `{value}`",
                        word.text
                    );
                    self.notes.add(Code::InvalidDeclaration, value.place.0, message);
                }
            }
        }
        props
    }
}
