//! Tests of the tree, the languages, the passes and the command line.
