// The built site in headless Chromium, served from loopback and driven by real clicks and keys.
//
// Every wait is for the state that the window publishes, never for a fixed time.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { extname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { deflateSync } from "node:zlib";

// Unlike `import`, this looks in NODE_PATH.
const { chromium } = createRequire(import.meta.url)("playwright-core");

const SITE = new URL("../../target/web/", import.meta.url);
const FOLDER = "/some/course/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const PATIENCE = 300_000;
const FLAGS = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-first-run",
];
/** What Chromium itself says of software rendering, and of reading a video's frames back. */
const DRIVER_NOISE = /GPU stall due to ReadPixels|performance warning: READ-usage buffer|too many errors, no more/;

/** A browser, and a server that knows nothing but files. */
export class Site {
  /** The bytes of each file that it has sent. */
  served = [];

  /** `flags` are further ones for Chromium. */
  static async start(...flags) {
    const site = new Site();
    site.server = createServer((request, response) => site.serve(request, response)).listen(0, "127.0.0.1");
    await once(site.server, "listening");
    site.address = `http://127.0.0.1:${site.server.address().port}${FOLDER}`;
    const executablePath = process.env.CHROMIUM ?? "/usr/bin/chromium";
    site.browser = await chromium.launch({ executablePath, args: [...FLAGS, ...flags] });
    return site;
  }

  async serve(request, response) {
    const path = new URL(request.url, this.address).pathname;
    const name = path.slice(FOLDER.length) || "index.html";
    const isOurs = path.startsWith(FOLDER) && !name.includes("/");
    const bytes = isOurs && (await readFile(new URL(`./${name}`, SITE)).catch(() => undefined));
    if (!bytes) return response.writeHead(404).end();
    this.served.push(bytes);
    response.writeHead(200, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" }).end(bytes);
  }

  /** A tab of a user who has not been here before. `options` are those of a Playwright context. */
  async tab(options = {}) {
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await this.browser.newContext({ viewport: { width: 1024, height: 640 }, permissions, ...options });
    context.setDefaultTimeout(PATIENCE);
    await context.addInitScript(() => (globalThis.gatherlightProbe = (state) => (globalThis.latestState = state)));
    return new Tab(await context.newPage(), this.address);
  }

  async stop() {
    await this.browser.close();
    this.server.close();
  }
}

class Tab {
  /** All that was written to the console, thrown, or asked of another place than the site. */
  complaints = [];

  constructor(page, address) {
    this.page = page;
    this.address = address;
    page.on("console", (message) => DRIVER_NOISE.test(message.text()) || this.complaints.push(message.text()));
    page.on("pageerror", (error) => this.complaints.push(String(error)));
    page.on("request", (request) => {
      if (!request.url().startsWith(address) && !request.url().startsWith("blob:")) this.complaints.push(request.url());
    });
  }

  /** Loads the page, or only changes its fragment if it is loaded. Returns once the window shows what that names. */
  async open(fragment = "") {
    await this.page.goto(`${this.address}${fragment && "#"}${fragment}`);
    return this.shown();
  }

  async shown() {
    while (await this.page.locator("#cover").isVisible()) {
      assert.deepEqual(this.complaints, []);
      await sleep(50);
    }
    return this.settle();
  }

  async close() {
    await this.page.context().close();
    assert.deepEqual(this.complaints, []);
  }

  /** The state of the latest frame. */
  async state() {
    return JSON.parse(await this.page.evaluate(() => globalThis.latestState ?? "{}"));
  }

  /** The first state that is `ready`. */
  async wait(what, ready) {
    const began = Date.now();
    for (;;) {
      const state = await this.state();
      if (state.frame && ready(state)) return state;
      const isHopeless = Date.now() - began > PATIENCE || this.complaints.length > 0;
      assert(!isHopeless, `waited in vain for ${what}\n${this.complaints.join("\n")}\n${JSON.stringify(state)}`);
      await sleep(30);
    }
  }

  /** The state once the window has acted on all that it was given. */
  async settle() {
    await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    const { frame } = await this.state();
    return this.wait("loading", (state) => (state.idle || state.frame > frame + 1) && !state.loading && !state.seeking);
  }

  /** The state once nothing moves any more. */
  rest() {
    return this.wait("the window to come to rest", (state) => state.idle);
  }

  /** Does `act`, which lets go of a key or a button, and waits until the window has acted on it. */
  async send(act) {
    const before = await this.state();
    await act();
    await this.wait("the input to arrive", (state) => state.releases > before.releases);
    return this.settle();
  }

  press(key) {
    return this.send(() => this.page.keyboard.press(key));
  }

  /** Replaces the text of the field that has the keyboard, by pasting. */
  async paste(text) {
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.press("Control+a");
    return this.press("Control+v");
  }

  /** The place of a widget in pixels, once it has settled there. */
  async place(widget) {
    let seen = await this.wait(widget, (state) => state.widgets[widget]);
    for (;;) {
      const next = await this.wait(widget, (state) => state.widgets[widget] && (state.idle || state.frame > seen.frame));
      if (String(next.widgets[widget]) === String(seen.widgets[widget])) return next.widgets[widget];
      seen = next;
    }
  }

  /** Clicks a widget, or a pixel. With `finger` it is a tap. */
  async click(target, { finger = false } = {}) {
    const [left, top, right = left, bottom = top] = Array.isArray(target) ? target : await this.place(target);
    const density = await this.page.evaluate(() => devicePixelRatio);
    const [x, y] = [(left + right) / 2 / density, (top + bottom) / 2 / density];
    return this.send(() => (finger ? this.page.touchscreen.tap(x, y) : this.page.mouse.click(x, y)));
  }

  async menu(item) {
    await this.click("File");
    return this.click(item);
  }

  /** Drops files on the page, each given as its name and its text. */
  async drop(files) {
    await this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
      document.querySelector("canvas").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, files);
  }

  /** Enters a file's name in the open dialog. Returns the name and the bytes of the download. */
  async save(name) {
    await this.paste(name);
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press("Enter")]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  /** A function from x and y to the red, green and blue on the screen. */
  async pixels() {
    const png = await this.page.screenshot();
    const rgb = execFileSync("convert", ["png:-", "-depth", "8", "rgb:-"], { input: png, maxBuffer: 2 ** 28 });
    const width = png.readUInt32BE(16);
    return (x, y) => [0, 1, 2].map((channel) => rgb[3 * (Math.round(y) * width + Math.round(x)) + channel]);
  }
}

/** The fragment of a link that holds this scenario. */
export const holding = (scenario) => `v=1&data=${deflateSync(scenario).toString("base64url")}`;

/** The summary of the first pane's run at the playhead, as `run --json` would give it. */
export const summary = (state) => state.panes[0].summary;

/** What the program on this machine prints as JSON. */
export function native(...words) {
  return JSON.parse(execFileSync(process.env.GATHERLIGHT_HEADLESS, [...words, "--json"], { stdio: "pipe" }));
}
