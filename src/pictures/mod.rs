//! Trees and graphs as DOT and SVG.
