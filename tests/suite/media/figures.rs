//! What is in the files that `figure` writes.

use roxmltree::Document;

use super::{ORANGE, SKY, with_scenarios};
use crate::folder::Folder;

const KINDS: [&str; 5] = ["configuration", "strip", "trajectories", "space-time", "transitions"];

/// The texts of an SVG, and the centres of its filled circles with their colours.
fn svg(folder: &Folder, flags: &str) -> (Vec<String>, Vec<(f64, f64, String)>) {
    folder.run(&format!("figure {flags} -o a.svg"));
    let text = folder.read("a.svg");
    assert!(!text.contains("NaN") && !text.contains("inf"), "{flags}");
    let document = Document::parse(&text).unwrap();
    let all = |tag: &'static str| document.descendants().filter(move |node| node.has_tag_name(tag));
    let discs = all("circle").filter(|node| node.attribute("fill") != Some("none")).map(|node| {
        let [x, y, fill] = ["cx", "cy", "fill"].map(|name| node.attribute(name).unwrap());
        (x.parse().unwrap(), y.parse().unwrap(), fill.to_owned())
    });
    (all("text").map(|node| node.text().unwrap().to_owned()).collect(), discs.collect())
}

fn has(texts: &[String], wanted: &[&str]) -> bool {
    wanted.iter().all(|wanted| texts.iter().any(|text| text == wanted))
}

#[test]
fn every_kind_comes_in_every_format_and_a_title_stays_text() {
    let (folder, title) = (with_scenarios(), r"a<b & 5% \input{x} δ");
    for kind in KINDS {
        let flags = format!("pair.toml --kind {kind} --title '{title}'");
        assert_eq!(svg(&folder, &flags).0[0], title);
        folder.run(&format!("figure {flags} -o a.tex"));
        let tex = folder.read("a.tex");
        assert!(tex.contains(r"{a\textless{}b \& 5\% \textbackslash{}input\{x\} $\delta{}$}"), "{tex}");
        folder.run(&format!("figure {flags} -o a.pdf"));
        let pdf = String::from_utf8_lossy(&folder.bytes("a.pdf")).into_owned();
        // The last is the δ of the title, for whoever searches the text.
        assert!(pdf.starts_with("%PDF-") && ["/FontFile2", "%%EOF", "<03B4>"].iter().all(|part| pdf.contains(part)));
        folder.run(&format!("figure {flags} --size 400x300 -o a.png"));
        let picture = folder.png("a.png");
        assert_eq!((picture.width, picture.pixels.len()), (400, 400 * 300));
        assert!(picture.columns(|pixel| pixel[0] < 100).len() > 100, "{kind}");
    }
}

#[test]
fn a_configuration_is_to_scale_with_y_up() {
    let folder = with_scenarios();
    let robots = "robots = [{ x = 0, y = 0 }, { x = 4, y = 0 }, { x = 0, y = 3, light = 'B' }]";
    folder.write("three.toml", robots);
    let (_, discs) = svg(&folder, "three.toml --at 0 --no-legend");
    let [origin, right, up] = &discs[..] else { panic!("{discs:?}") };
    assert!(
        ((right.0 - origin.0) / (origin.1 - up.1) - 4.0 / 3.0).abs() < 1e-3
            && right.1 == origin.1
            && right.0 > origin.0
    );
    assert_eq!([&origin.2, &up.2], ["#e69f00", "#56b4e9"]);
    folder.run("figure three.toml --at 0 --no-legend --no-letters -o a.png");
    let picture = folder.png("a.png");
    assert!((picture.count(ORANGE) as f64 / picture.count(SKY) as f64 - 2.0).abs() < 0.1);
}

#[test]
fn robots_without_lights_are_grey_as_on_the_stage() {
    let folder = with_scenarios();
    for flags in ["--crashed 1 --at 0", "--at 0.5", "--kind trajectories", "--kind space-time"] {
        svg(&folder, &format!("walk.toml {flags}"));
        let text = folder.read("a.svg");
        assert!(text.contains("#6c7690") && !text.contains("#e69f00"), "{flags}");
    }
    folder.record("flat", "walk.toml --size 480x200 -o a.png");
    let picture = folder.png("a.png");
    assert!(picture.count([0x6C, 0x76, 0x90]) > 50 && picture.count(ORANGE) == 0);
}

#[test]
fn a_strip_shows_the_chosen_rounds_and_says_when_the_run_ended_before() {
    let folder = with_scenarios();
    let (texts, discs) = svg(&folder, "pair.toml --at 0,end");
    assert!(has(&texts, &["round 0: AA", "round 1: G, gathered", "×2"]), "{texts:?}");
    assert_eq!(discs.len(), 3);
    assert!(folder.run("figure pair.toml --at 0,7 -o a.svg")[1].contains("the run ends with round 1"));
    assert!(folder.refuse("figure pair.toml --at 0,x -o a.svg").contains("not a round"));
    assert!(folder.refuse("figure pair.toml -o a.eps").contains(".pdf, .svg, .png or .tex"));
}

