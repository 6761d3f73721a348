//! Finds out, before Bevy would panic over it, whether this machine can draw in 3-D.

use std::sync::Once;

use bevy::tasks::block_on;

use crate::{Error, Result};

/// A WebGL2 context apart from the window's. There is only one, since a page that makes many loses its oldest.
#[cfg(target_family = "wasm")]
pub(crate) fn find_adapter() -> Result<wgpu::Adapter> {
    use wgpu::rwh::{DisplayHandle, HandleError, HasDisplayHandle};

    /// wgpu makes no surface for a canvas unless it is given a display.
    #[derive(Debug)]
    struct Page;
    impl HasDisplayHandle for Page {
        fn display_handle(&self) -> std::result::Result<DisplayHandle<'_>, HandleError> {
            Ok(DisplayHandle::web())
        }
    }

    fn on_a_new_canvas() -> Option<wgpu::Adapter> {
        let canvas = web_sys::window()?.document()?.create_element("canvas").ok()?;
        let mut descriptor = wgpu::InstanceDescriptor::new_with_display_handle(Box::new(Page));
        // A page cannot wait for a fence, and reading a frame back waits by itself.
        descriptor.backend_options.gl.fence_behavior = wgpu::GlFenceBehavior::AutoFinish;
        let instance = wgpu::Instance::new(descriptor);
        let surface = wgpu::SurfaceTarget::Canvas(wasm_bindgen::JsCast::unchecked_into(canvas));
        let surface = instance.create_surface(surface).ok()?;
        let options = wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        block_on(instance.request_adapter(&options)).ok()
    }
    thread_local!(static ADAPTER: Option<wgpu::Adapter> = on_a_new_canvas());
    let refused = || Error::new("the browser gives no second WebGL2 context").of_kind(crate::ErrorKind::Requirement);
    ADAPTER.with(Clone::clone).ok_or_else(refused)
}

#[cfg(not(target_family = "wasm"))]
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

/// A device of its own, for drawing without a window.
pub(crate) fn open_device() -> Result<(wgpu::Device, wgpu::Queue)> {
    let adapter = find_adapter()?;
    let descriptor = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
    block_on(adapter.request_device(&descriptor)).map_err(|error| {
        Error::new(format!("the graphics adapter {} cannot be used: {error}", adapter.get_info().name))
            .of_kind(crate::ErrorKind::Requirement)
            .fix("update its driver, or use `record --style flat`")
    })
}
