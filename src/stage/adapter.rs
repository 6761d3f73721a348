//! Finds out, before Bevy would panic over it, whether this machine can draw in 3-D.

use std::sync::Once;

use bevy::tasks::block_on;

use super::Painter;
use crate::{Error, Result};

pub(crate) fn find_adapter() -> Result<wgpu::Adapter> {
    quieten_mesa();
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let power_preference = wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
    block_on(instance.request_adapter(&wgpu::RequestAdapterOptions { power_preference, ..Default::default() })).map_err(|_| {
        Error::new("there is no graphics adapter to draw in 3-D with").of_kind(crate::ErrorKind::Requirement).fix(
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

/// A painter on a device of its own, for drawing without a window.
pub(crate) fn open_painter() -> Result<Painter> {
    #[cfg(target_family = "wasm")]
    return super::webgl::painter();
    #[cfg(not(target_family = "wasm"))]
    painter_on(&find_adapter()?)
}

pub(super) fn painter_on(adapter: &wgpu::Adapter) -> Result<Painter> {
    let descriptor = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
    let (device, queue) = block_on(adapter.request_device(&descriptor)).map_err(|error| {
        Error::new(format!("the graphics adapter {} cannot be used: {error}", adapter.get_info().name))
            .of_kind(crate::ErrorKind::Requirement)
            .fix("update its driver, or use `record --style flat`")
    })?;
    Ok(Painter::new(&device, &queue, wgpu::TextureFormat::Rgba8Unorm))
}
