//! Finds out, before Bevy would panic over it, whether a window can be opened.

use std::ffi::{c_char, c_int, c_void};

use libloading::Library;

use crate::{Error, Result};

const USES_X11: bool = cfg!(all(unix, not(target_os = "macos")));
const XLIB: &str = "libX11.so.6";
/// What the window loads as it opens, with the Debian package of each.
const LIBRARIES: [(&str, &str); 5] = [
    (XLIB, "libx11-6"),
    ("libX11-xcb.so.1", "libx11-xcb1"),
    ("libXcursor.so.1", "libxcursor1"),
    ("libXi.so.6", "libxi6"),
    ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
];

/// Whether there is a screen to open a window on.
pub(crate) fn has_display() -> bool {
    !USES_X11 || std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty())
}

/// What Linux lacks for a window, if anything. Other systems name their libraries otherwise, or always have them.
pub(super) fn check() -> Result<()> {
    if !cfg!(target_os = "linux") {
        return Ok(());
    }
    check_libraries(&LIBRARIES)?;
    if display_answers() == Some(false) {
        let name = std::env::var("DISPLAY").unwrap_or_default();
        return Err(Error::new(format!("the display `{name}` cannot be opened")).of_kind(crate::ErrorKind::Requirement).fix(
            "set DISPLAY to a running X server (under Wayland, XWayland), or use `run` or `record`, which need none",
        ));
    }
    Ok(())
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

fn display_answers() -> Option<bool> {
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
