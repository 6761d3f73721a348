// Loads the program, and does for it what only a page can. src/web/page.rs declares these functions in Rust.
"use strict";

(() => {
  const LARGEST_FILE = 32 * 2 ** 20;
  const element = (id) => document.getElementById(id);
  const canvas = element("gatherlight");
  const { build, bytes: downloadSize } = document.documentElement.dataset;

  let wake = () => {};
  let fragment = readFragment();
  let wouldLoseWork = false;
  let hasStopped = false;
  const broughtFiles = [];

  globalThis.gatherlightPage = {
    /** Takes the function that makes a sleeping window draw a frame. */
    wakeWith(callback) {
      wake = callback;
    },

    hasFragment: () => fragment !== undefined,

    /** What follows the `#`, once for each change. */
    takeFragment() {
      const taken = fragment;
      fragment = undefined;
      return taken;
    },

    async copyLink(fragment, showInAddressBar) {
      const link = `${location.href.split("#")[0]}#${fragment}`;
      if (showInAddressBar) history.replaceState(null, "", link);
      try {
        await navigator.clipboard.writeText(link);
      } catch {
        // There is no clipboard without HTTPS, and none in most frames.
        prompt("Copy this link:", link);
      }
    },

    /** Opens the browser's file dialog. What is picked comes through `takeFile`. */
    pickFiles(extensions) {
      Object.assign(element("picker"), { accept: extensions, value: "" }).click();
    },

    takeFile: () => broughtFiles.shift(),

    describeDocument(title, isPrecious) {
      if (document.title !== title) document.title = title;
      wouldLoseWork = isPrecious;
    },

    /** Takes the loading screen away. */
    reveal() {
      element("cover").hidden = !hasStopped;
      canvas.inert = hasStopped;
      // In a slide, the arrow keys stay the slide's until the frame is clicked.
      if (window === top) canvas.focus();
      performance.mark("first frame");
    },

    /** The program has ended, and cannot go on. */
    fail(cause) {
      stop("gatherlight has stopped. Reload the page to start it again.", cause);
    },

    /** Tests and benchmarks define `gatherlightProbe`, to be given the window's state after every frame. */
    isProbed: () => "gatherlightProbe" in globalThis,
    publish: (state) => globalThis.gatherlightProbe(state),
  };

  function stop(message, cause) {
    if (hasStopped) return;
    hasStopped = true;
    wouldLoseWork = false;
    if (cause) console.error(cause);
    element("status").textContent = message;
    Object.assign(element("cause"), { textContent: cause ?? "", hidden: !cause });
    element("progress").hidden = true;
    element("cover").hidden = false;
  }

  /** Some programs escape the signs of a link that they pass on. */
  function readFragment() {
    const text = location.hash.slice(1) || undefined;
    try {
      return text && decodeURIComponent(text);
    } catch {
      return text;
    }
  }

  /** Files that come together are handed over together, since one may need another. */
  async function bring(files) {
    const read = async (file) => {
      const buffer = file.size > LARGEST_FILE ? undefined : await file.arrayBuffer().catch(() => undefined);
      return { name: file.name, bytes: buffer && new Uint8Array(buffer) };
    };
    broughtFiles.push(...(await Promise.all([...files].map(read))));
    wake();
  }

  /** The window holds back every key from the browser. These are the clipboard's, the tabs' and the like. */
  function isForTheBrowser({ key, ctrlKey, metaKey }) {
    return /^F(5|6|11|12)$/.test(key) || ((ctrlKey || metaKey) && /^[cvxlrij1-9]$/i.test(key));
  }

  function listen() {
    addEventListener("hashchange", () => {
      fragment = readFragment();
      wake();
    });
    element("picker").addEventListener("change", (event) => bring(event.target.files));
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => {
      event.preventDefault();
      bring(event.dataTransfer.files);
    });
    addEventListener("keydown", (event) => isForTheBrowser(event) && (event.preventDefault = () => {}), true);
    addEventListener("beforeunload", (event) => wouldLoseWork && event.preventDefault());
    // Running out of memory or of stack is no panic, and shows only here.
    addEventListener("error", ({ error }) => {
      if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) gatherlightPage.fail(String(error));
    });
    canvas.addEventListener("webglcontextlost", () => gatherlightPage.fail("The browser took the graphics away."));
  }

  function hasWebGl2() {
    return document.createElement("canvas").getContext("webgl2") !== null;
  }

  /** The program is stored with gzip and unpacked here, so that the download is small from any host. */
  async function download() {
    const response = await fetch(`gatherlight.wasm.gz?${build}`);
    if (!response.ok) throw new Error(`The server answered ${response.status} for gatherlight.wasm.gz.`);
    const reader = response.body.getReader();
    const pieces = [];
    let received = 0;
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      pieces.push(piece.value);
      received += piece.value.length;
      element("progress").value = received / downloadSize;
    }
    const stored = new Blob(pieces);
    // Some hosts declare the file's encoding, and then the browser has unpacked it already.
    const isPacked = new Uint8Array(await stored.slice(0, 1).arrayBuffer())[0] === 0x1f;
    const program = isPacked ? stored.stream().pipeThrough(new DecompressionStream("gzip")) : stored;
    return new Response(program, { headers: { "Content-Type": "application/wasm" } });
  }

  async function start() {
    if (location.protocol === "file:") {
      return stop("A browser runs this page only from a web server. `scripts/web` starts one.");
    }
    if (!globalThis.WebAssembly || !globalThis.DecompressionStream) {
      return stop("This browser is too old for gatherlight, or has WebAssembly switched off.");
    }
    if (!hasWebGl2()) {
      return stop("gatherlight needs WebGL2. Switch on graphics acceleration in the browser, or try another browser.");
    }
    listen();
    element("status").textContent = `Loading ${(downloadSize / 1e6).toFixed(1)} MB…`;
    const [bindings, program] = await Promise.all([import(`./gatherlight.js?${build}`), download()]);
    element("status").textContent = "Starting…";
    await bindings.default({ module_or_path: program });
  }

  start().catch((error) => stop("gatherlight could not be loaded. Reload the page to try again.", String(error)));
})();
