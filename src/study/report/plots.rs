//! The report's three plots. Each has a panel for every case.

use super::aggregate::{Aggregate, Case, RunSample};
use super::axis::LogAxis;
use super::svg::{FAINT, Grid, INK, RULE, Svg, fitted};
use super::text::{count, percent};
use crate::schedulers::scheduler_colour;
use crate::study::SweepTally;
use crate::study::statistics::wilson;
use crate::study::tally::ENDINGS;

/// For [`ENDINGS`]. They are after Okabe and Ito, and Tol, to stay apart for colour-blind readers.
pub(super) const ENDING_COLOURS: [&str; 7] =
    ["#52b79a", "#56b4e9", "#d55e00", "#cc79a7", "#882255", "#f0c34a", "#475467"];
/// The height of a scheduler's row, and the room for its name.
const ROW: f64 = 21.0;
const NAMES: f64 = 124.0;

fn colour(scheduler: &str) -> String {
    let [red, green, blue] = scheduler_colour(scheduler);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn grid<'a>(aggregate: &'a Aggregate, name: &'a str, note: &'a str) -> Grid<'a> {
    Grid {
        name,
        note,
        legend: aggregate.schedulers.iter().map(|name| (colour(name), name.as_str())).collect(),
        titles: aggregate.cases.iter().map(|(title, _)| title.as_str()).collect(),
        most_columns: 2,
        panel_height: ROW * aggregate.schedulers.len() as f64 + 22.0,
    }
}

/// The middle of a scheduler's row, after naming it there.
fn name_row(svg: &mut Svg, scheduler: usize, name: &str) -> f64 {
    let y = ROW * (scheduler as f64 + 0.5);
    svg.text([NAMES - 8.0, y], "end", INK, &fitted(name, NAMES));
    y
}

/// Upright lines behind the rows, each at its x with its label below.
fn rule_rows(svg: &mut Svg, rows: usize, ticks: impl Iterator<Item = (f64, String)>) {
    let bottom = ROW * rows as f64;
    for (x, label) in ticks {
        svg.line(&[[x, 0.0], [x, bottom + 3.0]], RULE, 1.0);
        svg.text([x, bottom + 12.0], "middle", FAINT, &label);
    }
}

/// The share of the runs that gathered, with its 95% interval.
pub(super) fn gathered_share(tally: SweepTally) -> [f64; 3] {
    let [low, high] = wilson(tally.gathered(), tally.runs());
    [tally.gathered() as f64 / tally.runs() as f64, low, high]
}

/// How the runs ended, by case and scheduler.
pub(super) fn gathered(aggregate: &Aggregate) -> String {
    let note = "Whisker and brackets: the 95% Wilson interval of the gathered share. \
                † Runs with a warning, such as a broken assumption. m: marginal runs.";
    let legend = aggregate.endings().map(|index| (ENDING_COLOURS[index].to_owned(), ENDINGS[index])).collect();
    Grid { legend, ..grid(aggregate, "How the runs ended", note) }.draw(|svg, index, width| {
        let x = |share: f64| NAMES + share * (width - NAMES - 172.0);
        rule_rows(
            svg,
            aggregate.schedulers.len(),
            [0.0, 0.5, 1.0].into_iter().map(|it| (x(it), format!("{}%", it * 100.0))),
        );
        for (scheduler, name) in aggregate.schedulers.iter().enumerate() {
            let (mut tally, mut warned) = (SweepTally::default(), false);
            for (_, sample) in aggregate.cases[index].1.under(scheduler) {
                tally += sample.tally;
                warned |= sample.warned > 0;
            }
            let y = name_row(svg, scheduler, &format!("{name}{}", if warned { " †" } else { "" }));
            if tally.runs() > 0 {
                svg.explained(&tally.to_string(), |svg| draw_endings(svg, tally, x, y));
            }
        }
    })
}

fn draw_endings(svg: &mut Svg, tally: SweepTally, x: impl Fn(f64) -> f64, y: f64) {
    let mut before = 0.0;
    for (runs, fill) in tally.endings.into_iter().zip(ENDING_COLOURS).filter(|(runs, _)| *runs > 0) {
        let share = runs as f64 / tally.runs() as f64;
        // Even one run among thousands stays visible.
        svg.rect([x(before).min(x(1.0) - 1.5), y - 7.0], [(x(share) - x(0.0)).max(1.5), 14.0], fill);
        before += share;
    }
    let [share, low, high] = gathered_share(tally);
    svg.line(&[[x(low), y], [x(high), y]], INK, 1.2);
    for end in [low, high] {
        svg.line(&[[x(end), y - 3.5], [x(end), y + 3.5]], INK, 1.2);
    }
    svg.text([x(1.0) + 44.0, y], "end", INK, &format!("{}%", percent(share)));
    let marginal = if tally.marginal > 0 { format!("  {} m", count(tally.marginal)) } else { String::new() };
    svg.text([x(1.0) + 50.0, y], "start", FAINT, &format!("[{}, {}]{marginal}", percent(low), percent(high)));
}

