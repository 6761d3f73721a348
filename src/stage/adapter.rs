//! Finds out, before Bevy would panic over it, whether this machine can draw and open a window.

use std::sync::Once;

use bevy::tasks::block_on;

use crate::{Error, Result};

pub(super) fn find_adapter() -> Result<wgpu::Adapter> {
    quieten_mesa();
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let power_preference = wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
    block_on(instance.request_adapter(&wgpu::RequestAdapterOptions { power_preference, ..Default::default() })).map_err(|_| {
        Error::new("there is no graphics adapter to draw in 3-D with").fix(
            "install a Vulkan driver; on Debian, `sudo apt install libvulkan1 mesa-vulkan-drivers` also works without a GPU. \
             `run`, `figure` and `record --style flat` need none",
        )
    })
}

/// Outside a desktop, the layer with which Mesa picks a GPU for the desktop prints errors that mean nothing.
fn quieten_mesa() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let is_unset = |name| std::env::var_os(name).is_none();
        if cfg!(target_os = "linux")
            && ["XDG_RUNTIME_DIR", "MESA_VK_DEVICE_SELECT", "DRI_PRIME"].into_iter().all(is_unset)
        {
            // SAFETY: Rust's own readers of the environment take a lock, and the drivers that do not are yet to be loaded.
            unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
        }
    });
}

/// A device of its own, for drawing without a window.
pub(crate) fn open_device() -> Result<(wgpu::Device, wgpu::Queue)> {
    let adapter = find_adapter()?;
    let descriptor = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
    block_on(adapter.request_device(&descriptor)).map_err(|error| {
        Error::new(format!("the graphics adapter {} cannot be used: {error}", adapter.get_info().name))
            .fix("update its driver, or use `record --style flat`")
    })
}

#[cfg(target_os = "linux")]
pub(super) use x11::check_display;

#[cfg(not(target_os = "linux"))]
pub(super) fn check_display() -> Result<()> {
    Ok(())
}

#[cfg(target_os = "linux")]
mod x11 {
    use std::ffi::{c_char, c_int, c_void};

    use libloading::Library;

    use crate::{Error, Result};

    const XLIB: &str = "libX11.so.6";
    /// What the window loads as it opens, with the Debian package of each.
    const LIBRARIES: [(&str, &str); 5] = [
        (XLIB, "libx11-6"),
        ("libX11-xcb.so.1", "libx11-xcb1"),
        ("libXcursor.so.1", "libxcursor1"),
        ("libXi.so.6", "libxi6"),
        ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
    ];

    pub(in crate::stage) fn check_display() -> Result<()> {
        check_libraries(&LIBRARIES)?;
        if display_answers() == Some(false) {
            let name = std::env::var("DISPLAY").unwrap_or_default();
            return Err(Error::new(format!("the display `{name}` cannot be opened"))
                .fix("set DISPLAY to a running X server (under Wayland, XWayland), or use `run` or `record`, which need none"));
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

    #[test]
    fn a_missing_library_is_named_with_its_package() {
        let message =
            check_libraries(&[("libc.so.6", "libc6"), ("libabsent.so.9", "libabsent9")]).unwrap_err().to_string();
        assert!(message.contains("needs libabsent.so.9,") && message.contains("apt install libabsent9`"), "{message}");
    }
}
