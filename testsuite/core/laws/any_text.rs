//! What must hold of any text at all. The property tests and the fuzzers both ask for it.

use passlab::diagnostic::MessageFormat;
use passlab::pipeline::{Outcome, Transcript};
use passlab::prelude::*;
use passlab::runtime::Format;

const STEPS: u64 = 500;
const INPUT: &str = "3 true\n-1\n";

/// Puts a text through every pass, in every format. It panics if a law is broken.
pub fn check(language: &dyn Language, source: &Source) {
    let trial = Trial { language, source };
    trial.lexes_within_the_file();
    trial.json_parses(&["tokens"]);
    match language.parse(source) {
        Ok(tree) => tree.nodes().for_each(|node| trial.covers_its_parts(node)),
        Err(errors) => {
            assert!(!errors.is_empty());
            return errors.iter().for_each(|error| trial.is_shown_in_place(error));
        }
    }
    trial.run(
        &["tokens", "symbols", "types", "lint", "cfg", "calls", "classes", "bytecode", "run", "vm"],
        |options| {
            (options.trace, options.classic) = (true, true);
        },
    );
    trial.json_parses(&["symbols", "types", "lint", "fold", "cfg", "calls", "bytecode"]);
    for format in [Format::Dot, Format::Svg] {
        trial.run(&["types", "cfg", "calls", "classes"], |options| options.format = format);
    }
    trial.runs_alike_every_way();
    if language.name() == Simple.name() {
        trial.is_printed_as_itself();
        trial.assembles();
    }
}

struct Trial<'a> {
    language: &'a dyn Language,
    source: &'a Source,
}

impl Trial<'_> {
    fn lexes_within_the_file(&self) {
        let tokens = self.language.tokenize(self.source.text());
        tokens.tokens().iter().for_each(|token| self.is_in_file(token.span));
        tokens.comments().iter().for_each(|&comment| self.is_in_file(comment));
    }

    fn covers_its_parts(&self, node: Node<'_>) {
        for part in node.children().map(Node::span).chain([node.focus(), node.span()]) {
            self.is_in_file(part);
            assert_eq!(node.span().to(part), node.span(), "{node:?}");
        }
    }

    fn is_shown_in_place(&self, error: &Diagnostic) {
        assert_ne!(*error.code(), Code::BAD_PASS, "{error}");
        error.labels().iter().for_each(|label| self.is_in_file(label.span));
        let [human, short, json] =
            [MessageFormat::Human, MessageFormat::Short, MessageFormat::Json]
                .map(|format| error.render(self.source, format));
        assert!(human.contains("┌─") || *error.code() == Code::TOO_MANY, "{human}");
        assert_eq!(short.lines().count(), 1, "{short}");
        assert_is_json(&json);
    }

    /// It is on character boundaries, too.
    fn is_in_file(&self, span: Span) {
        assert!(self.source.text().get(span.range()).is_some(), "{span:?}");
    }

    fn json_parses(&self, passes: &[&str]) {
        let ran = self.run(passes, |options| {
            (options.format, options.message_format) = (Format::Json, MessageFormat::Json);
        });
        ran.output.lines().chain(ran.messages.lines()).for_each(assert_is_json);
    }

    /// Neither folding, nor being watched, nor the VM changes what a program does, if it ends.
    fn runs_alike_every_way(&self) {
        let short = |options: &mut Options| options.message_format = MessageFormat::Short;
        let watched = self.run(&["run"], short);
        if watched.messages.contains(&format!("limit of {STEPS} steps")) {
            return;
        }
        let unwatched = self.run(&["run"], |options| {
            short(options);
            options.max_steps = None;
        });
        assert_eq!(unwatched, watched, "unwatched");
        // With a limit on steps the VM takes them one by one, and otherwise it uses its fast loop.
        for (passes, steps) in
            [(&["vm"][..], None), (&["vm"], Some(u64::MAX)), (&["fold", "vm"], None)]
        {
            let interpreted =
                Vec::from_iter(passes.iter().map(|&it| if it == "vm" { "run" } else { it }));
            let [ours, theirs] =
                [passes, &interpreted].map(|it| self.run(it, |options| options.max_steps = steps));
            assert_eq!(ours, theirs, "{passes:?}");
        }
        let [folded, plain] = [self.run(&["fold", "run"], short), watched].map(|mut ran| {
            // An error about the value of `true ? a : b` points at `a` once the rest has gone.
            if self.source.text().contains('?') {
                ran.messages.retain(|it| !it.is_ascii_digit());
            }
            ran
        });
        assert_eq!(folded, plain, "folded");
    }

    fn is_printed_as_itself(&self) {
        let printed = Source::new(self.source.name(), self.run(&["pretty"], |_| {}).output);
        let again = Trial { source: &printed, ..*self };
        assert_eq!(again.run(&["dump"], |_| {}), self.run(&["dump"], |_| {}));
        assert_eq!(again.run(&["pretty"], |_| {}).output, printed.text());

        let folded = Source::new("", self.run(&["fold", "pretty"], |_| {}).output);
        assert!(self.language.parse(&folded).is_ok(), "{}", folded.text());
    }

    fn assembles(&self) {
        let text = self.run(&["wasm"], |_| {}).output;
        assert!(passlab::wasm::assemble(&text).is_ok(), "{text}");
    }

    /// No built-in pass is ever found faulty.
    fn run(&self, passes: &[&str], set: impl FnOnce(&mut Options)) -> Transcript {
        let mut options = Options::default();
        (options.max_steps, options.keep_going, options.result) = (Some(STEPS), true, true);
        set(&mut options);
        let ran = Pipeline::standard()
            .capture(passes, self.language, self.source.clone(), INPUT, options)
            .unwrap();
        assert_ne!(ran.outcome, Outcome::Refused, "{passes:?}: {}", ran.messages);
        ran
    }
}

fn assert_is_json(line: &str) {
    assert!(serde_json::from_str::<serde_json::Value>(line).is_ok(), "{line}");
}
