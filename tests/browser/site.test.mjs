// What users do with the site. `scripts/web --test` builds it and runs these.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";

import { Site, holding, native, summary } from "./driver.mjs";

const SMALL = { viewport: { width: 320, height: 200 } };
const TWO_ROBOTS = "robots = [{ x = -5, y = 0 }, { x = 5, y = 2 }]\n";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

let site;
before(async () => (site = await Site.start()));
after(() => site.stop());

/** A test in a tab of its own, which also fails if anything is written to the console. */
function inTab(name, options, body) {
  test(name, async () => {
    const tab = await site.tab(options);
    try {
      await body(tab);
    } finally {
      await tab.close();
    }
  });
}

inTab("the stage shows the robots on their floor, and follows the window's size", {}, async (tab) => {
  await tab.open("scenario=full-light&at=0");
  for (const viewport of [tab.page.viewportSize(), { width: 900, height: 560 }]) {
    await tab.page.setViewportSize(viewport);
    await tab.wait("the new size", (state) => state.widgets.stage[2] === viewport.width - 304);
    const state = await tab.rest();
    const pixel = await tab.pixels();
    const [left, top, right, bottom] = state.widgets.stage;
    // The floor is a dark blue: not the black of a refused copy, nor the grey of sRGB encoded twice.
    const [red, , blue] = pixel(left + 0.1 * (right - left), (top + bottom) / 2);
    assert(red < 45 && blue > red + 5 && blue < 80, `the floor has red ${red} and blue ${blue}`);
    for (const [x, y] of state.panes[0].pixels) {
      assert(Math.max(...[-3, 0, 3].flatMap((down) => pixel(x, y + down))) > 150, `no robot at ${x}, ${y}`);
    }
  }
});

test("a dense screen gets all its pixels", async (context) => {
  // A density that is only emulated for one tab does not reach the canvas.
  const dense = await Site.start("--force-device-scale-factor=2");
  context.after(() => dense.stop());
  const tab = await dense.tab({ viewport: { width: 800, height: 500 }, deviceScaleFactor: 2 });
  await tab.open("scenario=full-light&at=0");
  assert.deepEqual(await tab.page.evaluate(() => [gatherlight.width, gatherlight.height]), [1600, 1000]);
  const robot = (await tab.rest()).panes[0].pixels[5];
  assert.equal((await tab.click(robot)).selected, 5);
  await tab.close();
});

inTab("a level is won by clicks, and its stars survive a reload", {}, async (tab) => {
  await tab.open("level=swap");
  for (const robot of [0, 1]) await tab.click((await tab.rest()).panes[0].pixels[robot]);
  await tab.click("Play round");
  await tab.place("Next level");
  await tab.page.reload();
  await tab.shown();
  await tab.click("Levels");
  const [left, top, right, bottom] = await tab.place("level: swap");
  await tab.rest();
  const pixel = await tab.pixels();
  let gold = 0;
  for (let x = left; x < right; x++) {
    for (let y = top; y < bottom; y++) gold += String(pixel(x, y)) === "255,209,115";
  }
  assert(gold > 20, `${gold} pixels of the level's card are a star's`);
  assert.match(await tab.page.evaluate(() => localStorage["gatherlight/progress.toml"]), /swap\]\nstars = 3/);
});

inTab("a copied link opens the same rule and moment in a new page", {}, async (tab) => {
  await tab.open("scenario=spoiler&at=0");
  await tab.drop({
    "pair.toml": `title = "<img src=x>"\nalgorithm = "rules/mine.rhai"\ncount = 5\n`,
    "mine.rhai": read("assets/scripts/own-line-rule.rhai"),
  });
  await tab.wait("the dropped scenario", (state) => state.title === "<img src=x>" && !state.loading);
  await tab.press("Space");
  await tab.press("r");
  await tab.press("ArrowRight");
  const copied = await tab.rest();
  assert.equal(copied.time, 1);
  await tab.menu("Copy link without panels");
  const link = await tab.page.evaluate(() => navigator.clipboard.readText());
  assert(link.startsWith(`${site.address}#v=1&`), link);

  const other = await site.tab(SMALL);
  const opened = await other.open(link.split("#")[1]);
  assert.deepEqual([opened.time, opened.playing, summary(opened)], [1, false, summary(copied)]);
  assert.deepEqual(opened.widgets.stage.map(Math.round), [0, 0, 320, 200]);
  assert.equal(await other.page.title(), "<img src=x> · gatherlight");
  await other.close();
});

inTab("a bad link gets a message, and a link's script stays in the sandbox", SMALL, async (tab) => {
  const sample = read("tests/data/formats/link-1.txt").trim();
  assert.match((await tab.open(sample.slice(0, -9))).problem, /damaged, or was cut short/);
  assert.match((await tab.open("v=9&data=A")).problem, /version 9/);
  assert.equal((await tab.open(sample)).title, "Halfway <b>&</b> “back”");
  const about = read("assets/scripts/own-line-rule.rhai").match(/fn about\(\)[^]*?\n}\n/)[0];
  const bodies = ["loop {}", "compute(seen)", "let a = []; loop { a = [a]; }", 'import "page" as page;'];
  for (const [index, body] of bodies.entries()) {
    const script = `${about}fn compute(seen) { ${body} }`;
    const state = await tab.open(
      `at=end&${holding(`title = "${index}"\nalgorithm = "a.rhai"\nalgorithm_text = '''${script}'''\n${TWO_ROBOTS}`)}`,
    );
    if (state.title === String(index)) {
      await tab.wait(`the end of ${body}`, (state) => /a\.rhai/.test(state.problem));
    } else {
      assert.match(state.problem, /a\.rhai/);
    }
  }
});

