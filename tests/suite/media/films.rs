//! Films of several shots: their frames, their cuts, their words and their sound.

use std::process::Command;

use super::videos::{STYLES, is_orange};
use super::{ORANGE, Picture, SKY, distance, with_scenarios};
use crate::folder::{Folder, printed};

/// Two robots that start orange, and turn blue as they meet in the middle. A shot follows on line 6.
const PAIR: &str = "robots = [{ x = 0, y = 0 }, { x = 10, y = 0 }]
scheduler = 'fsync'
model.movement = 'rigid'
[video]
legend = false
";
const THREE_SHOTS: &str = "[[video.shot]]\ncard = 'Two <b> & --> one'\nseconds = 1
[[video.shot]]\nat = 0\nseconds = 0.75\nsay = 'Apart.'\nfade = 0
[[video.shot]]\nfrom = 0\nto = 0.1\nseconds = 0.5\nsay = 'Apart.'
[[video.shot]]\nat = 'end'\nseconds = 1.25\nsay = 'Together.'\nfade = 0";

fn with_film(shots: &str) -> Folder {
    let folder = with_scenarios();
    folder.write("film.toml", format!("{PAIR}{shots}"));
    folder
}

/// The subtitles of a film, each on one line.
fn told(folder: &Folder, flags: &str) -> Vec<String> {
    folder.run(&format!("record {flags} --style flat --size 160x90 --subtitles a.srt -o a.png"));
    folder.read("a.srt").split_terminator("\n\n").map(|cue| cue.lines().skip(2).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn each_shot_has_its_frames_and_a_cut_is_between_two_of_them() {
    let folder = with_film(THREE_SHOTS);
    for style in STYLES {
        folder.record(style, "film.toml --size 320x180 --fps 4 -o a.gif");
        let frames = folder.frames("a.gif", [320, 180]);
        let span = |frame: &Picture| {
            let columns = frame.columns(is_orange);
            columns.iter().max().zip(columns.iter().min()).map_or(0, |(right, left)| right - left)
        };
        // A card has one small orange light, and at the end no robot is orange.
        let apart: Vec<usize> = (0..frames.len()).filter(|&frame| span(&frames[frame]) > 80).collect();
        assert_eq!((frames.len(), apart), (14, vec![4, 5, 6, 7, 8]), "{style}");
        assert!(frames[9..].iter().all(|frame| span(frame) == 0), "{style}");
    }
}

#[test]
fn a_shot_fades_unless_it_goes_on_from_the_last() {
    let folder = with_film(
        "[[video.shot]]\nat = 0\nseconds = 1\n[[video.shot]]\nat = 0\nseconds = 1\n[[video.shot]]\nat = 1\nseconds = 1",
    );
    folder.record("flat", "film.toml --size 240x135 --fps 10 -o a.gif");
    let frames = folder.frames("a.gif", [240, 135]);
    let faded: Vec<usize> =
        (0..30).filter(|&frame| frames[frame].count(ORANGE) + frames[frame].count(SKY) == 0).collect();
    assert_eq!(faded, [17, 18, 19, 20, 21, 22]);
}

#[test]
fn subtitles_have_the_times_of_their_shots_and_stay_text() {
    let folder = with_film(THREE_SHOTS);
    for name in ["a.srt", "a.vtt"] {
        folder.record("flat", &format!("film.toml --size 64x36 --fps 4 --subtitles {name} -o a.gif"));
    }
    assert_eq!(
        folder.read("a.srt"),
        "1\n00:00:00,000 --> 00:00:01,000\nTwo <\u{2060}b> & --\u{2060}> one\n\n\
         2\n00:00:01,000 --> 00:00:02,250\nApart.\n\n3\n00:00:02,250 --> 00:00:03,500\nTogether.\n\n"
    );
    assert!(
        folder
            .read("a.vtt")
            .starts_with("WEBVTT\n\n1\n00:00:00.000 --> 00:00:01.000\nTwo &lt;b&gt; &amp; --&gt; one\n")
    );
    folder.record("flat", "film.toml --size 64x36 --fps 4 --seconds 7 --subtitles a.srt -o a.gif");
    assert!(folder.read("a.srt").contains("00:00:04,500 --> 00:00:07,000\nTogether."));
}

#[test]
fn narration_is_fitted_to_the_film_and_the_colours_are_tagged() {
    let folder = with_film(THREE_SHOTS);
    for (name, codec, seconds) in [("a.mp4", "aac", 1), ("a.webm", "opus", 9)] {
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg
            .args(["-v", "error", "-y", "-f", "lavfi", "-i", &format!("sine=d={seconds}")])
            .arg(folder.path("-a.wav"));
        printed(ffmpeg.output().unwrap(), 0);
        let [_, notes] =
            folder.run(&format!("record film.toml --style flat --size 64x36 --fps 4 --audio=-a.wav -o {name}"));
        assert_eq!(notes.contains("the narration lasts 9 s"), seconds == 9, "{notes}");
        let streams = folder.probe(name, "stream=codec_name,color_space,color_transfer,color_primaries");
        assert!(streams.contains("bt709,bt709,bt709") && streams.contains(codec), "{streams}");
        assert!((folder.probe(name, "format=duration").parse::<f64>().unwrap() - 3.5).abs() < 0.1, "{name}");
    }
    assert!(folder.refuse("record film.toml --audio=-a.wav -o b.gif").contains("no sound"));
    assert!(folder.refuse("record film.toml --audio pair.toml -o b.mp4").contains("pair.toml: ffmpeg finds no sound"));
    assert!(folder.refuse("record film.toml --audio a.mp4 -o a.mp4").contains("a.mp4"));
}

#[test]
fn a_bad_shot_is_refused_with_its_line() {
    for (shot, said) in [
        ("sey = 'x'", "did you mean `say`"),
        ("chart = 'diametre'", "did you mean `diameter`"),
        ("seconds = 0", "cannot last 0 seconds"),
        ("from = -1", "not a round"),
        ("from = 7", "the run ends with round 1"),
        ("at = [0, 7]", "the run ends with round 1"),
        ("inset = 2", "no robot 2"),
        ("spotlight = [0, 5]", "no robot 5"),
        ("follow = 2", "no robot 2"),
        ("tilt = 0", "from 15 to 90"),
        ("runs = 3", "only for the chart of a comparison"),
        ("scenario = 'nowhere.toml'", "cannot read"),
        ("scenario = { algorithm = 'ful-light' }", "did you mean `full-light`"),
        ("schedulers = ['sync']", "unknown scheduler"),
        ("to = 0.25\nfrom = 0.5", "before `from`"),
        ("inset = 0\ncard = 'x'", "a card cannot have `inset`"),
        ("inset = 0\nschedulers = ['fsync', 'cent']", "an inset is of one run"),
    ] {
        let folder = with_film(&format!("[[video.shot]]\ncard = 'Good'\n[[video.shot]]\n{shot}"));
        let message = folder.refuse("record film.toml --style flat -o a.gif");
        assert!(message.contains("film.toml: line 9: ") && message.contains(said), "{shot}: {message}");
        assert!(!folder.path("a.gif").exists());
    }
    assert!(with_film(THREE_SHOTS).refuse("record film.toml --from 1 -o a.gif").contains("cuts a plain video"));
}

#[test]
fn a_moment_looks_the_same_in_any_clip_and_in_a_still() {
    let folder = with_scenarios();
    let run = "-n 5 --seed 4 --scheduler cent --no-captions --size 320x180";
    for style in STYLES {
        folder.record(style, &format!("{run} --at 30 -o a.png"));
        for from in [0, 21] {
            folder.record(style, &format!("{run} --from {from} --to 30 --fps 2 --seconds 3 -o a.gif"));
            let (still, frames) = (folder.png("a.png"), folder.frames("a.gif", [320, 180]));
            let unlike = still.pixels.iter().zip(&frames[5].pixels).filter(|&(&a, &b)| distance(a, b) > 60).count();
            assert!(frames.len() == 6 && unlike < 120, "{style} from {from}: {unlike}");
        }
    }
}

#[test]
fn a_livelock_keeps_looping_under_its_verdict() {
    let folder = with_scenarios();
    for style in STYLES {
        folder.record(style, "endless-swap --light full --no-captions --no-trails --size 240x135 --fps 3 -o a.gif");
        let frames = folder.frames("a.gif", [240, 135]);
        let last = &frames[frames.len() - 4..];
        assert!(last.windows(2).any(|pair| pair[0].columns(is_orange) != pair[1].columns(is_orange)), "{style}");
    }
}

#[test]
fn a_caption_is_never_on_the_robots() {
    let shot =
        |say: &str| format!("[[video.shot]]\nat = 0\narea = {{ x = 0, y = 3, radius = 3 }}\nzoom = 1.2\nsay = '{say}'");
    for style in STYLES {
        let [short, long] = ["i", "mmmm mmmm mmmm mmmm mmmm mmmm"].map(|say| {
            let folder = with_film(&shot(say));
            folder.record(style, "film.toml --size 480x270 -o a.png");
            folder.png("a.png")
        });
        let words = (0..short.pixels.len()).find(|&pixel| short.pixels[pixel] != long.pixels[pixel]).unwrap();
        assert!(short.pixels[words - words % 480..].iter().all(|&pixel| !is_orange(pixel)), "{style}");
    }
}

#[test]
fn a_spotlight_dims_the_other_robots() {
    let folder = with_film("[[video.shot]]\nat = 0\nspotlight = 1");
    for style in STYLES {
        folder.record(style, "film.toml --size 480x270 -o a.png");
        let lit = folder.png("a.png").columns(is_orange);
        assert!(lit.len() > 10 && lit.iter().all(|&column| column > 240), "{style}");
    }
}

#[test]
fn a_shot_finds_its_scenario_beside_the_film_and_a_saved_film_still_does() {
    let folder = with_scenarios();
    folder.write("talk/other.toml", "count = 3");
    folder.write("talk/film.toml", "[[video.shot]]\nscenario = 'other.toml'\nat = 0");
    folder.record("flat", "talk/film.toml --size 160x90 --save-scenario again.json -o a.png");
    folder.run("record again.json -o b.png");
    assert!(folder.bytes("a.png") == folder.bytes("b.png"));
}

#[test]
fn an_explanation_tells_the_aim_the_phases_and_the_verdict_without_codes() {
    let folder = with_scenarios();
    for (flags, wanted) in [
        ("full-light", &["12 robots are to gather", "turns blue and heads for the middle", "Gathered"][..]),
        ("endless-halving", &["one at a time", "the same picture, only 4 times smaller", "never meet", "Livelock"]),
        ("two-towers", &["none of them will move again", "Stuck"]),
        ("converging", &["times smaller", "Unfinished"]),
        ("-n 3 --scheduler async", &["old picture", "not made for this", "decides to"]),
        ("-n 3 --goal scatter", &["are to stand on distinct points"]),
    ] {
        let cues = told(&folder, &format!("{flags} --title '' --explain"));
        let mut rest = cues.join("\n");
        for code in ["SYNC", "sync", "AA", "AB", "E.lds", "LDS", "1.4"] {
            assert!(!rest.contains(code), "{flags}: {code} in {rest}");
        }
        for words in wanted {
            rest = rest.split_once(words).unwrap_or_else(|| panic!("{flags}: no `{words}` in {cues:#?}")).1.to_owned();
        }
    }
}

#[test]
fn the_saved_shots_of_an_explanation_make_the_same_film() {
    let folder = with_scenarios();
    folder.record("flat", "spoiler --explain --size 160x90 --fps 1 --seconds 16 --save-scenario shots.toml -o a.gif");
    let shots = folder.read("shots.toml");
    assert!(
        shots.contains("[[video.shot]]") && shots.contains("inset = 0") && shots.contains("at = [0, 3]"),
        "{shots}"
    );
    folder.run("record shots.toml -o b.gif");
    assert!(folder.bytes("a.gif") == folder.bytes("b.gif"));
}

#[test]
fn the_built_in_films_can_be_made_and_three_last_one_to_two_minutes() {
    let folder = Folder::new();
    let films = folder.json("list films");
    let seconds = films.as_array().unwrap().iter().map(|film| {
        let name = film["name"].as_str().unwrap();
        let [_, notes] = folder.run(&format!("record {name} --style flat --size 96x54 --fps 1 -o a.gif"));
        assert!(!notes.contains("note:"), "{name}: {notes}");
        folder.probe("a.gif", "stream=nb_read_frames").parse::<u32>().unwrap()
    });
    assert_eq!(seconds.map(|seconds| (60..=120).contains(&seconds)).collect::<Vec<_>>(), [false, true, true, true]);
}
