//! Reasons other than wrong answers why a submission may have failed, or been misread.

use serde::{Deserialize, Serialize};

use crate::diagnostic::wording::printable;

/// Something about one submission that a marker should look at.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Cause {
    pub(crate) kind: CauseKind,
    pub(crate) detail: String,
    /// Whether it quotes a hidden case, so that the student must not see it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) hidden: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CauseKind {
    SeveralVersions,
    Refused,
    FileName,
    LineEnds,
    Package,
    Encoding,
    Checker,
    ExitCode,
    OnlyRejections,
    SameFailure,
}

impl Cause {
    pub(crate) fn new(kind: CauseKind, detail: impl AsRef<str>) -> Cause {
        Cause { kind, detail: printable(detail.as_ref()), hidden: false }
    }
}

impl CauseKind {
    /// The heading under which students with this cause are listed.
    pub(crate) fn title(self) -> &'static str {
        match self {
            CauseKind::SeveralVersions => "there is more than one version of the work",
            CauseKind::Refused => "confinement refused something",
            CauseKind::FileName => "a file is missing, or has nearly the right name",
            CauseKind::LineEnds => "a script has Windows line ends",
            CauseKind::Package => "a Java class is in a package",
            CauseKind::Encoding => "the encoding is wrong",
            CauseKind::Checker => "the checker may have crashed",
            CauseKind::ExitCode => "only the exit code is wrong",
            CauseKind::OnlyRejections => "only must-reject cases pass",
            CauseKind::SameFailure => "every case fails in the same way",
        }
    }
}
