//! What a format says about names.

/// The rules by which a format resolves names.
#[derive(Debug, PartialEq, Eq)]
pub struct Naming {
    /// A bare name without a rule must be declared, even in a file that declares nothing.
    pub needs_declarations: bool,
    /// A name after `%prec` is a token, declared or not.
    pub prec_declares: bool,
    /// The tokens that need no declaration.
    pub built_in: &'static [(&'static str, BuiltIn)],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuiltIn {
    EndOfInput,
    /// The token of error recovery, which no input holds. All its names are one symbol.
    Error,
    Token,
}

impl Naming {
    pub fn built_in(&self, name: &str) -> Option<BuiltIn> {
        self.built_in.iter().find(|(known, _)| *known == name).map(|&(_, kind)| kind)
    }
}
