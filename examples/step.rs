//! Plays a run round by round, and then goes back to try another round.
//!
//! `cargo run --example step --no-default-features`

use gatherlight::{Catalogue, Round, Scenario, Simulation, Step};

fn main() -> gatherlight::Result<()> {
    let scenario = Scenario::default().with_algorithm("full-light").with_count(4).with_seed(7);
    let mut run = Simulation::new(&scenario, &Catalogue::default())?;
    let start = run.checkpoint();
    while run.verdict().is_none() {
        run.step()?;
        let lights: String = run.robots().map(|robot| robot.light_name()).collect();
        println!("round {:2}: lights {lights}, diameter {:.3}", run.rounds(), run.diameter());
    }
    println!("{}", run.reason());

    run.restore(&start)?;
    run.play(&Round::new(Step::Cycle, 0..4))?;
    for act in run.activations() {
        println!("robot {} takes branch {} to ({:.2}, {:.2})", act.robot, act.branch, act.to.x, act.to.y);
    }
    Ok(())
}
