//! Findings in the protocol's terms.

use grammar_analysis::{Diagnostic, Severity};
use tower_lsp::lsp_types::{self as lsp, DiagnosticSeverity, DiagnosticTag, NumberOrString};

use super::findings::{Findings, MOST_SHOWN};
use crate::lsp::snapshot::Snapshot;

/// Each related place is a row in the list of problems, and above the evidence in a hover.
const MOST_LINKS: usize = 3;
/// How many related places go into the message, for a client that cannot link them.
const MOST_LINES: usize = 2;

pub fn findings(snapshot: &Snapshot, findings: &Findings) -> Vec<lsp::Diagnostic> {
    let omitted = (findings.omitted > 0).then(|| {
        let message = format!(
            "{} more not shown: an editor gets {MOST_SHOWN} diagnostics at most, and \
             `grammar-lsp check` lists them all",
            findings.omitted
        );
        about_the_file(DiagnosticSeverity::INFORMATION, message)
    });
    let failure = findings.failure.iter().map(|cause| {
        about_the_file(
            DiagnosticSeverity::ERROR,
            format!("this file was not fully checked: {cause}"),
        )
    });
    findings.shown.iter().map(|it| diagnostic(snapshot, it)).chain(omitted).chain(failure).collect()
}

/// The message is the headline. The evidence is in the hover.
pub fn diagnostic(snapshot: &Snapshot, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let severity = match diagnostic.code.severity() {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Hint => DiagnosticSeverity::HINT,
        _ => DiagnosticSeverity::INFORMATION,
    };
    let new = if diagnostic.is_new { "new: " } else { "" };
    let mut converted = lsp::Diagnostic {
        range: snapshot.range(diagnostic.range),
        code: Some(NumberOrString::String(diagnostic.code.to_string())),
        tags: (diagnostic.faded && snapshot.abilities.tags)
            .then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..about_the_file(severity, format!("{new}{}", diagnostic.headline))
    };
    let room = if snapshot.abilities.related_information { MOST_LINKS } else { MOST_LINES };
    let (few, rest) = diagnostic.few_related(room);
    let mut places: Vec<_> = few.into_iter().map(|it| (it.range, it.message.clone())).collect();
    if let Some((_, last)) = places.last_mut().filter(|_| rest > 0) {
        *last = format!("{last} (and {rest} more)");
    }
    if snapshot.abilities.related_information {
        let link = |(range, message)| lsp::DiagnosticRelatedInformation {
            location: snapshot.location(range),
            message,
        };
        converted.related_information = Some(places.into_iter().map(link).collect());
    } else {
        converted.message.extend(places.into_iter().map(|(range, message)| {
            format!("\nline {}: {message}", snapshot.position(range.start()).line + 1)
        }));
    }
    converted
}

fn about_the_file(severity: DiagnosticSeverity, message: String) -> lsp::Diagnostic {
    let source = Some(env!("CARGO_PKG_NAME").to_owned());
    lsp::Diagnostic { severity: Some(severity), source, message, ..Default::default() }
}
