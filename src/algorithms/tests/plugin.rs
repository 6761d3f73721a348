//! The example of a user's own crate.

#[path = "../../../examples/plugin.rs"]
#[expect(dead_code, reason = "its `main` is not called")]
mod example;

use super::*;

#[test]
fn the_examples_algorithm_gathers_under_the_examples_scheduler() {
    let catalogue = Catalogue::with(example::plugin);
    let beacon = catalogue.algorithm("beacon", Variant::Repaired).unwrap();
    let scheduler = catalogue.scheduler("farthest-first").unwrap();
    for seed in 0..10 {
        assert_gathers(&Setup { scheduler: Arc::clone(&scheduler), ..setup(&beacon, &cloud(9, seed), seed) }, "beacon");
    }
}
