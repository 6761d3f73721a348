//! The file of Algorithm 1 compiles in a crate other than its own, and gives the same runs there.

#[path = "../../src/algorithms/paper/full_light.rs"]
mod copy;

use gatherlight::{Catalogue, Scenario};

#[test]
fn a_copy_of_algorithm_1_runs_as_the_built_in_one() {
    // The copy takes the place of the built-in algorithm of its name.
    let catalogue = Catalogue::with(copy::plugin);
    for start in ["random", "polygon"] {
        let scenario = Scenario::default().with_algorithm("full-light").with_start(start);
        assert_eq!(scenario.run(&catalogue).unwrap(), scenario.run(&Catalogue::default()).unwrap());
    }
}
