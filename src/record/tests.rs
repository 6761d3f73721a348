//! A recording as work in slices. What the frames show is tested through the command line.

use std::path::Path;
use std::time::Duration;

use super::Preview;
use crate::input::Fuzzer;
use crate::scenario::presentation::{Size, Style};
use crate::{Catalogue, Recording, Scenario, Video, When, Work};

fn video(text: &str) -> Video {
    let scenario = Scenario::from_text(text).unwrap();
    Video::new(&scenario, &Catalogue::default()).with_size(160, 90).with_fps(3).with_seconds(2.0)
}

fn names(folder: &Path) -> Vec<String> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

/// Does one piece, on a thread of its own, as a task pool may. Returns the recording unless it is done.
fn one_piece(mut recording: Recording) -> Option<Recording> {
    std::thread::spawn(|| recording.work(Duration::ZERO).unwrap().is_none().then_some(recording)).join().unwrap()
}

#[test]
fn the_file_is_the_same_however_the_work_is_sliced() {
    let folder = tempfile::tempdir().unwrap();
    let [whole, sliced] = ["whole.gif", "sliced.gif"].map(|name| folder.path().join(name));
    let panes = video("count = 6\n[video]\nschedulers = ['cent', 'async']");
    for video in [panes.clone().flat(), panes] {
        let recorded = video.record(&whole).unwrap().work(Duration::MAX).unwrap().unwrap();
        assert_eq!((recorded.frames, recorded.seconds()), (6, 2.0));
        // With `gui`, a machine that cannot draw in 3-D must not pass in the flat style.
        assert!(recorded.notices.is_empty() || !cfg!(feature = "gui"), "{:?}", recorded.notices);
        let mut progress = Vec::new();
        let mut recording = video.record(&sliced).unwrap();
        while let Some(unfinished) = one_piece(recording) {
            recording = unfinished;
            progress.push(recording.progress());
        }
        progress.dedup();
        assert_eq!(progress, [0, 1, 2, 3, 4, 5, 6].map(|drawn| f64::from(drawn) / 6.0));
        assert!(std::fs::read(&whole).unwrap() == std::fs::read(&sliced).unwrap());
    }
}

#[test]
fn a_long_run_is_measured_a_round_at_a_time() {
    let folder = tempfile::tempdir().unwrap();
    let mut recording = video("count = 200\nscheduler = 'cent'").record(folder.path().join("a.gif")).unwrap();
    for _ in 0..100 {
        assert_eq!(recording.work(Duration::ZERO).unwrap(), None);
    }
    assert_eq!(recording.frames(), None);
}

#[test]
fn dropping_it_at_any_point_leaves_only_the_old_file() {
    let video = video("count = 2\nscheduler = 'fsync'").flat().with_seconds(1.0);
    for name in ["a.gif", "a.png", "a.mp4"] {
        for frames in [None, Some(0), Some(1), Some(3)] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join(name);
            std::fs::write(&path, "old").unwrap();
            let mut recording = video.record(&path).unwrap();
            while frames
                .is_some_and(|frames| recording.frames().is_none_or(|all| recording.frames_drawn() < all.min(frames)))
            {
                recording = one_piece(recording).unwrap();
            }
            drop(recording);
            assert_eq!(names(folder.path()), [name]);
            assert_eq!(std::fs::read(&path).unwrap(), b"old");
        }
    }
}

#[test]
fn bad_settings_are_refused_before_any_work() {
    let folder = tempfile::tempdir().unwrap();
    for (video, said) in [
        (video("").with_size(0, 90), "under the least"),
        (video("").with_size(u32::MAX, 90), "past the limit"),
        (video("").with_fps(0), "frames a second"),
        (video("").with_seconds(f64::NAN), "cannot last"),
        (video("").with_still_at(When::After(-1.0)), "not a round"),
    ] {
        let error = video.record(folder.path().join("a.png")).err().unwrap().to_string();
        assert!(error.contains(said), "{error}");
    }
    assert!(names(folder.path()).is_empty());
}

/// Whatever shots are accepted must also be saved, timed and drawn without a panic.
#[test]
fn fuzz_shots() {
    let samples = &[
        include_str!("../../tests/data/formats/film-1.toml"),
        "count = 3\n[[video.shot]]\nfrom = 1\nto = 2\ninset = 1\nsay = 'orange'\n[[video.shot]]\nchart = 'colours'\nto = 3",
        "algorithm = 'to-other'\ncount = 2\nscheduler = 'fsync'\n[video]\nfrom = 0.5\nto = 9\nseconds = 3\nzoom = 2",
    ];
    let words = "end¦points¦orbit¦fixed¦top¦async¦[[video.shot]]\n¦at = 1\n¦card = ''\n¦camera = 'fixed'\n¦fade = 3\n";
    let catalogue = Catalogue::default();
    Fuzzer { samples, words, cases: 400 }.on_text(|text| {
        let mut scenario = Scenario::from_text(&text)?;
        scenario.check_video()?;
        let saved = scenario.to_toml();
        assert_eq!(Scenario::from_text(&saved).map(|again| again.to_toml()), Ok(saved));
        // A long run is slow, and is no fault.
        let has_large = |line: &str| {
            let most = if line.contains("max_rounds") { f64::MAX } else { 1e6 };
            let words = line.split(|letter: char| !letter.is_ascii_alphanumeric());
            words.flat_map(str::parse::<f64>).any(|number| number > 300.0 && number <= most)
        };
        if text.lines().any(has_large) {
            return Ok(());
        }
        scenario.max_rounds = Some(40);
        scenario.video.style = Style::Flat;
        scenario.video.shots.iter_mut().for_each(|shot| shot.style = None);
        let (mut preview, first) = Preview::new(&scenario, &catalogue, Size { width: 48, height: 27 })?.finish()?;
        for shot in first.cuts.windows(2).take(9) {
            preview = preview.at(shot[0] + ((shot[1] - shot[0]) / 2.0).min(20.0)).finish()?.0;
        }
        Ok(())
    });
}
