// Opens pages from disk in headless Chromium, and keeps what they complain of and ask for.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";

const executablePath = ["chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => (Deno.env.get("PATH") ?? "").split(delimiter).map((folder) => join(folder, name))).find(
    existsSync,
  );
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export const hasChromium = Boolean(executablePath);

/** Runs `body(visit)`. `visit(file, use, options)` opens a page, and fails on any error, dialog or foreign request. */
export async function withBrowser(body) {
  const { chromium } = await import("playwright-core");
  const browser = await chromium.launch({ executablePath, args: QUIET });
  async function visit(file, use, { hash = "", origin, ...options } = {}) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options }),
      faults = [],
      requests = [];
    page.setDefaultTimeout(20_000);
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("dialog", (dialog) => faults.push("a dialog opened") && dialog.dismiss());
    page.on("request", (request) => request.url().startsWith("data:") || requests.push(request.url()));
    try {
      await page.goto(pathToFileURL(file).href + hash);
      await use(page, requests);
    } finally {
      await page.close();
      assert.deepEqual(faults, []);
    }
    assert.deepEqual(
      requests.filter((url) => !url.startsWith("file:") && !(origin && url.startsWith(`${origin}/`))),
      [],
    );
  }
  try {
    return await body(visit);
  } finally {
    await browser.close();
  }
}

/** Waits until what was asked for has been drawn. */
export const settled = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
