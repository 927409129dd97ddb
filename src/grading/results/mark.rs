//! What a marker adds to a result, and the sum that makes the mark.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

/// One row of the overrides file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Decision {
    /// The final mark. It replaces the sum.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) score: Option<f64>,
    pub(crate) reason: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) adjust: Option<Adjustment>,
    /// The marks of the manual groups, by name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) marks: BTreeMap<String, f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) days_late: Option<u32>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(crate) comment: String,
    /// For markers only.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub(crate) note: String,
    /// The name of a student who is only in the gradebook.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) absent: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Adjustment {
    Points(f64),
    /// A percentage of the maximum.
    Percent(f64),
}

/// How late a gradebook says that some work is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Lateness {
    Seconds(u64),
    Unknown,
}

/// A marker has decided the score.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Overridden {
    pub(crate) reason: String,
    /// The mark that the sum gives.
    pub(crate) automatic: Option<f64>,
}

/// The mark is `groups + adjust - penalty`, and never below 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sum {
    /// `None` until every group has its score.
    pub(crate) groups: Option<f64>,
    pub(crate) adjust: f64,
    /// `None` if it is late by a time that is not known.
    pub(crate) days_late: Option<u32>,
    pub(crate) penalty: f64,
}

impl Adjustment {
    pub(crate) fn points(self, max: f64) -> f64 {
        match self {
            Adjustment::Points(points) => points,
            Adjustment::Percent(percent) => max * percent / 100.0,
        }
    }
}

impl fmt::Display for Adjustment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Adjustment::Points(points) => write!(f, "{points}"),
            Adjustment::Percent(percent) => write!(f, "{percent}%"),
        }
    }
}
