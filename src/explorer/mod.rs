//! Records the passes at work, for the page of `passlab explore`.