inTab("the page stays live during a search, and plays the bad schedule that it finds", {}, async (tab) => {
  // So many robots have more schedules than can be searched, so this search lasts until it is stopped.
  await tab.open(`at=0&${holding("count = 12\nstart = 'line'\nscheduler = 'async'\nalgorithm = 'async-10'")}`);
  await tab.click("Find a bad schedule");
  await tab.place("Stop searching");
  assert.equal((await tab.press("ArrowRight")).widgets["Stop searching"]?.length, 4);
  await tab.wait("the step", (state) => state.time === 1);
  await tab.click("Stop searching");

  await tab.open(`at=0&${holding(`algorithm = "to-half"\nscheduler = "ssync"\n${TWO_ROBOTS}`)}`);
  await tab.click("Find a bad schedule");
  await tab.wait("the bad schedule", (state) => summary(state).scheduler === "script");
});

inTab("a scenario, a figure, a still and a GIF are downloads, and an MP4 is refused", {}, async (tab) => {
  await tab.open(`at=0&${holding(`${TWO_ROBOTS}[video]\nsize = "320x180"\nseconds = 1\nfps = 5`)}`);
  await tab.menu("Save as…");
  const scenario = await tab.save("mine.json");
  assert.deepEqual([scenario.name, JSON.parse(scenario.bytes).robots.length], ["mine.json", 2]);
  await tab.menu("Save a figure…");
  assert.match(String((await tab.save("run.svg")).bytes), /<svg/);
  for (const [name, frames] of [["run.png", 1], ["run.gif", 5]]) {
    await tab.click("Record");
    const { bytes } = await tab.save(name);
    const lines = String(execFileSync("identify", ["-format", "%Wx%H %k\n", "-"], { input: bytes })).trim().split("\n");
    assert.equal(lines.length, frames);
    assert.match(lines[0], /^320x180 \d\d+$/);
    assert.doesNotMatch((await tab.settle()).notice ?? "", /flat style/);
  }
  await tab.click("Record");
  await tab.paste("run.mp4");
  await tab.press("Enter");
  await tab.wait("the refusal", (state) => /browser/.test(state.problem));
});

inTab("a file is picked, and one that needs another says which", {}, async (tab) => {
  await tab.open("scenario=spoiler&at=0");
  const [chooser] = await Promise.all([tab.page.waitForEvent("filechooser"), tab.menu("Open…")]);
  await chooser.setFiles({ name: "points", mimeType: "text/plain", buffer: Buffer.from("x;y\n0;0\n4,5;0\n0;3\n") });
  await tab.wait("the table", (state) => state.panes[0].count === 3 && state.title === "Untitled");
  await tab.drop({ "alone.toml": "algorithm = 'absent.rhai'" });
  await tab.wait("the refusal", (state) => /absent\.rhai.*pick or drop/.test(state.problem));
});

inTab("it works by touch on a narrow tablet", { viewport: { width: 600, height: 800 }, hasTouch: true }, async (tab) => {
  await tab.open("scenario=full-light&at=0");
  const robot = (await tab.rest()).panes[0].pixels[5];
  assert.equal((await tab.click(robot, { finger: true })).selected, 5);
  assert.equal((await tab.click("Edit", { finger: true })).mode, "Edit");
});

inTab("every scenario of the gallery ends as it does on this machine", SMALL, async (tab) => {
  const gallery = native("list", "scenarios");
  assert(gallery.length > 60);
  for (const { name, title } of gallery) {
    await tab.open(`scenario=${name}&at=end&bare`);
    const isOver = (state) => state.title === title && !state.loading && state.panes.every((pane) => pane.over);
    const { panes } = await tab.wait(name, isOver);
    for (const { summary } of panes) {
      const compared = ["algorithm", "variant", "scheduler"].filter((key) =>
        panes.some((pane) => pane.summary[key] !== summary[key]),
      );
      const expected = native("run", name, ...compared.map((key) => `--${key}=${summary[key]}`));
      // Beside a longer run a livelock plays on, past the round at which `run` stops.
      if (compared.length > 0 && expected.verdict === "livelock" && summary.rounds > expected.rounds) {
        assert.equal(summary.verdict, "livelock", name);
        continue;
      }
      // The window publishes only its first robots.
      assert.deepEqual(summary, { ...expected, robots: expected.robots.slice(0, 64) }, name);
    }
  }
});

inTab("without WebGL2 the page says so", SMALL, async (tab) => {
  await tab.page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await tab.page.goto(site.address);
  assert.match(await tab.page.locator("#status").textContent(), /needs WebGL2/);
});
