//! What is known of each submission, and how that is stored.

pub(crate) mod file;
mod mark;
mod outline;
mod record;
mod shard;
mod store;
mod symptoms;

pub(crate) use mark::{Adjustment, Decision, Lateness, Overridden, Sum};
pub(crate) use outline::{CaseOutline, Class, Header, Outline};
pub(crate) use record::{CaseResult, Record, Status};
pub(crate) use shard::Shard;
pub(crate) use store::Store;
pub(crate) use symptoms::{NearMiss, Symptoms};
