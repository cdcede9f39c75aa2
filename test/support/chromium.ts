import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

function findChromium() {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const found = (process.env.BITLOOM_CHROMIUM ? [process.env.BITLOOM_CHROMIUM] : onPath).find(existsSync);
  if (!found) throw new Error("Chromium was not found. Install it, or set BITLOOM_CHROMIUM to its program.");
  return found;
}

/** A headless Chromium that makes no connections of its own. A missing one fails the test. */
export function launchChromium() {
  return chromium.launch({
    executablePath: findChromium(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}
