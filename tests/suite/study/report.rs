//! The report's page and plots.

use super::{PLAN, rows, through_a_spreadsheet, with_plan};

#[test]
fn the_page_stands_alone_and_its_plots_are_svg_files_too() {
    let folder = with_plan(PLAN);
    folder.whole();
    folder.run("report whole.csv -o page.html");
    let page = folder.read("page.html");
    for name in ["gathered", "epochs", "distributions"] {
        let plot = folder.read(&format!("page-{name}.svg"));
        let document = roxmltree::Document::parse(&plot).unwrap();
        let root = document.root_element();
        assert!(root.has_tag_name(("http://www.w3.org/2000/svg", "svg")) && root.has_attribute("viewBox"));
        assert!(page.contains(&plot) && !plot.contains("NaN"));
    }
    assert!(["src=", "<link", "<script", "url(", "href=\"http"].iter().all(|outside| !page.contains(outside)));
}

#[test]
fn unfinished_and_marginal_runs_are_counted_beside_the_averages_that_they_affect() {
    let folder = with_plan("algorithm = 'full-light'\nscheduler = 'ssync'\nrobots = 4\nruns = 4");
    let ends = [
        ("gathered", "false", "2"),
        ("gathered", "true", "5"),
        ("unfinished", "false", "900"),
        ("gathered", "false", "11"),
    ];
    let mut rows = rows(&folder.whole());
    let mut out = csv::Writer::from_path(folder.path("made.csv")).unwrap();
    out.write_record(rows[0].keys()).unwrap();
    for (row, (verdict, marginal, epochs)) in rows.iter_mut().zip(ends) {
        row.extend(
            [("verdict", verdict), ("marginal", marginal), ("epochs", epochs)].map(|(a, b)| (a.into(), b.into())),
        );
        out.write_record(row.values()).unwrap();
    }
    out.flush().unwrap();
    folder.run("report made.csv -o page.html");
    let page = folder.read("page.html");
    let line = page.lines().find_map(|line| line.split_once("<tbody>")).unwrap().1;
    let cells: Vec<&str> = line.split(['<', '>']).step_by(2).filter(|cell| !cell.is_empty()).collect();
    assert_eq!(cells, ["ssync", "4", "4", "75%", "30.1 to 95.4", "0", "0", "1", "0", "1", "5", "6.0", "11", "11"]);
    let replayed: Vec<bool> = rows.iter().map(|row| page.contains(&format!("<pre>{}</pre>", row["command"]))).collect();
    assert_eq!(replayed, [false, true, true, true]);
}

#[test]
fn a_spreadsheet_changes_nothing_and_missing_rows_are_announced() {
    let folder = with_plan(PLAN);
    let whole = folder.whole();
    folder.run("report whole.csv -o before.html");
    folder.write("whole.csv", through_a_spreadsheet(&whole));
    folder.run("report whole.csv -o after.html");
    assert_eq!(folder.read("after.html"), folder.read("before.html"));
    folder.write("whole.csv", &whole[..whole.len() - 9]);
    let notice = "47 rows of a plan of 48 runs, and ends in a row that was cut short";
    assert!(folder.run("report whole.csv -o cut.html")[1].contains(notice) && folder.read("cut.html").contains(notice));
    folder.write("whole.csv", whole.replacen(",false,", ",perhaps,", 1));
    assert!(folder.refuse("report whole.csv -o bad.html").contains("line 2"));
}

#[test]
fn each_case_has_the_distribution_for_its_own_most_robots() {
    let folder = with_plan("algorithms = ['full-light', 'viglietta-2']\nscheduler = 'fsync'\nruns = 3");
    folder.whole();
    folder.run("report whole.csv -o page.html");
    let plot = folder.read("page-distributions.svg");
    assert!(plot.contains("full-light, n = 10") && plot.contains("viglietta-2, n = 2"));
    assert_eq!(plot.matches(">3 of 3<").count(), 2);
}
