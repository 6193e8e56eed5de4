//! Orders over slots that are kept as columns of links.
