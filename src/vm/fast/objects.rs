//! `+` and `==` on values that are not numbers.

use super::{FastLoop, Source, WINDOW};
use crate::runtime::Value;

impl FastLoop {
    /// Whether two values are equal, where the language has promised what that means.
    #[inline(never)]
    pub(super) fn same(&self, a: &Value, b: &Value) -> Option<bool> {
        let is_reference = |it: &Value| it.is_null() || it.as_instance().is_some();
        match a.as_text().zip(b.as_text()) {
            Some((a, b)) => self.strings.then(|| a.len() == b.len() && a.bytes().eq(b.bytes())),
            None if !self.nulls || a.is_void() || b.is_void() => None,
            None => (a.is_null() || b.is_null() || (is_reference(a) && is_reference(b)))
                .then(|| a.is_same_as(b)),
        }
    }

    /// Joins two strings. `s = s + more` grows `s` where it is, if nothing else refers to it.
    #[inline(never)]
    pub(super) fn join(
        &self,
        r: &mut [Value; WINDOW],
        constants: &[Value],
        to: u8,
        sources: [Source; 2],
    ) -> Option<()> {
        self.strings.then_some(())?;
        let get = |r: &[Value; WINDOW], Source(index)| match r.get(index as usize) {
            Some(register) => Some(register.clone()),
            None => constants.get(index as usize - WINDOW).cloned(),
        };
        let right = get(r, sources[1])?;
        let more = right.as_text()?;
        if sources[0].0 == u32::from(to)
            && let Some(text) = r[usize::from(to)].as_unshared_text()
        {
            return text.append(more);
        }
        r[usize::from(to)] = get(r, sources[0])?.as_text()?.joined(more).ok()?;
        Some(())
    }
}
