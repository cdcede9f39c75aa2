import type { ByteSource } from "../../bitio/arguments.js";
import { checkMaxFields, checkVerifyOptions } from "../options.js";
import type { Inspection, VerifyOptions } from "../report.js";
import { POLICY, SCRIPT, STYLE } from "./page/assets.compiled.js";
import { buildPageData, MAX_PAGE_FIELDS } from "./page/build-data.js";
import { type RenderOptions, subjectOf } from "./subject.js";

/** Options of `renderHtml`. To show the decoded text it needs those that `inspect` got, such as the dictionary. */
export interface HtmlOptions extends RenderOptions, VerifyOptions {
  /** About how many fields the page holds. The default is 250,000. */
  maxFields?: number;
}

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

/**
 * An inspection of `bytes` as the page that `bitloom inspect --html` writes. It is one whole document, whose policy
 * lets only its own script and style run, and lets it fetch nothing.
 *
 * @example
 * const html = renderHtml(inspect(bytes, { depth: "symbols" }), bytes, { name: "notes.gz" });
 */
export function renderHtml(inspection: Inspection, bytes: ByteSource, options?: HtmlOptions): string {
  const subject = subjectOf(inspection, bytes, options);
  const maxFields = checkMaxFields(options?.maxFields ?? MAX_PAGE_FIELDS);
  const data = buildPageData(subject, checkVerifyOptions(options)[1], maxFields);
  const json = JSON.stringify(data).replace(/[<>&]/g, (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>bitloom inspect</title>
<style>${STYLE}</style>
</head>
<body>${BODY}
<script id="data" type="application/json">${json}</script>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
