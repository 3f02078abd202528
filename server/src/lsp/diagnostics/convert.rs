//! Findings in the protocol's terms.

use grammar_analysis::{Diagnostic, Related, Severity};
use tower_lsp::lsp_types::{self as lsp, DiagnosticSeverity, DiagnosticTag, NumberOrString};

use super::findings::{Findings, MOST_SHOWN};
use crate::lsp::snapshot::Snapshot;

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

pub fn diagnostic(snapshot: &Snapshot, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let severity = match diagnostic.code.severity() {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Hint => DiagnosticSeverity::HINT,
        _ => DiagnosticSeverity::INFORMATION,
    };
    let mut converted = lsp::Diagnostic {
        range: snapshot.range(diagnostic.range),
        code: Some(NumberOrString::String(diagnostic.code.to_string())),
        tags: (diagnostic.faded && snapshot.abilities.tags)
            .then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..about_the_file(severity, diagnostic.message())
    };
    if snapshot.abilities.related_information {
        let link = |related: &Related| lsp::DiagnosticRelatedInformation {
            location: snapshot.location(related.range),
            message: related.message.clone(),
        };
        converted.related_information = Some(diagnostic.related.iter().map(link).collect());
    } else {
        converted.message.extend(diagnostic.related.iter().map(|related| {
            let line = snapshot.position(related.range.start()).line + 1;
            format!("\nline {line}: {}", related.message)
        }));
    }
    converted
}

fn about_the_file(severity: DiagnosticSeverity, message: String) -> lsp::Diagnostic {
    let source = Some(env!("CARGO_PKG_NAME").to_owned());
    lsp::Diagnostic { severity: Some(severity), source, message, ..Default::default() }
}
