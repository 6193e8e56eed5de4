//! What the property tests share.

use proptest::test_runner::{Config, RngSeed};

/// A fixed seed, so a failure repeats on every machine.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0xfe77),
        failure_persistence: None,
        ..Config::default()
    }
}
