//! The report's page and plots.

use super::{Lab, PLAN, rows, through_a_spreadsheet};

#[test]
fn the_page_stands_alone_and_its_plots_are_svg_files_too() {
    let lab = Lab::new(PLAN);
    lab.whole();
    lab.ends(0, "report whole.csv -o page.html");
    let page = lab.read("page.html");
    for name in ["gathered", "epochs", "distributions"] {
        let plot = lab.read(&format!("page-{name}.svg"));
        let document = roxmltree::Document::parse(&plot).unwrap();
        let root = document.root_element();
        assert!(root.has_tag_name(("http://www.w3.org/2000/svg", "svg")) && root.has_attribute("viewBox"));
        assert!(page.contains(&plot) && !plot.contains("NaN"));
    }
    assert!(["src=", "<link", "<script", "url(", "href=\"http"].iter().all(|outside| !page.contains(outside)));
}

#[test]
fn unfinished_and_marginal_runs_are_counted_beside_the_averages_that_they_affect() {
    let lab = Lab::new("algorithm = 'full-light'\nscheduler = 'ssync'\nrobots = 4\nruns = 4");
    let ends = [
        ("gathered", "false", "2"),
        ("gathered", "true", "5"),
        ("unfinished", "false", "900"),
        ("gathered", "false", "11"),
    ];
    let mut rows = rows(&lab.whole());
    let mut out = csv::Writer::from_path(lab.path("made.csv")).unwrap();
    out.write_record(rows[0].keys()).unwrap();
    for (row, (verdict, marginal, epochs)) in rows.iter_mut().zip(ends) {
        row.extend(
            [("verdict", verdict), ("marginal", marginal), ("epochs", epochs)].map(|(a, b)| (a.into(), b.into())),
        );
        out.write_record(row.values()).unwrap();
    }
    out.flush().unwrap();
    lab.ends(0, "report made.csv -o page.html");
    let page = lab.read("page.html");
    let line = page.lines().find_map(|line| line.split_once("<tbody>")).unwrap().1;
    let cells: Vec<&str> = line.split(['<', '>']).step_by(2).filter(|cell| !cell.is_empty()).collect();
    assert_eq!(cells, ["ssync", "4", "4", "75%", "30.1 to 95.4", "0", "0", "1", "0", "1", "5", "6.0", "11", "11"]);
    let replayed: Vec<bool> = rows.iter().map(|row| page.contains(&format!("<pre>{}</pre>", row["command"]))).collect();
    assert_eq!(replayed, [false, true, true, true]);
}

#[test]
fn a_spreadsheet_changes_nothing_and_missing_rows_are_announced() {
    let lab = Lab::new(PLAN);
    let whole = lab.whole();
    lab.ends(0, "report whole.csv -o before.html");
    lab.write("whole.csv", through_a_spreadsheet(&whole));
    lab.ends(0, "report whole.csv -o after.html");
    assert_eq!(lab.read("after.html"), lab.read("before.html"));
    lab.write("whole.csv", &whole[..whole.len() - 9]);
    let notice = "47 rows of a plan of 48 runs, and ends in a row that was cut short";
    assert!(lab.ends(0, "report whole.csv -o cut.html").contains(notice) && lab.read("cut.html").contains(notice));
    lab.write("whole.csv", whole.replacen(",false,", ",perhaps,", 1));
    assert!(lab.ends(2, "report whole.csv -o bad.html").contains("line 2"));
}
