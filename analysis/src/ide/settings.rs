//! Choices made outside the file.

use crate::parser_class::ParserClass;
use crate::syntax::Hints;
use crate::syntax::bnf::check_notation_word;

/// What a flag or an editor setting says. A directive in the file wins over it, and it wins over inference.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// Whose conflicts are shown. Empty means the default for the file.
    pub parsers: Vec<ParserClass>,
    /// Words as in `%notation`.
    pub notation: Vec<String>,
    /// The name of the start symbol.
    pub start: Option<String>,
    /// Read the text as Yacc even if it has no `%%` line.
    pub yacc: bool,
}

impl Settings {
    /// Reads the three choices as users type them. An empty one is left to inference.
    pub fn parse(parser: &str, notation: &str, start: &str) -> Result<Self, String> {
        Ok(Self {
            parsers: ParserClass::parse_list(parser)?,
            notation: notation
                .split([',', ' '])
                .filter(|word| !word.is_empty())
                .map(|word| check_notation_word(word).map(|()| word.to_owned()))
                .collect::<Result<_, _>>()?,
            start: Some(start.trim().to_owned()).filter(|start| !start.is_empty()),
            yacc: false,
        })
    }

    /// These settings for the file of this name, path or URI, whose extension may say that it is Yacc.
    pub fn for_file(&self, name: &str) -> Self {
        let is_yacc = name
            .rsplit_once('.')
            .is_some_and(|(_, extension)| ["y", "yy"].contains(&&*extension.to_lowercase()));
        Self { yacc: self.yacc || is_yacc, ..self.clone() }
    }

    pub(crate) fn hints(&self) -> Hints {
        Hints { yacc: self.yacc, notation: self.notation.clone() }
    }
}
