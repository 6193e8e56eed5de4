//! Counting: the text pipeline, the counting trie and the spelling index.
