//! Columns: slot to number, or slot to bytes.
