//! Where `test` and `grade` get their hints, so that the grader itself need know no language.

use crate::grading::hints::Hints;
use crate::hunting::hints::Catalogue;

/// What recognises known mistakes in a submission's output, if anything does.
pub(super) fn hints() -> Option<Box<dyn Hints>> {
    Some(Box::new(Catalogue::default()))
}