#[test]
fn a_livelock_can_be_drawn_past_the_round_in_which_it_was_found() {
    let (texts, _) = svg(&with_scenarios(), "pair.toml --algorithm to-half --scheduler round-robin --at 40,end");
    assert!(has(&texts, &["round 40: AA, livelock", "round 2: AA, livelock"]), "{texts:?}");
    for kind in ["space-time", "trajectories"] {
        let (texts, _) = svg(&with_scenarios(), &format!("endless-halving --kind {kind} --at 10"));
        assert!(has(&texts, &["to-half under round-robin: livelock after 10 rounds"]), "{texts:?}");
    }
}

#[test]
fn robots_that_only_converge_are_never_drawn_as_a_stack() {
    let folder = with_scenarios();
    let script = "{ active = [0] },".repeat(1500);
    folder
        .write("far.toml", format!("algorithm = 'to-half'\nmodel.movement = 'rigid'\ncount = 2\nscript = [{script}]"));
    for flags in ["--at 0,60,end", "--kind trajectories"] {
        assert!(!has(&svg(&folder, &format!("far.toml {flags}")).0, &["×2"]), "{flags}");
    }
    let (texts, discs) = svg(&folder, "far.toml --at end");
    assert!((discs[0].0 - discs[1].0).hypot(discs[0].1 - discs[1].1) > 100.0);
    assert!(texts.iter().any(|text| text.contains("e-45")), "{texts:?}");
}

#[test]
fn a_transition_diagram_is_the_papers_or_else_the_runs() {
    let folder = with_scenarios();
    assert!(has(
        &svg(&folder, "--algorithm external-3 --kind transitions").0,
        &["AA", "ABA", "(A+C)B", "G", "in the paper"]
    ));
    assert_eq!(svg(&folder, "walk.toml --kind transitions").0, ["AA", "G"]);
}

#[test]
fn the_diagram_of_a_simulation_is_in_the_colours_of_its_rule() {
    let (mut texts, _) = svg(&Folder::new(), "--algorithm async-10 --start line -n 4 --kind transitions --no-legend");
    assert!(texts.pop().unwrap().contains("without their phases") && has(&texts, &["AA", "G"]), "{texts:?}");
    assert!(texts.iter().flat_map(|name| name.chars()).all(|letter| "ABG(+)".contains(letter)), "{texts:?}");
}

#[test]
fn faults_and_the_limits_of_sight_are_named() {
    let flags = "--at 0 --crashed 1 --byzantine 1 --visibility 9 --distance-error 0.1 --angle-error 5";
    let sight = "visibility 9 · sensor error ±10% in distance, ±5° in angle";
    assert!(has(&svg(&with_scenarios(), flags).0, &["crashed", "Byzantine", sight]));
}

#[test]
fn lone_vast_and_minute_swarms_can_be_drawn() {
    let folder = with_scenarios();
    for points in ["3,4", "1,1\n1,1", "0,0\n0,5", "0,0\n1e300,1e299", "0,0\n1e-300,0", "1e9,1e9\n1000000001,1e9"] {
        folder.write("points.csv", format!("x,y\n{points}\n"));
        for kind in &KINDS[..4] {
            svg(&folder, &format!("points.csv --kind {kind} --overlays hull,sec,lds,midpoint,axes"));
        }
        folder.run("record points.csv --style flat --no-legend --size 320x180 --overlays sec -o a.png");
        assert!(folder.png("a.png").count(ORANGE) > 10, "{points}");
    }
}

#[test]
fn every_kind_fills_a_slide_alone_and_side_by_side() {
    let folder = with_scenarios();
    for flags in
        KINDS.iter().flat_map(|kind| ["", "--schedulers fsync,ssync,cent"].map(|list| format!("--kind {kind} {list}")))
    {
        let (texts, _) = svg(&folder, &format!("-n 5 {flags} --size slide"));
        assert!(folder.read("a.svg").contains("viewBox=\"0 0 396 222.75\""), "{flags}");
        assert_eq!(has(&texts, &["fsync", "ssync", "cent"]), flags.contains("cent"), "{flags}");
    }
}

#[test]
fn a_letter_that_pdflatex_lacks_becomes_a_command_or_gets_a_note() {
    let folder = with_scenarios();
    let [_, notes] = folder.run("figure pair.toml --title '√2 x₁ ℝ² ą «a»' -o a.tex");
    assert!(notes.is_empty() && folder.read("a.tex").is_ascii(), "{notes}");
    let [_, notes] = folder.run("figure pair.toml --title 'Ж' -o a.tex");
    assert!(notes.contains("pdflatex has no `Ж`"), "{notes}");
}
