//! [`Analysis`]: all that can be asked about a grammar file.

use std::sync::Arc;

use text_size::{TextRange, TextSize};

use crate::edit::TextEdit;
use crate::explain::Effort;
use crate::formats::Unformatted;
use crate::ide::actions::{self, Action, ActionId, Goal};
use crate::ide::diagnostics::{Baseline, Diagnostic, Stage};
use crate::ide::file::GrammarFile;
use crate::ide::format;
use crate::ide::generate::{self, Generated, Language};
use crate::ide::hover::{self, Hover};
use crate::ide::navigation::{self, Completions, Fold, Highlight, Hint, OutlineEntry, Reference};
use crate::ide::report::{self, RuleSets, Verdict};
use crate::ide::settings::Settings;
use crate::ide::stages::Stages;
use crate::ide::trial::{self, Samples, Trial};
use crate::ide::typing::{self, Progress};
use crate::ide::views::{
    self, ConflictView, ConflictsView, FixView, NoView, ParseTable, Railroad, SetsView, Sheet,
    VerdictsView, WhichConflict, Window,
};
use crate::limits;
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};
use crate::transform::Refusal;

/// An immutable snapshot of a grammar file. What follows from it is computed when first asked for.
///
/// Clones are cheap and share that work. Offsets and ranges count UTF-8 bytes.
#[derive(Clone)]
pub struct Analysis {
    pub(crate) file: GrammarFile,
    stages: Arc<Stages>,
}

/// A rewritten file.
#[non_exhaustive]
pub struct Fixed {
    /// The new text, read with the same settings.
    pub analysis: Analysis,
    /// Whether rules changed whose conflicts precedence declarations may have settled.
    pub loses_precedence: bool,
    /// The titles of the quick fixes that [`Analysis::repair`] took, in order.
    pub repairs: Vec<String>,
}

impl Analysis {
    /// The size in bytes past which a text gets a `limit` diagnostic and is not read.
    pub const LARGEST_TEXT: usize = limits::FILE_SIZE;

    /// Reads a text.
    pub fn new(text: impl Into<Arc<str>>, settings: &Settings) -> Self {
        Self::of(GrammarFile::new(text, settings))
    }

    /// Reads a later version of the text.
    ///
    /// Only the rules that changed are reparsed, and if they still mean the same, all analysis is kept.
    pub fn edited(&self, text: impl Into<Arc<str>>) -> Self {
        let stages = Arc::new(Stages::new(self.stages.baseline.clone()));
        Self { file: self.file.edited(text), stages }
    }

    /// The same text, compared with an earlier one, as its later versions will be too.
    ///
    /// A conflict that the earlier text lacks [is new](Diagnostic::is_new), and sits on the edited
    /// alternative that brings it in. Where a `%expect` has gone wrong, those that it accepted stay hidden.
    pub fn with_baseline(&self, earlier: impl Into<Arc<str>>) -> Self {
        self.compared(Baseline::new(earlier.into(), false))
    }

    /// As [`Self::with_baseline`], but [`Stage::Conflicts`] has no diagnostic that the earlier text has too.
    pub fn new_since(&self, earlier: impl Into<Arc<str>>) -> Self {
        self.compared(Baseline::new(earlier.into(), true))
    }

    fn compared(&self, baseline: Baseline) -> Self {
        Self { file: self.file.clone(), stages: Arc::new(Stages::new(Some(Arc::new(baseline)))) }
    }

    fn of(file: GrammarFile) -> Self {
        Self { file, stages: Arc::default() }
    }

    /// The text that was read.
    pub fn text(&self) -> &str {
        self.file.text()
    }

    /// Whether some of the text could not be read, so that the grammar may be incomplete.
    pub fn has_syntax_errors(&self) -> bool {
        self.file.has_syntax_errors()
    }

    /// The classes whose conflicts are shown, in order.
    pub fn parsers(&self) -> Vec<ParserClass> {
        self.file.parsers()
    }

    /// The classes that `%parser` or else the settings name, in order, if either does.
    pub fn chosen_parsers(&self) -> Option<Vec<ParserClass>> {
        self.file.chosen_parsers()
    }

    // What is wrong, and how to mend it.

    /// The diagnostics of all stages up to `stage`, in the order of the text.
    pub fn diagnostics(&self, stage: Stage, stop: &Stop) -> Result<&[Diagnostic], Stopped> {
        self.stages.up_to(&self.file, stage, stop)
    }

