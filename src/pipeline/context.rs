//! All that a pass can see and do.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::io::Write;

use super::analysis::AnalysisKey;
use super::reporter::Reporter;
use super::{Analysis, Halt};
use crate::analysis::SymbolTable;
use crate::ast::{Extensions, Node, Tree};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::flow::FlowGraphs;
use crate::languages::Language;
use crate::runtime::observer;
use crate::runtime::{Console, Flow, Machine, Options};
use crate::source::{Source, Span};
use crate::syntax::Tokens;

type Analyses = Vec<(AnalysisKey, Box<dyn Any>)>;

/// One run of a pipeline on one program, as a pass sees it.
pub struct Context<'a> {
    language: &'a dyn Language,
    source: &'a Source,
    console: &'a Console,
    options: &'a Options,
    flag_values: Vec<(&'static str, String)>,
    pub(super) reporter: Reporter<'a>,
    /// The name of the pass at work.
    pub(super) pass: &'static str,
    pub(super) tokens: OnceCell<Tokens>,
    /// `None` inside means that the program has syntax errors.
    pub(super) tree: OnceCell<Option<Tree>>,
    pub(super) analyses: Analyses,
    /// The language's rules for this tree, and then the pipeline's.
    pub(super) extensions: Extensions,
    /// The passes that have rewritten the tree before identification. Once is enough.
    pub(super) rewritten_by: Vec<&'static str>,
    pub(super) type_errors: Option<Vec<Span>>,
    /// What the pass at work has given. It takes effect when that pass ends.
    pub(super) new_analyses: RefCell<Analyses>,
    pub(super) new_tree: RefCell<Option<Tree>>,
}

