//! The functions of `assets/web/page.js`, where each is described.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = gatherlightPage)]
extern "C" {
    #[wasm_bindgen(js_name = wakeWith)]
    pub(super) fn wake_with(wake: &JsValue);

    #[wasm_bindgen(js_name = hasFragment)]
    pub(super) fn has_fragment() -> bool;

    #[wasm_bindgen(js_name = takeFragment)]
    pub(super) fn take_fragment() -> Option<String>;

    #[wasm_bindgen(js_name = copyLink)]
    pub(super) fn copy_link(fragment: &str, show_in_address_bar: bool);

    #[wasm_bindgen(js_name = pickFiles)]
    pub(super) fn pick_files(extensions: &str);

    #[wasm_bindgen(js_name = takeFile)]
    pub(super) fn take_file() -> Option<BroughtFile>;

    #[wasm_bindgen(js_name = describeDocument)]
    pub(super) fn describe_document(title: &str, would_lose_work: bool);

    pub(super) fn reveal();

    pub(super) fn fail(cause: &str);

    #[wasm_bindgen(js_name = isProbed)]
    pub(super) fn is_probed() -> bool;

    pub(super) fn publish(state: &str);
}

#[wasm_bindgen]
extern "C" {
    /// A file that the user has picked or dropped.
    pub(super) type BroughtFile;

    #[wasm_bindgen(method, getter)]
    pub(super) fn name(this: &BroughtFile) -> String;

    /// Nothing, if it is too large or cannot be read.
    #[wasm_bindgen(method, getter)]
    pub(super) fn bytes(this: &BroughtFile) -> Option<Vec<u8>>;
}