    /// As [`Self::with_examples`], and the `help:` note of a conflict names its best fix.
    pub fn explained(
        &self,
        effort: Effort,
        stop: &Stop,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Vec<Diagnostic>, Stopped> {
        let mut diagnostics = self.with_examples(effort, stop, progress)?;
        let warnings = self.stages.warnings(&self.file, stop)?;
        actions::name_fixes(&self.file, warnings, &self.stages.fixes, &mut diagnostics, stop)?;
        Ok(diagnostics)
    }

    /// All diagnostics, with an example for each conflict. `progress` is told how many of how many are done.
    pub fn with_examples(
        &self,
        effort: Effort,
        stop: &Stop,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Vec<Diagnostic>, Stopped> {
        self.stages.warnings(&self.file, stop)?.explained(&self.file, effort, stop, progress)
    }

    /// Whether [`Self::with_examples`] has nothing left to search for at normal effort.
    pub fn is_explained(&self) -> bool {
        self.stages.is_explained(&self.file)
    }

    /// The actions for a cursor or a selection, the best first.
    pub fn actions(&self, range: TextRange, stop: &Stop) -> Result<Vec<Action>, Stopped> {
        actions::list(&self.file, &self.stages.for_actions(&self.file, stop)?, range, stop)
    }

    /// The edits of an action that was listed for this text. They are in order, and do not touch.
    pub fn resolve_action(&self, id: &ActionId, stop: &Stop) -> Result<Vec<TextEdit>, Refusal> {
        actions::resolve(&self.file, &self.stages.for_actions(&self.file, stop)?, *id, stop)
    }

    /// Rewrites all rules that need it. Conflicts may remain: some grammars have no LL(1) form.
    pub fn fix(&self, goal: Goal, stop: &Stop) -> Result<Fixed, Refusal> {
        let change = actions::fix(&self.file, goal, stop)?;
        Ok(Fixed {
            analysis: Self::of(change.edited.file),
            loses_precedence: change.loses_precedence,
            repairs: Vec::new(),
        })
    }

    /// Removes the conflicts of an LR class by the fixes that keep the language and carry the actions
    /// along exactly. With `prefers_shift`, precedence then settles the shift/reduce conflicts that remain.
    ///
    /// The result is judged for that class alone.
    pub fn repair(
        &self,
        class: ParserClass,
        prefers_shift: bool,
        stop: &Stop,
    ) -> Result<Fixed, Refusal> {
        if class == ParserClass::Ll1 {
            return Err(Refusal::unfit("LL(1) is no LR class"));
        }
        let (file, repairs) = actions::repair_all(&self.file.only_for(class), prefers_shift, stop)?;
        Ok(Fixed { analysis: Self::of(file), loses_precedence: false, repairs })
    }

    /// The edits that align operators and bars and even out spaces. A formatted file needs none.
    pub fn format(&self) -> Result<Vec<TextEdit>, Unformatted> {
        format::format(&self.file)
    }

    // The grammar as a whole.

    /// The name of the start symbol, or `None` for a file without rules.
    pub fn start_symbol(&self) -> Option<&str> {
        report::start_symbol(&self.file)
    }

    /// The sets of each nonterminal, in the order of the text.
    pub fn rule_sets(&self) -> impl Iterator<Item = RuleSets<'_>> {
        report::rule_sets(&self.file)
    }

    /// Every production by name, as head and body, with EBNF expanded as for LR analysis.
    pub fn productions(&self) -> Vec<(String, Vec<String>)> {
        report::productions(&self.file)
    }

    /// Whether the grammar suits a class of parser, or `None` for a file without rules.
    pub fn verdict(&self, class: ParserClass, stop: &Stop) -> Result<Option<Verdict>, Stopped> {
        report::verdict(&self.file, class, stop)
    }

    /// Runs an input through the table of `parser`, or else through a general parser.
    ///
    /// The input is to be a sentence of `rule`, or else of the start symbol.
    pub fn try_input(
        &self,
        input: &str,
        parser: Option<ParserClass>,
        rule: Option<&str>,
        stop: &Stop,
    ) -> Result<Trial, Stopped> {
        trial::try_input(&self.file, input, parser, false, rule, stop)
    }

    /// Runs an input on the LL(1) form of the grammar, and maps its tree back to the rules as written.
    pub fn try_rewritten(
        &self,
        input: &str,
        rule: Option<&str>,
        stop: &Stop,
    ) -> Result<Trial, Stopped> {
        trial::try_input(&self.file, input, Some(ParserClass::Ll1), true, rule, stop)
    }

    /// A recursive-descent parser that builds the trees of the grammar as written, or why there is none.
    pub fn generate(&self, language: Language, stop: &Stop) -> Result<Generated, Refusal> {
        generate::generate(&self.file, language, stop)
    }

    /// The shortest sentences of the rule at `offset`, or else of the start symbol.
    pub fn samples(
        &self,
        offset: Option<TextSize>,
        stop: &Stop,
    ) -> Result<Option<Samples>, Stopped> {
        trial::samples(&self.file, offset, stop)
    }

    // Editing.

    /// The sets of a nonterminal or group, the precedence and uses of a terminal, and the evidence for a diagnostic.
    ///
    /// It never waits for LR analysis or for examples: a conflict is shown once they are there.
    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        hover::hover(&self.file, &self.stages, offset)
    }

