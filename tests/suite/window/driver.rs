//! The real window on an X server of its own, driven by real clicks and keys.
//!
//! Every wait is for the state that the window publishes, never for a fixed time.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

use crate::signal::signal;

pub const PATIENCE: Duration = Duration::from_secs(120);

/// A process that ends with its owner.
struct Owned(Child);

impl Owned {
    fn ends_within(&mut self, patience: Duration) -> Option<ExitStatus> {
        let began = Instant::now();
        while matches!(self.0.try_wait(), Ok(None)) && began.elapsed() < patience {
            sleep(Duration::from_millis(20));
        }
        self.0.try_wait().ok().flatten()
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        if matches!(self.0.try_wait(), Ok(None)) {
            // Asked first, the X server removes its socket.
            signal(self.0.id(), "TERM");
            if self.ends_within(Duration::from_secs(5)).is_none() {
                self.0.kill().and_then(|()| self.0.wait()).ok();
            }
        }
    }
}

pub struct TestWindow {
    window: Owned,
    _server: Owned,
    pub display: String,
    /// The window's working folder, and its home.
    pub folder: TempDir,
}

impl TestWindow {
    /// Runs `gatherlight` with `args` in an empty folder, in the smallest window that the layout is made for.
    pub fn open(args: &[&str]) -> Self {
        Self::open_in(TempDir::new().unwrap(), [1024, 640], 1, args)
    }

    /// The same in `folder`, with `size` in points and `scale` pixels to a point.
    pub fn open_in(folder: TempDir, size: [u32; 2], scale: u32, args: &[&str]) -> Self {
        let kept = folder.path().join("gatherlight");
        fs::create_dir_all(&kept).and_then(|()| fs::write(kept.join("tour.toml"), "")).unwrap();
        Self::start(folder, size, scale, args)
    }

    /// As a user who may not have seen the tour.
    pub fn open_first(folder: TempDir, args: &[&str]) -> Self {
        Self::start(folder, [1024, 640], 1, args)
    }

    /// Ends it, and gives its folder for another start.
    pub fn into_folder(self) -> TempDir {
        fs::remove_file(self.path(".state")).ok();
        self.folder
    }

