// The entry of the page's script. A pick in any view is shown in all of them.
import type { PageData } from "../data.js";
import { ByteView } from "./byte-view.js";
import { showDetails } from "./details.js";
import { byId } from "./dom.js";
import { Excerpts } from "./excerpts.js";
import { Fields, NONE, type Pick } from "./fields.js";
import { drawSummary } from "./summary.js";
import { TextView } from "./text-view.js";
import { TreeView } from "./tree-view.js";

const data: PageData = JSON.parse(byId("data").textContent ?? "");
const fields = new Fields(data.fields);
const excerpts = new Excerpts(data.excerpts);

function show(pick: Pick): void {
  showDetails(pick, data, fields, excerpts);
  for (const view of views) view.show(pick);
}

function goToProblem(index: number): void {
  const bit = data.problems[index].bitOffset;
  const field = data.problemFields[index];
  show({ field: field === NONE ? fields.leafNear(bit) : field, bit });
}

function switchTheme(): void {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

drawSummary(data, goToProblem);
byId("theme").addEventListener("click", switchTheme);
byId("text-card").hidden = !data.text;
const views = [
  new TreeView(fields, data, show),
  new ByteView(data, excerpts, fields, show),
  ...(data.text ? [new TextView(data.text, fields, show)] : []),
];

const firstBit = data.excerpts[0].start * 8;
if (data.ok) show({ field: fields.leafAt(firstBit), bit: firstBit });
else goToProblem(0);
