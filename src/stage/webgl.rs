//! The WebGL2 context in which a page records, apart from the window's.
//!
//! There is only one, since a page that makes many loses its oldest.

use std::cell::RefCell;

use bevy::tasks::block_on;
use wasm_bindgen::JsCast;
use web_sys::{HtmlCanvasElement, WebGl2RenderingContext as Gl, WebGlSync};
use wgpu::rwh::{DisplayHandle, HandleError, HasDisplayHandle};

use super::Painter;
use super::adapter::painter_on;
use crate::{Error, ErrorKind, Result};

thread_local! {
    static CONTEXT: Option<(Painter, Gl)> = on_a_new_canvas();
    static LATEST: RefCell<(Fence, Option<WebGlSync>)> = const { RefCell::new((Fence(0), None)) };
}

/// wgpu makes no surface for a canvas unless it is given a display.
#[derive(Debug)]
struct Page;

impl HasDisplayHandle for Page {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        Ok(DisplayHandle::web())
    }
}

fn on_a_new_canvas() -> Option<(Painter, Gl)> {
    let canvas: HtmlCanvasElement = web_sys::window()?.document()?.create_element("canvas").ok()?.unchecked_into();
    let mut descriptor = wgpu::InstanceDescriptor::new_with_display_handle(Box::new(Page));
    // A page cannot wait for wgpu's fences, and reading a frame back waits by itself.
    descriptor.backend_options.gl.fence_behavior = wgpu::GlFenceBehavior::AutoFinish;
    let instance = wgpu::Instance::new(descriptor);
    let surface = instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas.clone())).ok()?;
    let options = wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
    let adapter = block_on(instance.request_adapter(&options)).ok()?;
    Some((painter_on(&adapter).ok()?, canvas.get_context("webgl2").ok()??.unchecked_into()))
}

/// Only the first call takes time.
pub(super) fn painter() -> Result<Painter> {
    let refused = || Error::new("the browser gives no second WebGL2 context").of_kind(ErrorKind::Requirement);
    CONTEXT.with(Clone::clone).map(|(painter, _)| painter).ok_or_else(refused)
}

/// Tells when the work that was submitted before it is done, so that reading a frame back need not hold the page.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Fence(u64);

impl Fence {
    pub(crate) fn new() -> Self {
        LATEST.with_borrow_mut(|(latest, sync)| {
            if let Some((_, gl)) = CONTEXT.with(Clone::clone) {
                gl.delete_sync(sync.as_ref());
                *sync = gl.fence_sync(Gl::SYNC_GPU_COMMANDS_COMPLETE, 0);
                gl.flush();
            }
            latest.0 += 1;
            *latest
        })
    }

    /// The answer changes only between the page's tasks. Only the latest fence is kept, so any other counts as passed.
    pub(crate) fn is_pending(self) -> bool {
        LATEST.with_borrow(|(latest, sync)| {
            let Some(((_, gl), sync)) = CONTEXT.with(Clone::clone).zip(sync.as_ref()) else { return false };
            *latest == self && gl.get_sync_parameter(sync, Gl::SYNC_STATUS) == Gl::UNSIGNALED
        })
    }
}
