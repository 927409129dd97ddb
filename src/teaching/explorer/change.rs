//! The changes that a recording is made of. `page/recording.js` reads them back.

/// A place in the page's table of texts.
pub(super) type TextId = usize;
/// Calls are numbered from 1 as they begin. The top level is 0.
pub(super) type FrameId = usize;

/// A value as the page knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shown {
    /// One that is no more than its text.
    Plain(TextId),
    /// A list, an object or a closure, by its number. Every alias has that number, so all change
    /// together.
    Shared(usize),
}

/// Where in the visit of its node a step stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Moment {
    /// The visitor has arrived, and will go on to a child.
    Arrive,
    /// It has done something, and has more to do.
    Midway,
    /// Its method returns.
    Finish,
    /// The pass goes no further.
    Halt,
}

/// One thing that happened. Nodes, symbols, scopes and diagnostics go by their index.
#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    /// Ends a step. It is `traced` if `--trace` has a line for it.
    Step {
        moment: Moment,
        node: Option<usize>,
        traced: bool,
    },
    Enter {
        node: usize,
    },
    Leave,
    Report {
        diagnostic: usize,
    },
    OpenScope {
        scope: usize,
    },
    CloseScope {
        scope: usize,
    },
    Declare {
        symbol: usize,
        node: usize,
        kind: TextId,
        ty: TextId,
    },
    Bind {
        node: usize,
        symbol: usize,
    },
    Typed {
        node: usize,
        ty: TextId,
    },
    Push {
        value: Shown,
    },
    Pop,
    Store {
        frame: FrameId,
        symbol: usize,
        value: Shown,
    },
    Forget {
        frame: FrameId,
        symbol: usize,
    },
    /// `outer` is the call whose variables the function has captured.
    Call {
        site: usize,
        function: usize,
        outer: FrameId,
    },
    Return,
    /// A list is first seen, or has changed.
    List {
        number: usize,
        text: TextId,
        length: usize,
    },
    /// An object is first seen, or a field of it has changed.
    Object {
        number: usize,
        text: TextId,
    },
    Closure {
        number: usize,
        text: TextId,
        home: FrameId,
    },
    /// This stretch of the input is taken.
    Input {
        start: usize,
        end: usize,
    },
    /// The output grows to this length.
    Output {
        end: usize,
    },
}

impl Change {
    /// Appends its code and then its fields. A page holds a million of these, so they are numbers.
    pub fn encode(self, numbers: &mut Vec<u32>) {
        let mut put = |code: u32, fields: &[usize]| {
            numbers.push(code);
            numbers.extend(fields.iter().map(|&field| field as u32));
        };
        match self {
            Change::Step { moment, node, traced } => {
                // 0 stands for no node.
                put(0, &[moment as usize, node.map_or(0, |node| node + 1), traced.into()])
            }
            Change::Enter { node } => put(1, &[node]),
            Change::Leave => put(2, &[]),
            Change::Report { diagnostic } => put(3, &[diagnostic]),
            Change::OpenScope { scope } => put(4, &[scope]),
            Change::CloseScope { scope } => put(5, &[scope]),
            Change::Declare { symbol, node, kind, ty } => put(6, &[symbol, node, kind, ty]),
            Change::Bind { node, symbol } => put(7, &[node, symbol]),
            Change::Typed { node, ty } => put(8, &[node, ty]),
            Change::Push { value } => put(9, &[value.code()]),
            Change::Pop => put(10, &[]),
            Change::Store { frame, symbol, value } => put(11, &[frame, symbol, value.code()]),
            Change::Forget { frame, symbol } => put(12, &[frame, symbol]),
            Change::Call { site, function, outer } => put(13, &[site, function, outer]),
            Change::Return => put(14, &[]),
            Change::List { number, text, length } => put(15, &[number, text, length]),
            Change::Closure { number, text, home } => put(16, &[number, text, home]),
            Change::Input { start, end } => put(17, &[start, end]),
            Change::Output { end } => put(18, &[end]),
            Change::Object { number, text } => put(19, &[number, text]),
        }
    }
}

impl Shown {
    /// Even for a plain value, and odd for a shared one.
    fn code(self) -> usize {
        match self {
            Shown::Plain(text) => 2 * text,
            Shown::Shared(number) => 2 * number + 1,
        }
    }
}
