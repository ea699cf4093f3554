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

/** Only a test that fails waits this long, so it can be ample for a loaded machine. */
const PATIENCE_MS = 90_000;

export const hasChromium = Boolean(executablePath);

/** Runs `body(visit)`. `visit(file, use, options)` opens a page, and fails on any error, dialog or foreign request. */
export async function withBrowser(body) {
  const { chromium } = await import("playwright-core");
  const browser = await chromium.launch({ executablePath, args: QUIET });
  async function visit(file, use, { hash = "", origin, ...options } = {}) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options }),
      faults = [],
      requests = [];
    page.setDefaultTimeout(PATIENCE_MS);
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

/** Repeats `check` until it throws no more, and returns its result. A page draws some time after it is asked to. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MS;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }
}
