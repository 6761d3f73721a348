fn about() { #{ scheduler: "fsync" } }
fn compute(seen) { move_to("g", mean(seen.spots)) }
