//! Groups of cases, and what passing them is worth.

use serde::{Deserialize, Serialize};

use super::settings::GroupSettings;

/// Cases that share some points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Group {
    pub(crate) name: String,
    pub(crate) points: f64,
    pub(crate) all_or_nothing: bool,
    pub(crate) hidden: bool,
    /// How many cases it has.
    pub(crate) cases: usize,
    /// It scores nothing unless a case of each of these groups passes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) needs: Vec<String>,
    /// A marker gives its marks, and it has no cases.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) manual: bool,
    /// Its points do not count toward the maximum.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) bonus: bool,
}

/// What one piece of work has earned in a group.
pub(crate) struct Earned<'a> {
    pub(crate) group: &'a Group,
    pub(crate) passed: usize,
    /// It is not rounded.
    pub(crate) score: f64,
    /// A group that this one needs, and in which no case passed.
    pub(crate) lacking: Option<&'a str>,
}

impl Group {
    /// Without settings, it is the one group of a suite that declares none.
    pub(super) fn new(settings: Option<&GroupSettings>, cases: usize) -> Group {
        let needs = settings.iter().flat_map(|it| &it.needs);
        Group {
            name: settings.map_or("cases", |it| it.name.get_ref()).to_owned(),
            points: settings.and_then(|it| it.points).map_or(cases as f64, |points| points.0),
            all_or_nothing: settings.is_some_and(|it| it.all_or_nothing),
            hidden: settings.is_some_and(|it| it.hidden),
            cases,
            needs: needs.map(|name| name.get_ref().clone()).collect(),
            manual: settings.is_some_and(|it| it.manual),
            bonus: settings.is_some_and(|it| it.bonus),
        }
    }
}

/// What is earned in each group, given how many cases of each were `passed`.
pub(crate) fn earned<'a>(groups: &'a [Group], passed: &[usize]) -> Vec<Earned<'a>> {
    let has_no_pass =
        |name: &&String| groups.iter().zip(passed).any(|(it, &n)| it.name == **name && n == 0);
    let each = groups.iter().zip(passed).map(|(group, &passed)| {
        let lacking = group.needs.iter().find(has_no_pass).map(String::as_str);
        let score = match passed == group.cases {
            _ if lacking.is_some() || group.manual => 0.0,
            true => group.points,
            false if group.all_or_nothing => 0.0,
            false => group.points * passed as f64 / group.cases as f64,
        };
        Earned { group, passed, score, lacking }
    });
    each.collect()
}

/// The total points of some groups, without bonus groups.
pub(crate) fn maximum<'a>(groups: impl IntoIterator<Item = &'a Group>) -> f64 {
    rounded(groups.into_iter().filter(|it| !it.bonus).map(|it| it.points).sum())
}

/// A mark as it is reported: to two decimal places, with a half rounded up.
pub(crate) fn rounded(points: f64) -> f64 {
    // As a float, 1.005 is a little less than that. Adding 0 turns -0 into 0.
    (points * 100.0 + 1e-7).round() / 100.0 + 0.0
}
