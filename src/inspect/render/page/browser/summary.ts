import { byteDotBit, counted } from "../../../words.js";
import type { PageData } from "../data.js";
import { byId, element } from "./dom.js";

function drawHeading({ name, verdict, ok, byteLength, outputLength, text }: PageData): void {
  document.title = `${name} · bitloom inspect`;
  byId("name").textContent = name;
  byId("verdict").textContent = verdict;
  byId("verdict").classList.add(ok ? "ok" : "error");
  const facts = [counted(byteLength, "byte")];
  if (text) facts.push(`${counted(outputLength, "byte")} decoded`);
  if (ok && outputLength > 0) facts.push(`${((byteLength * 8) / outputLength).toPrecision(3)} bits per byte`);
  byId("facts").textContent = facts.join(" · ");
}

function drawChart({ slices, unreadBits }: PageData): void {
  const total = slices.reduce((sum, { bits }) => sum + bits, 0);
  byId("chart").hidden = total === 0;
  for (const { name, bits, tint } of slices) {
    const percent = (100 * bits) / total;
    const share = percent < 0.05 ? "<0.1%" : `${percent.toFixed(1)}%`;
    const segment = element("span", tint);
    segment.style.flexGrow = String(percent);
    segment.title = `${name}: ${share}`;
    byId("bar").append(segment);
    const swatch = element("span", `swatch ${tint}`);
    const figures = [element("b", "", share), " ", element("span", "quiet", counted(bits, "bit"))];
    byId("legend").append(element("li", "", swatch, `${name} `, ...figures));
  }
  if (unreadBits === 0) return;
  const count = element("span", "quiet", counted(unreadBits, "bit"));
  byId("legend").append(element("li", "", element("span", "swatch is-blank"), "unread ", count));
}

/** Everything above the three views. A problem is a button that calls `goTo` with its index. */
export function drawSummary(data: PageData, goTo: (problem: number) => void): void {
  drawHeading(data);
  drawChart(data);
  for (const [index, { severity, code, message, bitOffset }] of data.problems.entries()) {
    const place = element("b", "", `${severity} at ${byteDotBit(bitOffset)}`);
    const button = element("button", severity, place, ` ${message} `, element("code", "quiet", code));
    button.addEventListener("click", () => goTo(index));
    byId("problems").append(element("li", "", button));
  }
  if (data.omissions.length === 0) return;
  byId("omissions").hidden = false;
  const scope = data.ok ? "The verdict and the chart cover the whole file." : "";
  byId("omissions").append(element("b", "", "Left out. "), [...data.omissions, scope].join(" "));
}
