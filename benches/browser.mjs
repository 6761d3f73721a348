// The site's download, its first frame, its frame rate and its longest pause, in Chromium with software WebGL.
// `scripts/web --bench` builds the site and runs this.

import { setTimeout as sleep } from "node:timers/promises";

import { Site } from "../tests/browser/driver.mjs";

const SECONDS = 8;

function report(what, value, unit, most) {
  const goal = most === undefined ? "" : `  (at most ${most}: ${value <= most ? "met" : "MISSED"})`;
  console.log(`${what.padEnd(44)}${value.toFixed(1).padStart(8)} ${unit}${goal}`);
}

/** Reports the frames a second, and the longest time for which the page's own thread did not answer. */
async function watch(tab, what) {
  await tab.page.evaluate(() => (globalThis.longestTask = 0));
  const first = await tab.state();
  await sleep(1000 * SECONDS);
  const last = await tab.state();
  report(`${what}: frame rate`, (last.frame - first.frame) / (last.seconds - first.seconds), "a second");
  report(`${what}: longest pause`, await tab.page.evaluate(() => globalThis.longestTask), "ms", 200);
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
  report("download", site.bytesServed / 1e6, "MB", 8);
  const firstFrame = await tab.page.evaluate(() => performance.getEntriesByName("first frame")[0].startTime);
  report("first frame", firstFrame / 1000, "s", 5);
  await watch(tab, "playing at 1280x720");
  await tab.open("scenario=async-10&at=0");
  await tab.click("Find a bad schedule");
  await watch(tab, "searching");
  await tab.close();
} finally {
  await site.stop();
}
