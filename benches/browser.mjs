// The site's download, its first frame, its frame rate and its longest pause, in Chromium with software WebGL.
// `scripts/web --bench` builds the site and runs this.

import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";

import { Site, holding } from "../tests/browser/driver.mjs";

const SECONDS = 5;

function report(what, value, unit, most) {
  const goal = most === undefined ? "" : `  (at most ${most}: ${value <= most ? "met" : "MISSED"})`;
  console.log(`${what.padEnd(48)}${value.toFixed(2).padStart(8)} ${unit}${goal}`);
}

/** Reports the longest time for which the page's own thread did not answer, from the start of `act`. */
async function pause(tab, what, act) {
  await tab.page.evaluate(() => (globalThis.longestTask = 0));
  await act();
  report(`${what}: longest pause`, await tab.page.evaluate(() => globalThis.longestTask), "ms", 200);
}

/** The same, and the frames a second for a while after `act`. */
function watch(tab, what, act) {
  return pause(tab, what, async () => {
    await act();
    const first = await tab.state();
    await sleep(1000 * SECONDS);
    const last = await tab.state();
    report(`${what}: frame rate`, (last.frame - first.frame) / (last.seconds - first.seconds), "a second");
  });
}

const site = await Site.start();
try {
  const tab = await site.tab({ viewport: { width: 1280, height: 720 } });
  await tab.page.addInitScript(() => {
    // Browsers report only the tasks that take more than 50 ms.
    const note = (task) => (globalThis.longestTask = Math.max(globalThis.longestTask ?? 0, task.duration));
    new PerformanceObserver((tasks) => tasks.getEntries().forEach(note)).observe({ type: "longtask" });
  });
  await tab.open("scenario=full-light");
  const megabytes = (size) => site.served.reduce((sum, bytes) => sum + size(bytes), 0) / 1e6;
  report("download with gzip", megabytes((bytes) => Math.min(bytes.length, gzipSync(bytes).length)), "MB", 8);
  report("download from a host that compresses nothing", megabytes((bytes) => bytes.length), "MB");
  const firstFrame = await tab.page.evaluate(() => performance.getEntriesByName("first frame")[0].startTime);
  report("first frame", firstFrame / 1000, "s", 5);

  const long = "algorithm = 'gravity'\nscheduler = 'ssync'\nmax_rounds = 100000\n";
  await watch(tab, "playing 50 robots", () => tab.open(holding(`${long}count = 50`)));
  await pause(tab, "a figure of that run", async () => {
    await tab.menu("Save a figure…");
    await tab.save("run.pdf");
  });
  await watch(tab, "playing 2,000 robots", () => tab.open(holding(`${long}count = 2000`)));
  await watch(tab, "playing a script", () => tab.open("scenario=circle"));
  await watch(tab, "comparing four schedulers", () => tab.open("scenario=four-schedulers"));
  await pause(tab, "the gallery", async () => {
    await tab.click("Gallery");
    await tab.press("Escape");
  });
  await tab.open("scenario=async-10&at=0");
  await watch(tab, "searching", () => tab.click("Find a bad schedule"));
  await tab.open(`at=0&${holding("[video]\nseconds = 1")}`);
  await pause(tab, "recording a GIF", async () => {
    await tab.click("Record");
    await tab.save("run.gif");
  });
  await pause(tab, "opening a level", () => tab.open("level=swap"));
  await tab.close();
} finally {
  await site.stop();
}