    /// Whether the author, who has just typed up to `cursor`, is in the middle of a rule.
    pub fn progress(&self, cursor: TextSize) -> Progress {
        typing::progress(&self.file, cursor)
    }

    /// The choices at `offset`. There are none in comments and code.
    pub fn completions(&self, offset: TextSize) -> Option<Completions> {
        navigation::completions(&self.file, offset)
    }

    /// Every mention of the symbol at `offset`, in the order of the text.
    pub fn references(&self, offset: TextSize) -> Vec<Reference> {
        navigation::references(&self.file, offset)
    }

    /// The name at `offset` without its angle brackets, or why it cannot be renamed.
    pub fn prepare_rename(&self, offset: TextSize) -> Result<TextRange, String> {
        navigation::prepare_rename(&self.file, offset)
    }

    /// The edits that rename the symbol at `offset`, or why that would change the grammar.
    pub fn rename(&self, offset: TextSize, new_name: &str) -> Result<Vec<TextEdit>, String> {
        navigation::rename(&self.file, offset, new_name)
    }

    /// The rules and the declarations of terminals, in the order of the text.
    pub fn outline(&self) -> Vec<OutlineEntry> {
        navigation::outline(&self.file)
    }

    /// The folds in the order of their starts. Two are either apart, or one is inside the other.
    pub fn folds(&self) -> Vec<Fold> {
        navigation::folds(&self.file)
    }

    /// The highlights of the tokens that touch `range`, in order and without overlaps.
    pub fn highlights(&self, range: TextRange) -> Vec<Highlight> {
        navigation::highlights(&self.file, range)
    }

    /// The hints that lie in `range`, in the order of the text.
    pub fn hints(&self, range: TextRange) -> Vec<Hint> {
        navigation::hints(&self.file, range)
    }

    // The panel's views.

    /// The verdicts for `classes`, and one phrase that sums them up.
    pub fn verdicts_view(
        &self,
        classes: &[ParserClass],
        stop: &Stop,
    ) -> Result<VerdictsView, NoView> {
        views::verdicts_view(&self.file, classes, stop)
    }

    /// The sets of the rules whose names hold `filter` in either case, each cut to `longest` members.
    pub fn sets_view(
        &self,
        filter: &str,
        rules: Window,
        longest: usize,
    ) -> Result<SetsView, NoView> {
        views::sets_view(&self.file, filter, rules, longest)
    }

    /// The sets of all rules, to take away.
    pub fn sets_sheet(&self) -> Result<Sheet<'_>, NoView> {
        views::sets_sheet(&self.file)
    }

    /// The list of all conflicts, to take away.
    pub fn conflicts_sheet(&self, stop: &Stop) -> Result<Sheet<'_>, NoView> {
        Ok(views::conflicts_sheet(&self.file, self.stages.warnings(&self.file, stop)?))
    }

    /// The table of `class`.
    pub fn table(&self, class: ParserClass, stop: &Stop) -> Result<ParseTable<'_>, NoView> {
        views::table(&self.file, class, stop)
    }

    /// The conflicts in a window of all.
    pub fn conflicts_view(&self, window: Window, stop: &Stop) -> Result<ConflictsView, NoView> {
        views::conflicts_view(&self.file, self.stages.warnings(&self.file, stop)?, window)
    }

    /// The fixes of the conflict with this index, the best first.
    pub fn fixes_view(&self, index: usize, stop: &Stop) -> Result<Vec<FixView>, NoView> {
        views::fixes_view(
            &self.file,
            self.stages.warnings(&self.file, stop)?,
            &self.stages.fixes,
            index,
            stop,
        )
    }

    /// One of the conflicts that have a diagnostic. It waits for the examples.
    pub fn conflict_view(&self, which: WhichConflict, stop: &Stop) -> Result<ConflictView, NoView> {
        views::conflict_view(&self.file, self.stages.warnings(&self.file, stop)?, which, stop)
    }

    /// The diagram of the rule at `offset`, or of the start rule if there is none.
    pub fn railroad(&self, offset: TextSize) -> Result<Railroad, NoView> {
        views::railroad(&self.file, offset)
    }
}
