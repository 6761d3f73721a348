//! Tests of resolving, saving and the gallery.