impl<'a> Context<'a> {
    /// A program, ready for [`Pipeline::run`](super::Pipeline::run).
    pub fn new(
        language: &'a dyn Language,
        source: &'a Source,
        console: &'a Console,
        options: &'a Options,
    ) -> Context<'a> {
        Context {
            language,
            source,
            console,
            options,
            flag_values: Vec::new(),
            reporter: Reporter::new(source, console, options, language.habits()),
            pass: "",
            tokens: OnceCell::new(),
            tree: OnceCell::new(),
            analyses: Vec::new(),
            extensions: Extensions::new(),
            rewritten_by: Vec::new(),
            type_errors: None,
            new_analyses: RefCell::default(),
            new_tree: RefCell::default(),
        }
    }

    /// Gives it a tree that no parser has made.
    #[cfg(feature = "grading")]
    pub(crate) fn with_tree(self, tree: Tree) -> Context<'a> {
        Context { tree: OnceCell::from(Some(tree)), ..self }
    }

    /// Sets the value that was given to a pass's flag.
    pub fn set_flag_value(&mut self, pass: &'static str, value: impl Into<String>) {
        self.flag_values.push((pass, value.into()));
    }

    /// The program's language.
    pub fn language(&self) -> &'a dyn Language {
        self.language
    }

    /// The program's text.
    pub fn source(&self) -> &'a Source {
        self.source
    }

    /// What the user has asked for.
    pub fn options(&self) -> &'a Options {
        self.options
    }

    /// The value that was given to this pass's flag.
    pub fn flag_value(&self) -> Option<&str> {
        self.flag_values.iter().rfind(|(pass, _)| *pass == self.pass).map(|(_, value)| &**value)
    }

    /// The input, output and files.
    pub fn console(&self) -> &'a Console {
        self.console
    }

    /// Standard output, for `writeln!`.
    pub fn output(&self) -> impl Write + use<'a> {
        self.console
    }

    /// The program's tokens.
    pub fn tokens(&self) -> &Tokens {
        self.tokens.get_or_init(|| self.language.tokenize(self.source.text()))
    }

    /// The program's tree. The first call parses it, and reports any syntax errors.
    pub fn tree(&self) -> Result<&Tree, Halt> {
        let parse = || {
            let parsed = self.language.parse(self.source);
            parsed.map_err(|errors| errors.into_iter().for_each(|error| self.report(error))).ok()
        };
        self.tree.get_or_init(parse).as_ref().ok_or(Halt::Reported)
    }

    /// An analysis that this pass [needs](super::PassInfo::needs).
    pub fn get<A: Analysis>(&self) -> Result<&A, Halt> {
        self.find().ok_or_else(|| {
            let error =
                self.fault(format!("it asked for the {}, which nothing has given", A::NAME));
            error.with_help("say what a pass needs with `PassInfo::needs`").into()
        })
    }

    /// An analysis, if an earlier pass happens to have given it.
    pub fn find<A: Analysis>(&self) -> Option<&A> {
        self.analyses.iter().rev().find_map(|(_, analysis)| analysis.downcast_ref())
    }

    /// The rules that the language and the pipeline add to the passes.
    pub fn extensions(&self) -> &Extensions {
        &self.extensions
    }

    /// The program's flow graphs, unless it has a node that there is no rule for. The pass must
    /// need the [`SymbolTable`].
    pub fn flow_graphs(&self) -> Result<FlowGraphs<'_>, Halt> {
        let flows =
            FlowGraphs::extended(self.tree()?, self.get()?, self.language, &self.extensions);
        match flows.unknown_node() {
            Some(node) => Err(self.no_rule(node).into()),
            None => Ok(flows),
        }
    }

    /// The place of each type error, in order, for a pass that
    /// [needs them](super::PassInfo::needs_type_errors). It is `None` if the language is dynamic,
    /// or if the typechecker could not do its work.
    pub fn type_errors(&self) -> Option<&[Span]> {
        self.type_errors.as_deref()
    }

    /// Hands an analysis to the later passes, after checking that it is whole.
    pub fn give<A: Analysis>(&self, analysis: A) -> Result<(), Halt> {
        if self.reporter.has_faults() {
            // The pass has reported a missing rule. The gaps in its table follow from that, so they
            // are not reported.
            return Err(Halt::Reported);
        } else if let Err(gap) = analysis.check(self.tree()?, self.language) {
            let message = format!("in its {}, {}", A::NAME, gap.message());
            return Err(self.blame(gap.with_message(message)).into());
        }
        self.new_analyses.borrow_mut().push((AnalysisKey::of::<A>(), Box::new(analysis)));
        Ok(())
    }

    /// Hands a new tree to the later passes. The analyses that they need are made again for it.
    pub fn replace_tree(&self, tree: Tree) {
        self.new_tree.replace(Some(tree));
    }

    /// Reports a fault in the program. The pass goes on, so that one run finds them all.
    pub fn report(&self, diagnostic: Diagnostic) {
        self.reporter.report(diagnostic);
    }

    /// Stops or restarts the reporting of faults, and says whether it was stopped.
    #[cfg(feature = "grading")]
    pub(crate) fn mute(&self, is_muted: bool) -> bool {
        self.reporter.muted.replace(is_muted)
    }

    /// Whether an error has been reported.
    pub fn has_errors(&self) -> bool {
        self.reporter.has_errors()
    }

    /// Whether one more diagnostic would be shown. If not, a costly hint is not worth working out.
    pub fn would_show(&self, severity: Severity) -> bool {
        self.reporter.would_show(severity)
    }

    /// Reports a fault in the running program: a warning each time, and an error by stopping it.
    pub fn report_running(&self, diagnostic: Diagnostic) -> Flow {
        let diagnostic = self.reporter.denied(diagnostic);
        if diagnostic.severity() == Severity::Error {
            return Err(diagnostic.into());
        }
        self.reporter.show(&diagnostic);
        Ok(())
    }

    /// The error for a node that this pass's visitor has no method for. Return it to stop at once,
    /// or [`report`](Self::report) it and go on: each kind of node is then reported only once.
    pub fn no_rule<'t>(&self, node: impl Into<Node<'t>>) -> Diagnostic {
        let node = node.into();
        let kind = node.description();
        let message = format!("the pass `{}` has no rule for {} yet", self.pass, kind.name());
        Diagnostic::error(Code::BAD_PASS, message)
            .at(node, "the visitor reached this node")
            .with_help(format!("write its method `{}`", kind.method()))
    }

    /// A machine to run the program on. The pass must need the [`SymbolTable`].
    pub fn machine<const WATCHED: bool>(&self) -> Result<Machine<'_, WATCHED>, Halt> {
        let symbols = self.get::<SymbolTable>()?;
        Ok(Machine::new(self.source, self.tree()?, symbols, self.console, self.options))
    }

    /// Whether steps are traced, counted or observed.
    pub fn is_watched(&self) -> bool {
        self.options.trace || self.options.max_steps.is_some() || observer::is_watching()
    }

    /// An error that is the fault of the pass at work, and not of the program.
    pub(super) fn fault(&self, what: String) -> Diagnostic {
        self.blame(Diagnostic::error(Code::BAD_PASS, what))
    }

    /// Puts the name of the pass at work before an error's message.
    pub(crate) fn blame(&self, fault: Diagnostic) -> Diagnostic {
        let message = format!("the pass `{}` is faulty: {}", self.pass, fault.message());
        fault.with_message(message)
    }

    /// The lexer's errors, if no pass has wanted the tree, so that no parser has reported them.
    pub(super) fn unreported_errors(&self) -> &[Diagnostic] {
        self.tokens.get().filter(|_| self.tree.get().is_none()).map_or(&[], Tokens::errors)
    }

    pub(super) fn has(&self, key: AnalysisKey) -> bool {
        self.analyses.iter().any(|(given, _)| *given == key)
    }
}

impl std::fmt::Debug for Context<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context").field("pass", &self.pass).finish_non_exhaustive()
    }
}