    fn start(folder: TempDir, size: [u32; 2], scale: u32, args: &[&str]) -> Self {
        let screen = format!("{}x{}x24", size[0] * scale, size[1] * scale);
        let mut server = Command::new("Xvfb");
        server
            .args(["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", &screen])
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut server = Owned(server.spawn().expect("the window tests need Xvfb"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim());
        let mut window = Command::new(env!("CARGO_BIN_EXE_gatherlight"));
        window.args(args).current_dir(&folder).stderr(File::create(folder.path().join(".stderr")).unwrap());
        window.env("DISPLAY", &display).env_remove("WAYLAND_DISPLAY").env("XDG_DATA_HOME", folder.path());
        window
            .env("WINIT_X11_SCALE_FACTOR", scale.to_string())
            .env("GATHERLIGHT_WINDOW_SIZE", format!("{}x{}", size[0], size[1]));
        // With no bus, no file dialog opens on the desktop of whoever runs the tests.
        window.env("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}", folder.path().join(".no-bus").display()));
        window.env("GATHERLIGHT_WINDOW_STATE", folder.path().join(".state"));
        let window = Self { window: Owned(window.spawn().unwrap()), _server: server, display, folder };
        window.wait("the first frames", |state| state["frame"].as_u64() > Some(2));
        // With no window manager, nothing else gives it the keyboard.
        window.xdotool(&["search", "--name", "gatherlight", "windowmove", "0", "0", "windowfocus", "--sync"]);
        window
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn process_id(&self) -> u32 {
        self.window.0.id()
    }

    /// The state of the latest frame.
    pub fn state(&self) -> Value {
        fs::read(self.path(".state")).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default()
    }

    /// The first state that is `ready`.
    #[track_caller]
    pub fn wait(&self, what: &str, ready: impl Fn(&Value) -> bool) -> Value {
        let began = Instant::now();
        loop {
            let state = self.state();
            if ready(&state) {
                return state;
            }
            let said = fs::read_to_string(self.path(".stderr")).unwrap_or_default();
            let hopeless = began.elapsed() > PATIENCE || said.contains("panicked") || said.starts_with("error");
            assert!(!hopeless, "waited in vain for {what}\n{said}\n{state}");
            sleep(Duration::from_millis(10));
        }
    }

    /// The state once nothing moves any more.
    #[track_caller]
    pub fn rest(&self) -> Value {
        self.wait("the window to come to rest", |state| state["idle"] == true)
    }

    /// How the window's process ends, if it does.
    pub fn exit(&mut self) -> Option<ExitStatus> {
        self.window.ends_within(PATIENCE)
    }

    pub fn xdotool(&self, args: &[&str]) {
        let status = Command::new("xdotool").args(args).env("DISPLAY", &self.display).status();
        assert!(status.expect("the window tests need xdotool").success(), "xdotool {args:?} failed");
    }

    /// Sends input that lets go of `releases` keys or buttons, and waits until the window has acted on it.
    #[track_caller]
    fn send(&self, args: &[&str], releases: usize) -> Value {
        let before = self.state()["releases"].as_u64().unwrap();
        self.xdotool(args);
        let heard =
            self.wait("the input to arrive", |state| state["releases"].as_u64() >= Some(before + releases as u64));
        // A quick window may have drawn that frame and gone to sleep before the first look.
        self.wait("the next frame", |state| {
            (state["frame"].as_u64() > heard["frame"].as_u64() || state["idle"] == true) && state["loading"] == false
        })
    }

    /// Presses keys, such as `space` or `ctrl+s`, in quick succession.
    #[track_caller]
    pub fn keys(&self, keys: &[&str]) -> Value {
        self.send(&[&["key"], keys].concat(), keys.len())
    }

    /// Replaces the text of the field that has the keyboard, and presses Enter.
    #[track_caller]
    pub fn enter(&self, text: &str) -> Value {
        self.keys(&["ctrl+a"]);
        self.send(&["type", "--", text], text.len());
        self.keys(&["Return"])
    }

    #[track_caller]
    pub fn point_at(&self, [x, y]: [f64; 2]) {
        let [x, y] = [x.round(), y.round()];
        self.xdotool(&["mousemove", &x.to_string(), &y.to_string()]);
        let near = |value: &Value, wanted: f64| value.as_f64().is_some_and(|value| (value - wanted).abs() < 1.0);
        self.wait("the pointer to arrive", |state| near(&state["pointer"][0], x) && near(&state["pointer"][1], y));
    }

    #[track_caller]
    pub fn click_at(&self, pixel: [f64; 2]) -> Value {
        self.point_at(pixel);
        self.send(&["click", "1"], 1)
    }

    #[track_caller]
    pub fn click(&self, widget: &str) -> Value {
        self.click_at(self.within(widget, [0.5, 0.5]))
    }

    /// Picks `option` from the drop-down list `list`.
    #[track_caller]
    pub fn choose(&self, list: &str, option: &str) -> Value {
        self.click(list);
        self.click(&format!("{list}: {option}"))
    }

    #[track_caller]
    pub fn drag(&self, from: [f64; 2], to: [f64; 2]) -> Value {
        self.point_at(from);
        self.xdotool(&["mousedown", "1"]);
        self.wait("the button to go down", |state| state["pressed"] == true);
        self.point_at([f64::midpoint(from[0], to[0]), f64::midpoint(from[1], to[1])]);
        self.point_at(to);
        self.send(&["mouseup", "1"], 1)
    }

    /// The pixel at these shares of a widget's width and height, once the widget has settled in its place.
    #[track_caller]
    pub fn within(&self, widget: &str, shares: [f64; 2]) -> [f64; 2] {
        let mut seen = self.wait(widget, |state| state["widgets"][widget].is_array());
        loop {
            let next = self.wait(widget, |state| {
                state["widgets"][widget].is_array() && (state["idle"] == true || state["frame"] != seen["frame"])
            });
            if next["widgets"][widget] == seen["widgets"][widget] {
                let edge = |index: usize| next["widgets"][widget][index].as_f64().unwrap();
                return [0, 1].map(|axis| edge(axis) + (edge(axis + 2) - edge(axis)) * shares[axis]);
            }
            seen = next;
        }
    }

    /// Where a robot of the first pane is drawn, once the camera is at rest.
    #[track_caller]
    pub fn robot(&self, robot: usize) -> [f64; 2] {
        serde_json::from_value(self.rest()["panes"][0]["pixels"][robot].clone()).unwrap()
    }

    /// The screen's pixels as RGB, row by row.
    pub fn pixels(&self) -> Vec<u8> {
        let mut import = Command::new("import");
        import.args(["-window", "root", "-depth", "8", "rgb:-"]).env("DISPLAY", &self.display);
        import.output().expect("the window tests need ImageMagick").stdout
    }
}

/// The summary of the first pane's run at the playhead, as `run --json` would give it.
pub fn summary(state: &Value) -> &Value {
    &state["panes"][0]["summary"]
}

/// What `gatherlight` prints for `args` in `folder`, as JSON.
pub fn headless(folder: &Path, args: &[&str]) -> Value {
    let output = Command::new(env!("CARGO_BIN_EXE_gatherlight")).args(args).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}
