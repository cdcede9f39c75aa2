import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { PageData } from "../inspect/render/page/data.js";

/** Nothing from a stream goes into this markup. The script reads the data, and puts it on the page as text nodes. */
const BODY = `
<header>
  <h1 id="name"></h1><span id="verdict" class="badge"></span><span id="facts" class="quiet"></span>
  <button id="theme" type="button">Light / dark</button>
</header>
<noscript><p>This page needs JavaScript. It loads nothing from the network.</p></noscript>
<ul id="problems" aria-label="Problems"></ul>
<section id="chart" class="card" aria-labelledby="chart-title">
  <h2 id="chart-title">Where the bits go</h2><div id="bar" aria-hidden="true"></div><ul id="legend"></ul>
</section>
<p id="omissions" class="quiet" hidden></p>
<main>
  <section id="fields-card" class="card">
    <div class="toolbar"><h2 id="tree-title">Fields</h2>
      <span class="quiet hint"><kbd>↑</kbd><kbd>↓</kbd> move <kbd>←</kbd><kbd>→</kbd> fold <kbd>Tab</kbd> next view</span>
    </div>
    <div class="row titles quiet" aria-hidden="true"><span>byte.bit</span><span>bits</span><span>field</span></div>
    <div id="tree" class="scroller" role="tree" tabindex="0" aria-labelledby="tree-title"></div>
    <div id="details" aria-live="polite"></div>
  </section>
  <section id="bytes-card" class="card">
    <div class="toolbar"><h2 id="bytes-title">Bytes</h2><span id="bytes-note" class="quiet hint"></span>
      <button id="show-hex" type="button" aria-pressed="true">Hex</button>
      <button id="show-bits" type="button" aria-pressed="false">Bits</button>
    </div>
    <div id="bytes" class="scroller" role="grid" tabindex="0" aria-labelledby="bytes-title"></div>
  </section>
  <section id="text-card" class="card">
    <div class="toolbar"><h2 id="text-title">Decoded text</h2><span id="text-range" class="quiet hint"></span>
      <button id="text-previous" type="button">Previous</button><button id="text-next" type="button">Next</button>
    </div>
    <div id="text" class="scroller" role="group" tabindex="0" aria-labelledby="text-title"></div>
    <div id="scale" class="quiet"></div>
  </section>
</main>`;

/** The build bundles `browser/` into these files. */
function readAsset(name: string): string {
  return readFileSync(new URL(`assets/${name}`, import.meta.url), "utf8");
}

function allow(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}

/** One HTML file. Its policy lets only its own script and style run, and lets it fetch nothing. */
export function renderPage(data: PageData): string {
  const script = readAsset("page.js");
  const style = readAsset("page.css");
  const json = JSON.stringify(data).replace(/[<>&]/g, (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${allow(script)}; style-src ${allow(style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>bitloom inspect</title>
<style>${style}</style>
</head>
<body>${BODY}
<script id="data" type="application/json">${json}</script>
<script>${script}</script>
</body>
</html>
`;
}
