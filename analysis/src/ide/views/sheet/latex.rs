//! A sheet for LaTeX, with symbols in typewriter type and conflicts in frames.

use std::io::{self, Write};

use itertools::Itertools;

use super::{Cell, Sheet, Text};
use crate::ide::words::printable;

/// pdfLaTeX has these only as mathematics.
const MATHEMATICS: &str = "εvarepsilon ϵepsilon →rightarrow ⇒Rightarrow ←leftarrow ↔leftrightarrow \
    •bullet …ldots ∅emptyset ′prime ×times ÷div ·cdot ¬neg ∧wedge ∨vee ≤leq ≥geq ≠neq ⊢vdash ⊣dashv \
    ⊥bot ∀forall ∃exists ∈in ∪cup ∩cap ⟨langle ⟩rangle αalpha βbeta γgamma δdelta ζzeta ηeta θtheta \
    ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma \
    ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";

pub fn write(sheet: &Sheet, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "% {}", sheet.title)?;
    writeln!(out, "\\begin{{tabular}}{{|*{{{}}}{{l|}}}}\n\\hline", sheet.headings.len())?;
    writeln!(out, "{} \\\\\n\\hline", sheet.headings.iter().map(text).join(" & "))?;
    for row in (sheet.rows)() {
        writeln!(out, "{} \\\\", row.iter().map(cell).join(" & "))?;
    }
    writeln!(out, "\\hline\n\\end{{tabular}}")?;
    if sheet.productions.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n\\medskip\n\\begin{{tabular}}{{rl}}")?;
    for (number, production) in sheet.productions.iter().enumerate() {
        writeln!(out, "{number}. & {} \\\\", typewriter(production))?;
    }
    writeln!(out, "\\end{{tabular}}")
}

fn cell(cell: &Cell) -> String {
    let mut entries = cell.entries.iter().map(text);
    let text = match cell.takes_slashes() || cell.entries.len() == 1 {
        true => entries.join(" / "),
        false => format!("\\shortstack[l]{{{}}}", entries.join(" \\\\ ")),
    };
    if cell.is_conflict { format!("\\fbox{{{text}}}") } else { text }
}

fn text(text: &Text) -> String {
    match text {
        Text::Plain(words) => words.clone(),
        _ => typewriter(text.spelling()),
    }
}

fn typewriter(text: &str) -> String {
    let escape = |c: char| {
        let mut commands = MATHEMATICS.split(' ').filter(|_| !c.is_ascii());
        match (c, commands.find_map(|it| it.strip_prefix(c))) {
            (_, Some(command)) => format!("$\\{command}$"),
            ('#' | '$' | '%' | '&', _) => format!("\\{c}"),
            // The typewriter font has these at their ASCII codes, which no package makes active.
            ('\\' | '{' | '}' | '_' | '^' | '~' | '"', _) => format!("\\symbol{{{}}}", c as u32),
            // Braces break the ligatures, such as `--` and `<<`.
            ('-' | '<' | '>' | ',' | '\'' | '`', _) => format!("{c}{{}}"),
            _ => c.to_string(),
        }
    };
    match text {
        "" => String::new(),
        _ => format!("\\texttt{{{}}}", printable(text).chars().map(escape).collect::<String>()),
    }
}
