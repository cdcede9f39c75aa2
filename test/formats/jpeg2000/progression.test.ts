// The parser's packet order against the loops of ITU-T T.800 B.12, which visit every point of the reference grid.
import { parseJpeg2000 } from "bitloom/jpeg2000";
import { expect, test } from "vitest";
import { coc, cod, codestream, poc, qcd, siz, tilePart } from "../../../support/jpeg2000-streams.js";
import { seededRandom } from "../../../support/random.js";

const range = (start, end) => Array.from({ length: Math.max(0, end - start) }, (_, index) => start + index);

/** For one axis of a resolution: how many precincts it has, and which one starts at a point of the grid, if any. */
function axis(start, end, step, shift, exponent) {
  const [low, high] = [start, end].map((edge) => Math.ceil(Math.ceil(edge / step) / 2 ** shift));
  const first = Math.floor(low / 2 ** exponent);
  const startsAt = (point) =>
    point % (step * 2 ** (exponent + shift)) === 0 ||
    (point === start && (low * 2 ** shift) % 2 ** (exponent + shift) !== 0);
  return {
    count: high > low ? Math.ceil(high / 2 ** exponent) - first : 0,
    at: (point) => (startsAt(point) ? Math.floor(Math.ceil(point / (step * 2 ** shift)) / 2 ** exponent) - first : -1),
  };
}

function standardOrder({ origin, size, steps }, styles, layers, volumes) {
  const seen = new Set();
  const points = range(origin[1], size[1]).flatMap((y) => range(origin[0], size[0]).map((x) => [x, y]));
  const axes = styles.map(({ levels, precincts }, c) =>
    precincts.map((exponents, r) =>
      [exponents & 15, exponents >> 4].map((exponent, i) =>
        axis(origin[i], size[i], steps[c][i], levels - r, exponent),
      ),
    ),
  );
  for (const [r0, c0, layerEnd, r1, c1, progression] of volumes) {
    const [ls, rs, cs] = [range(0, Math.min(layers, layerEnd)), range(r0, r1), range(c0, Math.min(c1, styles.length))];
    const everyPrecinct = (l, r, c) => {
      const [across, down] = axes[c][r] ?? [];
      if (across) for (const p of range(0, across.count * down.count)) seen.add(`${l} ${r} ${c} ${p}`);
    };
    const everyLayer = (r, c, [x, y]) => {
      const [across, down] = axes[c][r] ?? [];
      if (!across?.count || !down.count || across.at(x) < 0 || down.at(y) < 0) return;
      for (const l of ls) seen.add(`${l} ${r} ${c} ${across.at(x) + down.at(y) * across.count}`);
    };
    if (progression === 0) for (const l of ls) for (const r of rs) for (const c of cs) everyPrecinct(l, r, c);
    if (progression === 1) for (const r of rs) for (const l of ls) for (const c of cs) everyPrecinct(l, r, c);
    if (progression === 2) for (const r of rs) for (const at of points) for (const c of cs) everyLayer(r, c, at);
    if (progression === 3) for (const at of points) for (const c of cs) for (const r of rs) everyLayer(r, c, at);
    if (progression === 4) for (const c of cs) for (const at of points) for (const r of rs) everyLayer(r, c, at);
  }
  return [...seen];
}

test.each(range(0, 5))("progression %i, alone and after changes, with offsets and subsampling", (progression) => {
  const random = seededRandom(progression);
  for (let run = 0; run < 50; run++) {
    const origin = [random(20), random(20)];
    const steps = range(0, 1 + random(3)).map(() => [1 + random(3), 1 + random(3)]);
    const grid = { origin, size: origin.map((start) => start + 1 + random(22)), steps };
    const styles = steps
      .map(() => random(4))
      .map((levels) => ({
        levels,
        precincts: range(0, levels + 1).map((r) => Math.min(r, 1) * 0x11 + random(3) + random(3) * 16),
      }));
    const layers = 1 + random(3);
    const changes = range(0, random(4)).map(() => [
      random(3),
      random(2),
      1 + random(4),
      1 + random(4),
      1 + random(3),
      random(5),
    ]);
    const volumes = [...changes, [0, 0, layers, 4, 3, progression]];
    const expected = standardOrder(grid, styles, layers, volumes);
    const [{ tile, packets }] = parseJpeg2000(
      codestream([
        siz(grid),
        cod({ progression, layers }),
        ...styles.map((style, component) => coc(component, style)),
        qcd(),
        changes.length > 0 ? poc(volumes) : [],
        tilePart(new Uint8Array(expected.length)),
      ]),
    ).tileParts;
    expect(packets.map(({ layer, precinct: p }) => `${layer} ${p.resolution} ${p.component} ${p.index}`)).toEqual(
      expected,
    );
    expect(tile.declaredPackets).toBe(expected.length);
  }
});