/// The median epochs to gather, against the number of robots.
pub(super) fn epochs(aggregate: &Aggregate) -> String {
    let note = "Median epochs of the gathered runs, with the quartiles, on logarithmic axes. \
                A hollow dot leaves out runs that did not gather; where none did, there is no dot.";
    let (left, height) = (44.0, 170.0);
    let across = LogAxis::over(aggregate.robots.iter().copied());
    let grid = Grid { most_columns: 3, panel_height: height + 38.0, ..grid(aggregate, "Epochs against robots", note) };
    grid.draw(|svg, index, width| {
        let case = &aggregate.cases[index].1;
        let up = LogAxis::over(case.samples.values().flat_map(|it| [it.quantile(0.25), it.quantile(0.75)]).flatten());
        let at = |robots: u64, epochs: u64| {
            [left + across.share(robots) * (width - left), height * (1.0 - up.share(epochs))]
        };
        for tick in up.ticks() {
            let y = at(1, tick)[1];
            svg.line(&[[left, y], [width, y]], RULE, 1.0);
            svg.text([left - 6.0, y], "end", FAINT, &count(tick));
        }
        svg.line(&[[left, 0.0], [left, height], [width, height]], FAINT, 1.0);
        let mut free_from = 0.0;
        for &robots in &aggregate.robots {
            let x = at(robots, 1)[0];
            if x >= free_from {
                svg.text([x, height + 12.0], "middle", FAINT, &count(robots));
                free_from = x + 14.0 + 7.0 * count(robots).len() as f64;
            }
        }
        svg.text([(left + width) / 2.0, height + 28.0], "middle", FAINT, "robots");
        svg.text([left + 6.0, 4.0], "start", FAINT, "epochs");
        if case.samples.values().all(|sample| sample.epochs.is_empty()) {
            svg.text([(left + width) / 2.0, height / 2.0], "middle", FAINT, "no run gathered");
        }
        for (scheduler, name) in aggregate.schedulers.iter().enumerate() {
            // Side by side, so that equal medians do not hide each other.
            let shift = 1.8 * (scheduler as f64 - (aggregate.schedulers.len() - 1) as f64 / 2.0);
            draw_medians(svg, case, scheduler, name, |robots, epochs| {
                [at(robots, epochs)[0] + shift, at(robots, epochs)[1]]
            });
        }
    })
}

fn draw_medians(svg: &mut Svg, case: &Case, scheduler: usize, name: &str, at: impl Fn(u64, u64) -> [f64; 2]) {
    let ink = &colour(name);
    let medians = case.under(scheduler).filter_map(|(robots, sample)| Some((robots, sample, sample.quantile(0.5)?)));
    svg.line(&medians.clone().map(|(robots, _, median)| at(robots, median)).collect::<Vec<_>>(), ink, 1.6);
    for (robots, sample, median) in medians {
        let quartiles = [0.25, 0.75].map(|share| at(robots, sample.quantile(share).unwrap_or(median)));
        let fill = if sample.tally.gathered() == sample.tally.runs() { ink.as_str() } else { "#fff" };
        svg.explained(&format!("{name}, {robots} robots: median {median}. {}", sample.tally), |svg| {
            svg.line(&quartiles, ink, 1.0);
            svg.dot(at(robots, median), fill, ink);
        });
    }
}

/// The histograms of the epochs to gather, each case's for its most robots.
pub(super) fn distributions(aggregate: &Aggregate) -> String {
    let note = "Epochs of the gathered runs with the most robots, on a logarithmic axis. The dark mark is the median. \
                On the right: how many of the runs gathered, and so are drawn.";
    let most_robots = |case: &Case| case.samples.keys().map(|&(_, robots)| robots).max().unwrap_or(0);
    let titles: Vec<String> =
        aggregate.cases.iter().map(|(title, case)| format!("{title}, n = {}", count(most_robots(case)))).collect();
    let titles = titles.iter().map(String::as_str).collect();
    Grid { titles, ..grid(aggregate, "Distributions of epochs", note) }.draw(|svg, index, width| {
        let case = &aggregate.cases[index].1;
        let sample = |scheduler: usize| case.samples.get(&(scheduler, most_robots(case)));
        let axis =
            LogAxis::over((0..aggregate.schedulers.len()).filter_map(sample).flat_map(|it| it.epochs.keys().copied()));
        let span = width - NAMES - 84.0;
        let ticks = axis.ticks().into_iter().map(|tick| (NAMES + axis.share(tick) * span, count(tick)));
        rule_rows(svg, aggregate.schedulers.len(), ticks);
        for (scheduler, name) in aggregate.schedulers.iter().enumerate() {
            let y = name_row(svg, scheduler, name);
            let Some(sample) = sample(scheduler) else { continue };
            draw_histogram(svg, sample, &axis, [span, y + ROW / 2.0 - 2.0], &colour(name));
            let (gathered, rows) = (sample.tally.gathered(), sample.tally.runs());
            let ink = if gathered == rows { FAINT } else { ENDING_COLOURS[2] };
            svg.text([NAMES + span + 8.0, y], "start", ink, &format!("{} of {}", count(gathered), count(rows)));
        }
    })
}

fn draw_histogram(svg: &mut Svg, sample: &RunSample, axis: &LogAxis, [span, floor]: [f64; 2], fill: &str) {
    const BINS: usize = 56;
    let (mut bins, bar) = ([0; BINS], span / BINS as f64);
    let bin = |epochs: u64| ((axis.share(epochs) * BINS as f64) as usize).min(BINS - 1);
    sample.epochs.iter().for_each(|(&epochs, runs)| bins[bin(epochs)] += runs);
    let tallest = bins.into_iter().max().unwrap_or(0) as f64;
    svg.line(&[[NAMES, floor], [NAMES + span, floor]], RULE, 1.0);
    for (bin, runs) in bins.into_iter().enumerate().filter(|(_, runs)| *runs > 0) {
        let height = (runs as f64 / tallest * (ROW - 6.0)).max(1.5);
        svg.rect([NAMES + bin as f64 * bar, floor - height], [bar - 0.7, height], fill);
    }
    if let Some(median) = sample.quantile(0.5) {
        svg.rect([NAMES + bin(median) as f64 * bar, floor + 0.5], [bar - 0.7, 2.5], INK);
    }
}
