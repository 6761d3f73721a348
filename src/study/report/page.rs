//! The report's HTML. It loads nothing and runs no script.

use super::aggregate::{Aggregate, Case, RunSample};
use super::plots::{ENDING_COLOURS, gathered_share};
use super::text::{count, escape, percent};
use crate::study::results::ResultRow;
use crate::study::tally::{ENDINGS, ending};

pub(super) fn page(title: &str, aggregate: &Aggregate, [gathered, epochs, distributions]: &[String; 3]) -> String {
    let (title, style) = (escape(title), include_str!("style.css"));
    let (scope, cards, worst, table) = (scope(aggregate), cards(aggregate), worst(aggregate), table(aggregate));
    let shortfall = aggregate.shortfall().map(|text| format!("<p class=\"notice\">{text}</p>")).unwrap_or_default();
    let plan = escape(&aggregate.plan_id.fingerprint);
    format!(
        r##"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}: a gatherlight study</title>
<style>{style}</style>
</head>
<body>
<header><div>
<p class="brand"><i></i><i></i>gatherlight study</p>
<h1>{title}</h1>
<dl>{scope}</dl>
<nav><a href="#endings">Endings</a><a href="#epochs">Epochs</a><a href="#distributions">Distributions</a><a href="#worst">Worst runs</a><a href="#figures">All figures</a></nav>
</div></header>
<main>
{shortfall}
<ul class="cards">{cards}</ul>
<h2 id="endings">Who gathers under which scheduler</h2>
<p>Every run counts, with all starts and numbers of robots pooled. An <em>unfinished</em> run met the round limit first
and claims nothing. In a <em>marginal</em> run the floating-point tolerance may have decided the verdict.</p>
<figure>{gathered}</figure>
<h2 id="epochs">Epochs against the number of robots</h2>
<p>In an epoch every robot completes a cycle, so epochs compare across schedulers where rounds do not.
Each panel has its own vertical scale.</p>
<figure>{epochs}</figure>
<h2 id="distributions">How the epochs are distributed</h2>
<figure>{distributions}</figure>
<h2 id="worst">The worst runs</h2>
<p>For each algorithm, the longest run of each ending, and a marginal one. Run a command from the plan's folder;
with <code>play</code> for <code>run</code> it opens in the window.</p>
{worst}
<h2 id="figures">All figures</h2>
<p>Epochs are those of the gathered runs, marginal ones included. The columns before them count what they leave out.</p>
{table}
</main>
<footer>Plan <code>{plan}</code>. Random runs can miss a rare bad schedule: <code>gatherlight verify</code> searches for one.</footer>
</body>
</html>
"##
    )
}

fn scope(aggregate: &Aggregate) -> String {
    let lists: [(&str, Vec<String>); 4] = [
        ("Schedulers", aggregate.schedulers.iter().cloned().collect()),
        ("Robots", aggregate.robots.iter().map(u64::to_string).collect()),
        ("Starts", aggregate.starts.iter().cloned().collect()),
        ("Settings", aggregate.fixed.clone()),
    ];
    let given = lists.iter().filter(|(_, values)| !values.is_empty());
    given.map(|(name, values)| format!("<dt>{name}</dt><dd>{}</dd>", escape(&values.join(", ")))).collect()
}

fn cards(aggregate: &Aggregate) -> String {
    let tally = aggregate.tally;
    let endings = aggregate.endings().map(|index| (ENDINGS[index], tally.endings[index], ENDING_COLOURS[index]));
    let all =
        [("runs", tally.runs(), "#0072b2")].into_iter().chain(endings).chain([("marginal", tally.marginal, "#98a2b3")]);
    all.map(|(name, runs, colour)| {
        let class = if runs == 0 { " class=\"none\"" } else { "" };
        format!("<li{class} style=\"border-top-color:{colour}\"><b>{}</b>{name}</li>", count(runs))
    })
    .collect()
}

fn worst(aggregate: &Aggregate) -> String {
    let case = |(title, case): &(String, Case)| {
        let mut rows: Vec<&ResultRow> = case.worst.iter().skip(1).chain(&case.worst[..1]).flatten().collect();
        rows.extend(case.marginal.iter().filter(|marginal| !case.worst.iter().flatten().any(|row| row == *marginal)));
        let runs: String = rows.into_iter().map(replay).collect();
        format!("<section class=\"runs\"><h3>{}</h3>{runs}</section>\n", escape(title))
    };
    aggregate.cases.iter().map(case).collect()
}

fn replay(row: &ResultRow) -> String {
    let about = match &row.outcome {
        Ok(outcome) => format!(
            "{} epochs under {} with {} robots{}",
            count(outcome.counters.epochs),
            row.scheduler,
            count(row.robots.unwrap_or(0)),
            if outcome.marginal { ", marginal" } else { "" }
        ),
        Err(error) => error.clone(),
    };
    let (colour, name) = (ENDING_COLOURS[ending(row)], ENDINGS[ending(row)]);
    format!(
        "<p><span class=\"ending\"><i style=\"background:{colour}\"></i>{name}</span> Run {}: {}</p><pre>{}</pre>",
        row.run,
        escape(&about),
        escape(&row.command)
    )
}

fn table(aggregate: &Aggregate) -> String {
    let failures: Vec<usize> = aggregate.endings().filter(|&index| index > 1).collect();
    let names: Vec<&str> = failures.iter().map(|&index| ENDINGS[index]).collect();
    let success = if aggregate.tally.count(crate::Verdict::Solved) > 0 { "gathered or solved" } else { "gathered" };
    let columns: [&[&str]; 3] =
        [&["robots", "runs", success, "95% interval"], &names, &["marginal", "median", "mean", "90%", "most"]];
    let before_epochs = 6 + failures.len();
    let head: String = columns.concat().iter().map(|name| format!("<th>{name}</th>")).collect();
    let open = if aggregate.cases.len() == 1 { " open" } else { "" };
    let tables = aggregate.cases.iter().map(|(title, case)| {
        let rows = case.samples.iter().map(|(&(scheduler, robots), sample)| {
            format!("<tr><th>{}</th>{}</tr>\n", escape(&aggregate.schedulers[scheduler]), cells(robots, sample, &failures))
        });
        format!(
            "<details{open}><summary>{}</summary><table><thead><tr><td colspan=\"{before_epochs}\"></td><th colspan=\"4\">epochs</th></tr>\
             <tr><th>scheduler</th>{head}</tr></thead><tbody>{}</tbody></table></details>\n",
            escape(title),
            rows.collect::<String>()
        )
    });
    tables.collect()
}

fn cells(robots: u64, sample: &RunSample, failures: &[usize]) -> String {
    let tally = sample.tally;
    let [share, low, high] = gathered_share(tally).map(percent);
    let plain = |text: Option<String>| format!("<td>{}</td>", text.as_deref().unwrap_or("–"));
    let before = [count(robots), count(tally.runs()), format!("{share}%"), format!("{low} to {high}")].map(Some);
    let left_out = failures.iter().map(|&index| &tally.endings[index]).chain([&tally.marginal]);
    let left_out =
        left_out.map(|&runs| format!("<td class=\"{}\">{}</td>", if runs == 0 { "none" } else { "some" }, count(runs)));
    let [median, ninth, most] = [0.5, 0.9, 1.0].map(|share| sample.quantile(share).map(count));
    let epochs = [median, sample.mean().map(|mean| format!("{mean:.1}")), ninth, most];
    before.map(plain).into_iter().chain(left_out).chain(epochs.map(plain)).collect()
}
