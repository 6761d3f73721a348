//! Files in a browser, which has no disk for us. What the user brings is held in memory under its name, and what is
//! written is held there too and handed over as a download.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Cursor, ErrorKind, Read};
use std::path::Path;
use std::sync::Arc;

use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, HtmlAnchorElement, Url};

/// A file that was written is held only up to this size. Larger ones are films, which nothing reads again.
const LARGEST_HELD: usize = 16 << 20;
/// A browser needs the address of a download for a while after the click.
const DOWNLOAD_MILLISECONDS: i32 = 60_000;

thread_local! {
    static HELD: RefCell<BTreeMap<OsString, Arc<[u8]>>> = RefCell::default();
}

/// There are no folders, so a scenario finds a file that came with it whatever path it gives.
fn name(path: &Path) -> OsString {
    path.file_name().unwrap_or_default().to_owned()
}

/// From now on `path` reads as `bytes`.
pub(crate) fn hold(path: &Path, bytes: &[u8]) {
    HELD.with_borrow_mut(|held| held.insert(name(path), bytes.into()));
}

/// A held file, with what the readers use of `std::fs::File`.
pub(crate) struct OpenedFile(Cursor<Arc<[u8]>>);

pub(crate) struct Metadata(u64);

impl OpenedFile {
    pub(crate) fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let bytes = HELD.with_borrow(|held| held.get(&name(path.as_ref())).cloned());
        let missing = "a page can read only the files that you pick or drop, so bring this one too";
        bytes.map(Cursor::new).map(Self).ok_or_else(|| io::Error::new(ErrorKind::NotFound, missing))
    }

    pub(crate) fn metadata(&self) -> io::Result<Metadata> {
        Ok(Metadata(self.0.get_ref().len() as u64))
    }
}

impl Metadata {
    pub(crate) fn len(&self) -> u64 {
        self.0
    }
}

impl Read for OpenedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

pub(super) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    download(&name(path).to_string_lossy(), bytes).map_err(|_| io::Error::other("the browser refused the download"))?;
    if bytes.len() <= LARGEST_HELD {
        hold(path, bytes);
    }
    Ok(())
}

fn download(name: &str, bytes: &[u8]) -> Result<(), JsValue> {
    let window = web_sys::window().ok_or(JsValue::NULL)?;
    let blob = Blob::new_with_u8_array_sequence(&js_sys::Array::of1(&js_sys::Uint8Array::from(bytes)))?;
    let address = Url::create_object_url_with_blob(&blob)?;
    let anchor: HtmlAnchorElement = window.document().ok_or(JsValue::NULL)?.create_element("a")?.dyn_into()?;
    anchor.set_href(&address);
    anchor.set_download(name);
    anchor.click();
    let release = wasm_bindgen::closure::Closure::once_into_js(move || Url::revoke_object_url(&address));
    window.set_timeout_with_callback_and_timeout_and_arguments_0(release.unchecked_ref(), DOWNLOAD_MILLISECONDS)?;
    Ok(())
}
