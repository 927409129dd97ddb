//! Flow graphs, and the analyses on them.
