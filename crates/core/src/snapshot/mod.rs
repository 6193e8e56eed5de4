//! The container that built structures are saved in.
