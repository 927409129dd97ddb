//! What a pass is, and what it says of itself.

use super::analysis::AnalysisKey;
use super::{Analysis, Context, Halt};

/// One stage of a compiler. Most passes make a visitor, and send it over the tree.
///
/// ```
/// use passlab::prelude::*;
///
/// struct CountSymbols;
///
/// impl Pass for CountSymbols {
///     fn info(&self) -> PassInfo {
///         PassInfo::new("count-symbols", "Print how many symbols there are").needs::<SymbolTable>()
///     }
///
///     fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
///         writeln!(cx.output(), "{}", cx.get::<SymbolTable>()?.symbols().len())?;
///         Ok(())
///     }
/// }
///
/// let pipeline = Pipeline::standard().with(CountSymbols);
/// assert_eq!(pipeline.plan(&["count-symbols"], &Simple).unwrap(), ["identify", "count-symbols"]);
/// ```
pub trait Pass {
    /// Its name, and what it needs and gives.
    fn info(&self) -> PassInfo;

    /// Does the work. To report a fault in the program and go on, use [`Context::report`].
    fn run(&self, cx: &Context<'_>) -> Result<(), Halt>;
}

/// What the pipeline and the command line know about a [`Pass`].
#[derive(Clone, Debug)]
#[must_use]
pub struct PassInfo {
    name: &'static str,
    help: &'static str,
    flag: Option<&'static str>,
    value_name: Option<&'static str>,
    language: Option<&'static str>,
    is_final: bool,
    pub(super) needs: Vec<AnalysisKey>,
    pub(super) gives: Vec<AnalysisKey>,
    pub(super) shows_warnings: bool,
    /// It rewrites the tree before identification.
    pub(super) is_early: bool,
    pub(super) needs_type_errors: bool,
    /// It has taken the place of another pass.
    pub(super) is_replacement: bool,
}

impl PassInfo {
    /// A pass that needs only the tree. `--name` chooses it, and `help` is that flag's line.
    pub fn new(name: &'static str, help: &'static str) -> PassInfo {
        PassInfo {
            name,
            help,
            flag: None,
            value_name: None,
            language: None,
            is_final: false,
            needs: Vec::new(),
            gives: Vec::new(),
            shows_warnings: false,
            is_early: false,
            needs_type_errors: false,
            is_replacement: false,
        }
    }

    /// It needs an analysis, so the pass that gives one runs first.
    pub fn needs<A: Analysis>(mut self) -> PassInfo {
        self.needs.push(AnalysisKey::of::<A>());
        self
    }

    /// It gives an analysis, through [`Context::give`].
    pub fn gives<A: Analysis>(mut self) -> PassInfo {
        self.gives.push(AnalysisKey::of::<A>());
        self
    }

    /// It runs or compiles the program. So it comes last, and after an error it is left out.
    pub fn final_stage(self) -> PassInfo {
        PassInfo { is_final: true, ..self }
    }

    /// It rewrites the tree before identification, as a pass that desugars does. It needs no flag:
    /// it runs whenever a pass after it does.
    pub fn before_identification(self) -> PassInfo {
        PassInfo { is_early: true, ..self }
    }

    /// It must know where a statically typed program has errors, even if nobody asked for them to
    /// be reported. See [`Context::type_errors`].
    pub fn needs_type_errors(self) -> PassInfo {
        PassInfo { needs_type_errors: true, ..self }
    }

    /// Choosing it also shows the warnings of the passes that it needs, which a dynamic language
    /// otherwise keeps to itself. A pass that is chosen always shows its own.
    pub fn shows_warnings(self) -> PassInfo {
        PassInfo { shows_warnings: true, ..self }
    }

    /// It is made for the language of this name and its extensions. The pipeline refuses others.
    pub fn only_for(self, language: &'static str) -> PassInfo {
        PassInfo { language: Some(language), ..self }
    }

    /// Its flag is not its name, but this.
    pub fn with_flag(self, flag: &'static str) -> PassInfo {
        PassInfo { flag: Some(flag), ..self }
    }

    /// Its flag takes a value, which the help calls by this name. See [`Context::flag_value`].
    pub fn with_value(self, value_name: &'static str) -> PassInfo {
        PassInfo { value_name: Some(value_name), ..self }
    }

    /// Makes a whole pass from this and a function.
    pub fn run_with(self, run: impl Fn(&Context<'_>) -> Result<(), Halt>) -> impl Pass {
        FunctionPass(self, run)
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its flag, without the dashes.
    pub fn flag(&self) -> &'static str {
        self.flag.unwrap_or(self.name)
    }

    /// Its line of help.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// What the help calls its flag's value, if the flag takes one.
    pub fn value_name(&self) -> Option<&'static str> {
        self.value_name
    }

    /// The name of the one language that it is for, if it is not for all.
    pub fn language(&self) -> Option<&'static str> {
        self.language
    }

    pub(super) fn is_final(&self) -> bool {
        self.is_final
    }

    /// A replacement keeps the old pass's part in the pipeline, without having to repeat it.
    pub(super) fn in_place_of(mut self, old: &PassInfo) -> PassInfo {
        self.flag = self.flag.or(old.flag);
        self.value_name = self.value_name.or(old.value_name);
        self.is_final |= old.is_final;
        self.shows_warnings |= old.shows_warnings;
        self.is_early |= old.is_early;
        self.is_replacement = true;
        for (keys, inherited) in [(&mut self.needs, &old.needs), (&mut self.gives, &old.gives)] {
            keys.retain(|key| !inherited.contains(key));
            keys.extend(inherited);
        }
        self
    }
}

struct FunctionPass<F>(PassInfo, F);

impl<F: Fn(&Context<'_>) -> Result<(), Halt>> Pass for FunctionPass<F> {
    fn info(&self) -> PassInfo {
        self.0.clone()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        (self.1)(cx)
    }
}
