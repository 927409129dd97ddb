//! Works out which call a variable belongs to.

use super::change::FrameId;

pub(super) struct Frames {
    /// Every call so far, since a closure may keep one long after its end.
    all: Vec<Frame>,
    in_progress: Vec<FrameId>,
}

struct Frame {
    /// The node of its function, or the root.
    function: usize,
    /// The call whose variables it has captured.
    outer: FrameId,
}

impl Frames {
    pub fn new() -> Frames {
        Frames { all: vec![Frame { function: 0, outer: 0 }], in_progress: Vec::new() }
    }

    pub fn call(&mut self, function: usize, outer: FrameId) {
        self.in_progress.push(self.all.len());
        self.all.push(Frame { function, outer });
    }

    pub fn end_call(&mut self) {
        self.in_progress.pop();
    }

    pub fn current(&self) -> FrameId {
        self.in_progress.last().copied().unwrap_or(0)
    }

    /// The call of `function` whose variables can be seen from the current one.
    pub fn of(&self, function: usize) -> FrameId {
        let mut frame = self.current();
        while frame != 0 && self.all[frame].function != function {
            frame = self.all[frame].outer;
        }
        frame
    }
}
