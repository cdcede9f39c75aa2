import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { CODECS, picture, text } from "../inspect/samples.js";
import { concat, fromHex, utf8 } from "../support/bytes.js";
import { launchChromium } from "../support/chromium.js";
import { bitloom } from "../support/cli.js";
import { temporaryFolder } from "../support/reference.js";

const path = join(temporaryFolder(), "page.html");
let browser: Browser;
let page: Page;
let complaints: string[];

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

async function open(input, flags = []) {
  expect(bitloom(["inspect", "-", "--html", path, "--force", ...flags], { input }).err).toBe("");
  await visit();
}

async function visit() {
  page = await browser.newPage({ offline: true, viewport: { width: 1400, height: 900 } });
  complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => complaints.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || complaints.push(request.url()));
  await page.goto(pathToFileURL(path).href);
}

const texts = (selector) => page.locator(selector).allTextContents();
const pickedName = async () => (await texts('#tree [aria-selected="true"] .name')).join();
const pickedCells = () => texts('#bytes [aria-selected="true"]');
async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

test("the tree and the bytes highlight each other", async () => {
  await open(gzipSync("abc"));
  await page.click('#tree .name:text-is("ISIZE")');
  expect(await pickedCells()).toEqual(["03", "00", "00", "00"]);
  await page.click('#bytes [data-at="16"]');
  expect(await pickedName()).toBe("CM");
  await page.click("#show-bits");
  await page.click('#bytes [data-at="82"]');
  expect(await pickedName()).toBe("BTYPE");
  expect(await pickedCells()).toEqual(["0", "1"]);
});

test("every view works by keyboard", async () => {
  await open(gzipSync("abcabcabcabcabc"));
  await press("Tab", "Tab");
  expect(await page.evaluate(() => document.activeElement.id)).toBe("tree");
  await press("End");
  expect(await pickedName()).toBe("ISIZE");
  await press("Home", "ArrowLeft");
  expect(await texts('#tree .name:text-is("ID1")')).toEqual([]);
  await press("ArrowRight", "Tab", "Tab", "Tab", "Home", "ArrowRight");
  expect(await pickedName()).toBe("ID2");
  await press("Tab", "End");
  expect(await texts("#text .marked")).toEqual(["bcabcabcabc"]);
  expect(await pickedName()).toMatch(/match/i);
});

test.each(["deflate", "zstd"])("%s: the text is coloured by cost, and the chart holds every bit", async (format) => {
  const content = concat([text(2000), text(2000)]);
  const bytes = CODECS[format].compress(content);
  await open(bytes);
  expect(await page.textContent("#text")).toBe(Buffer.from(content).toString());
  expect((await texts("#text .heat-0")).join("").length).toBeGreaterThan(1900);
  expect((await texts("#text :is(.heat-5, .heat-6, .heat-7)")).length).toBeGreaterThan(100);
  const bits = (await texts("#legend .quiet")).map((count) => Number(count.replace(/\D/g, "")));
  expect(bits.reduce((sum, count) => sum + count)).toBe(bytes.length * 8);
  expect((await texts("#legend li")).join()).toMatch(/literals.*matches|matches.*literals/);
});

test("JPEG 2000 has no text, and an unknown format has only its bytes", async () => {
  await open(picture());
  expect(await page.isVisible("#text")).toBe(false);
  expect((await texts("#legend li")).join()).toContain("packet headers");
  await page.close();
  await open(utf8("Hello, world"));
  expect(await page.textContent("#verdict")).toBe("unknown format");
  expect(await page.textContent("#bytes")).toContain("Hello, world");
});

test("an empty file", async () => {
  await open(new Uint8Array(0), ["--format", "gzip"]);
  for (const view of ["#tree", "#bytes", "#text"])
    for (const key of ["End", "ArrowDown", "ArrowRight"]) await page.press(view, key);
  expect(await page.textContent("#problems")).toContain("truncated");
});

test("it opens at the fault, at its offset in the file", async () => {
  await open(concat([new Uint8Array(5), fromHex("1f8b08000000000000ff4b4d4a0600c241243503000000")]), ["--offset", "5"]);
  expect(await page.textContent("#problems")).toContain("error at 20.0");
  expect(await pickedName()).toBe("CRC32");
  expect(await texts("#bytes .fault")).toEqual(["c2"]);
});

test("light and dark follow the system and the button", async () => {
  await open(gzipSync("abc"));
  const redOfPage = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  expect(await redOfPage()).toBeGreaterThan(200);
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await redOfPage()).toBeLessThan(50);
  await page.click("#theme");
  expect(await redOfPage()).toBeGreaterThan(200);
});

test("markup in a stream stays text", async () => {
  const markup = "</script><img src=x><!--é日本";
  await open(
    concat([fromHex("1f8b08080000000000ff"), utf8("</script><img src=x>\0"), gzipSync(`${markup}\u202e`).subarray(10)]),
  );
  expect(await page.locator("img").count()).toBe(0);
  expect(await page.textContent("#tree")).toContain("</script><img src=x>");
  expect(await page.textContent("#text")).toBe(`${markup}·`);
});

test("a file of over 10 MB gives a small document that says what it leaves out", async () => {
  const member = gzipSync(text(2_000_000));
  const bytes = concat(Array(Math.ceil(10e6 / member.length)).fill(member));
  await open(bytes);
  expect(statSync(path).size).toBeLessThan(20e6);
  expect(await page.textContent("#omissions")).toMatch(/tree leaves out.*byte view holds.*text is the first/);
  await page.press("#bytes", "End");
  expect(await page.textContent("#bytes")).toContain(String((bytes.length - 1) & ~15));
  await page.press("#text", "End");
  expect(await page.textContent("#text-range")).toMatch(/to 131,071$/);
  expect(await page.locator("*").count()).toBeLessThan(10_000);
});

test("a user's format is charted by its names, which stay text, and is rendered in the browser itself", async () => {
  const contents = `
    import { named } from "bitloom";
    import { inspectWith, renderHtml } from "bitloom/inspect";
    import { array, string, struct, uint } from "bitloom/message";
    const format = struct({ "<img src=x>": string({ fixedBytes: 9 }), list: array(named("item", uint(4)), { length: 6 }) });
    const bytes = new TextEncoder().encode("</script>abcd");
    window.html = renderHtml(inspectWith(format, bytes), bytes, { name: "</title><img>" });`;
  const { outputFiles } = buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, write: false });
  const maker = await browser.newPage({ offline: true });
  await maker.addScriptTag({ content: outputFiles[0].text });
  writeFileSync(path, await maker.evaluate("window.html"));
  await maker.close();
  await visit();
  expect(await page.locator("img").count()).toBe(0);
  expect(await texts("#legend li")).toEqual(["<img src=x> 75.0% 72 bits", "item 25.0% 24 bits", "unread 8 bits"]);
  expect(await page.textContent("#verdict")).toBe("valid");
  expect(await page.textContent("#details")).toContain("<img src=x> </script>");
  await page.click('#bytes [data-at="72"]');
  expect(await pickedName()).toBe("item");
});
