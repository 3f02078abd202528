//! The words for `first-first` and `first-follow`.

use itertools::Itertools;

use super::{Diagnostic, LalrNote, QuickFix, Wording};
use crate::explain::{Choice, Kind, Move};
use crate::grammar::{NonterminalKind, Repeat};

impl Wording<'_> {
    pub fn ll(&self, lalr: &LalrNote) -> Diagnostic {
        let diagnostic = match self.cause.kind {
            Kind::FirstFollow => self.first_follow(),
            Kind::EmptyRound => self.empty_round(),
            _ => self.first_first(),
        };
        let rule = self.owner(self.cause.culprit().production);
        diagnostic
            .with_notes(lalr.about(&[rule]))
            .with_help(None::<&str>)
            .with_fixes(self.ll_fixes())
            .with_notes(self.all_tokens())
    }

    fn ll_fixes(&self) -> [QuickFix; 2] {
        match self.cause.kind {
            Kind::FirstFollow => [QuickFix::RemoveEmptyRound, QuickFix::SubstituteEmpty],
            _ => [QuickFix::RemoveEmptyRound, QuickFix::LeftFactor],
        }
    }

    fn first_first(&self) -> Diagnostic {
        let culprit = self.cause.culprit();
        let head = self.head(culprit.production);
        let (starting, vanishing): (Vec<_>, Vec<_>) =
            self.cause.choices.iter().partition(|choice| choice.action == Move::Start);
        let how_many = |count: usize| if count == 2 { "two".to_owned() } else { count.to_string() };
        let empty = format!("{} alternatives of {head} can be empty", how_many(vanishing.len()));
        if starting.is_empty() {
            let why = "an LL(1) parser cannot tell which of them matches nothing";
            return self.among_choices(empty).with_notes([why]);
        }
        let tokens = starting.iter().fold(culprit.tokens.clone(), |all, it| all.union(&it.tokens));
        let (count, tokens) = (how_many(starting.len()), self.tokens(&tokens, "or"));
        let headline = match starting.iter().map(|choice| &choice.tokens).all_equal() {
            true => format!("{count} alternatives of {head} can start with {tokens}"),
            false => format!("{count} alternatives of {head} overlap in starting with {tokens}"),
        };
        self.among_choices(headline)
            .with_notes(["an LL(1) parser must choose the alternative by its first token alone"])
            .with_notes((!vanishing.is_empty()).then(|| format!("also, {empty}")))
    }

    fn first_follow(&self) -> Diagnostic {
        let production = self.cause.culprit().production;
        let (head, tokens) = (self.head(production), self.tokens(&self.cause.tokens, "or"));
        let (headline, doubt) = match self.head_kind(production) {
            NonterminalKind::Helper { repeat: Repeat::ZeroOrMore, .. } => (
                format!("{tokens} can start another round of {head} or follow it"),
                "whether the loop goes on or ends",
            ),
            NonterminalKind::Helper { repeat: Repeat::Optional, .. } => (
                format!("{head} can be left out, and {tokens} can both start it and follow it"),
                "whether the optional part is there",
            ),
            _ => (
                format!("{head} can be empty, and {tokens} can both start it and follow it"),
                "whether to take the empty alternative",
            ),
        };
        let why = format!("from the next token alone, an LL(1) parser cannot tell {doubt}");
        self.among_choices(headline).with_notes([why])
    }

    fn empty_round(&self) -> Diagnostic {
        let headline =
            format!("a round of {} can be empty", self.head(self.cause.culprit().production));
        let NonterminalKind::Helper { origin, .. } =
            self.head_kind(self.cause.culprit().production)
        else {
            return self.first_first();
        };
        self.diagnostic(self.range(origin), headline)
            .with_label("can go round without reading a token")
            .with_notes(["a parser cannot tell how many empty rounds there are"])
    }

    /// Sits on the choice at fault and links the others.
    fn among_choices(&self, headline: String) -> Diagnostic {
        let culprit = self.cause.culprit();
        let rivals = self.cause.choices.iter().filter(|it| it.production != culprit.production);
        let related = rivals.unique_by(|choice| choice.production).map(|choice| {
            let can = if choice.action == culprit.action { "this can also" } else { "this can" };
            (self.place(choice.production), format!("{can} {}", self.ability(choice)))
        });
        self.diagnostic(self.place(culprit.production), headline)
            .with_label(format!("can {}", self.ability(culprit)))
            .with_related(related)
    }

    fn ability(&self, choice: &Choice) -> String {
        match (choice.action, self.head_kind(choice.production)) {
            (Move::Start, _) => format!("start with {}", self.tokens(&choice.tokens, "or")),
            (_, NonterminalKind::Helper { repeat: Repeat::ZeroOrMore, .. }) => "end".to_owned(),
            _ => "be empty".to_owned(),
        }
    }
}
