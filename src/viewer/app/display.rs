//! Finds out, before Bevy would panic over it, whether a window can be opened.

use std::ffi::{c_char, c_int, c_void};

use libloading::Library;

use crate::{Error, Result};

const CHOOSES_DISPLAY: bool = cfg!(all(unix, not(target_os = "macos")));
const XLIB: &str = "libX11.so.6";
const WAYLAND: &str = "libwayland-client.so.0";
/// What the window loads as it opens, with the Debian package of each.
const X11_LIBRARIES: [(&str, &str); 5] = [
    (XLIB, "libx11-6"),
    ("libX11-xcb.so.1", "libx11-xcb1"),
    ("libXcursor.so.1", "libxcursor1"),
    ("libXi.so.6", "libxi6"),
    ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
];
const WAYLAND_LIBRARIES: [(&str, &str); 2] = [(WAYLAND, "libwayland-client0"), ("libxkbcommon.so.0", "libxkbcommon0")];
const WAYLAND_VARIABLES: [&str; 2] = ["WAYLAND_DISPLAY", "WAYLAND_SOCKET"];

fn is_set(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|value| !value.is_empty())
}

/// Whether there is a screen to open a window on.
pub(crate) fn has_display() -> bool {
    !CHOOSES_DISPLAY || is_set("DISPLAY") || WAYLAND_VARIABLES.into_iter().any(is_set)
}

/// Chooses between X11 and Wayland, or says what Linux lacks. Other systems name their libraries otherwise.
///
/// X11 comes first, XWayland too, since only there does the window get dropped files and the clipboard.
pub(super) fn choose() -> Result<()> {
    if !cfg!(target_os = "linux") {
        return Ok(());
    }
    if !WAYLAND_VARIABLES.into_iter().any(is_set) {
        return check_x11();
    }
    if !is_set("DISPLAY") || check_x11().is_err() {
        return check_wayland();
    }
    for variable in WAYLAND_VARIABLES {
        // SAFETY: Rust's own readers of the environment take a lock, and no thread of a C library is running yet.
        unsafe { std::env::remove_var(variable) };
    }
    Ok(())
}

fn check_x11() -> Result<()> {
    check_libraries(&X11_LIBRARIES)?;
    if x11_answers() == Some(false) { Err(cannot_open("DISPLAY", "X server")) } else { Ok(()) }
}

fn check_wayland() -> Result<()> {
    check_libraries(&WAYLAND_LIBRARIES)?;
    // A socket that was handed to us can be connected to only once.
    if !is_set("WAYLAND_SOCKET") && wayland_answers() == Some(false) {
        return Err(cannot_open("WAYLAND_DISPLAY", "compositor"));
    }
    Ok(())
}

fn cannot_open(variable: &str, server: &str) -> Error {
    let name = std::env::var(variable).unwrap_or_default();
    Error::new(format!("the display `{name}` cannot be opened"))
        .of_kind(crate::ErrorKind::Requirement)
        .fix(format!("set {variable} to a running {server}, or use `run` or `record`, which need none"))
}

fn load(name: &str) -> Option<Library> {
    // SAFETY: these are system libraries that the window is about to load anyway.
    unsafe { Library::new(name) }.ok()
}

fn check_libraries(libraries: &[(&str, &str)]) -> Result<()> {
    let (names, packages): (Vec<&str>, Vec<&str>) =
        libraries.iter().copied().filter(|(name, _)| load(name).is_none()).unzip();
    if names.is_empty() {
        return Ok(());
    }
    Err(Error::new(format!("the window needs {}, which this system lacks", names.join(" and ")))
        .of_kind(crate::ErrorKind::Requirement)
        .fix(format!("on Debian, `sudo apt install {}`; `run` and `record` work without", packages.join(" "))))
}

fn wayland_answers() -> Option<bool> {
    let wayland = load(WAYLAND)?;
    // SAFETY: the signatures are libwayland's, and a null name asks for the default display.
    unsafe {
        let connect = wayland.get::<unsafe extern "C" fn(*const c_char) -> *mut c_void>(b"wl_display_connect").ok()?;
        let disconnect = wayland.get::<unsafe extern "C" fn(*mut c_void)>(b"wl_display_disconnect").ok()?;
        let display = connect(std::ptr::null());
        if !display.is_null() {
            disconnect(display);
        }
        Some(!display.is_null())
    }
}

fn x11_answers() -> Option<bool> {
    let xlib = load(XLIB)?;
    // SAFETY: the signatures are Xlib's, and a null name asks for the default display.
    let display = unsafe {
        xlib.get::<unsafe extern "C" fn() -> c_int>(b"XInitThreads").ok()?();
        xlib.get::<unsafe extern "C" fn(*const c_char) -> *mut c_void>(b"XOpenDisplay").ok()?(std::ptr::null())
    };
    // The connection stays open: a server whose last client leaves resets, and would refuse the window.
    std::mem::forget(xlib);
    Some(!display.is_null())
}

#[cfg(target_os = "linux")]
#[test]
fn a_missing_library_is_named_with_its_package() {
    let message = check_libraries(&[("libc.so.6", "libc6"), ("libabsent.so.9", "libabsent9")]).unwrap_err().to_string();
    assert!(message.contains("needs libabsent.so.9,") && message.contains("apt install libabsent9`"), "{message}");
}
