//! Whole runs a second in a sweep, on one core and on two, and its memory as the runs go by.

mod support;

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = |plan: &str, runs: u32, threads: u32| {
        std::fs::write(folder.path().join("plan.toml"), format!("algorithm = 'full-light'\n{plan}\nruns = {runs}"))
            .unwrap();
        support::measure(folder.path(), &format!("sweep plan.toml -o out.csv --force --threads {threads}"))
    };
    let [one, two] = [1, 2].map(|threads| 20_000.0 / sweep("scheduler = 'ssync'\nrobots = 10", 20_000, threads).0);
    println!("{:<46}{:>10}  goal", "full-light, ssync, n = 10", "measured");
    println!("{:<46}{one:>10.0}  5000", "runs a second, one core");
    println!("{:<46}{two:>10.0}", "runs a second, two cores");
    println!("{:<46}{:>10.2}  1.8", "two cores against one", two / one);
    for runs in [10_000, 1_000_000] {
        let (_, peak) = sweep("scheduler = 'fsync'\nrobots = 2", runs, 2);
        println!("{:<46}{peak:>10}  flat", format!("peak MB over {runs} runs (fsync, n = 2)"));
    }
}
