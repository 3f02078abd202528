//! Choices made outside the file.

use crate::formats::{self, Hints, check_notation_word, yacc};
use crate::parser_class::ParserClass;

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
    /// The id of another format that the file is known to have.
    pub(crate) format: Option<&'static str>,
    /// The one class that counts, whatever the file says.
    pub(crate) only_parser: Option<ParserClass>,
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
            ..Self::default()
        })
    }

    /// These settings for the file of this name, path or URI, whose extension may say its format.
    pub fn for_file(&self, name: &str) -> Self {
        let extension = name.rsplit_once('.').unwrap_or_default().1.to_lowercase();
        let extension = extension.replace("%2b", "+");
        self.with_format(formats::find(|reader| reader.extensions.contains(&&*extension)))
    }

    /// These settings for a text that an editor has in the language `id`, such as `yacc`.
    pub fn for_language(&self, id: &str) -> Self {
        self.with_format(formats::find(|reader| reader.languages.contains(&id)))
    }

    fn with_format(&self, format: Option<&'static str>) -> Self {
        match format {
            Some(id) if id == yacc::READER.id => Self { yacc: true, ..self.clone() },
            _ => Self { format: format.or(self.format), ..self.clone() },
        }
    }

    pub(crate) fn hints(&self) -> Hints {
        let format = self.yacc.then_some(yacc::READER.id).or(self.format);
        Hints { format, notation: self.notation.clone() }
    }
}
