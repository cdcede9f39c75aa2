// Rsiz (T.800 table A.10), and the restrictions of the profiles that it can claim (A.10).
import type { Observer } from "../../../formats/jpeg2000/decode/context.js";
import { BYPASS } from "../../../formats/jpeg2000/syntax/coding-segments.js";
import { hex } from "../../../formats/jpeg2000/syntax/constants.js";
import type { Reading, Unit } from "../../../formats/jpeg2000/syntax/fields.js";
import { tileCount } from "../../../formats/jpeg2000/syntax/geometry.js";
import type { ComponentStyle, ImageGrid, Tile, TilePart } from "../../../formats/jpeg2000/syntax/structure.js";
import { PROFILES } from "../meanings.js";
import { fault, fieldOf, type Warn } from "./units.js";

const PROFILE_0 = 1;
const PROFILE_1 = 2;
const CINEMA_2K = 3;
const CINEMA_4K = 4;
/** The scalable cinema profiles and that for long-term storage end here. */
const LAST_SMALL_PROFILE = 7;
/** Broadcast and IMF profiles have their kind in the high byte, and their levels in the low. */
const FIRST_BROADCAST_KIND = 1;
const FIRST_IMF_KIND = 4;
const LAST_IMF_KIND = 9;
const MAX_MAINLEVEL = 11;
const MAX_SUBLEVEL = 9;
const PROFILE_IN_PRF = 0x0fff;

const RESET_CONTEXTS = 2;
const VERTICALLY_CAUSAL = 8;
const MAX_ROI_SHIFT = 37;
const MAX_LOWEST_RESOLUTION = 128;

/** What a profile asks for, in words, and whether that holds. */
type Demands = Record<string, boolean>;

function imageDemands(profile: number, image: ImageGrid): Demands {
  const { x0, y0, x1, y1, tileX0, tileY0, tileWidth, tileHeight, components } = image;
  const isUntiled = tileCount(image) === 1;
  const isSmall = { "sizes below 2^31": Math.max(x1, y1, tileWidth, tileHeight) < 2 ** 31 };
  const isAtOrigin = { "the image and its tiles at the origin": x0 + y0 + tileX0 + tileY0 === 0 };
  if (profile === PROFILE_0) {
    return {
      ...isSmall,
      ...isAtOrigin,
      "one tile, or tiles of 128 by 128": isUntiled || (tileWidth === 128 && tileHeight === 128),
      "subsampling by 1, 2 or 4": components.every(({ stepX, stepY }) => 4 % stepX === 0 && 4 % stepY === 0),
    };
  }
  if (profile === PROFILE_1) {
    const fits = components.every(({ stepX, stepY }) => tileWidth / Math.min(stepX, stepY) <= 1024);
    return {
      ...isSmall,
      "one tile, or square tiles of at most 1024 samples a side": isUntiled || (tileWidth === tileHeight && fits),
    };
  }
  const [width, height] = profile === CINEMA_2K ? [2048, 1080] : [4096, 2160];
  return {
    ...isAtOrigin,
    [`one tile of at most ${width} by ${height}`]: isUntiled && x1 <= width && y1 <= height,
    "three unsigned components of 12 bits, not subsampled":
      components.length === 3 &&
      components.every(({ bitDepth, signed, stepX, stepY }) => bitDepth === 12 && !signed && stepX * stepY === 1),
  };
}

function styleDemands(profile: number, tile: Tile, style: ComponentStyle): Demands {
  const { codeBlockWidth: width, codeBlockHeight: height, codeBlockStyle, decompositionLevels: levels } = style;
  if (profile === PROFILE_0) {
    return {
      "code-blocks of 32 by 32 or 64 by 64": width === height && (width === 32 || width === 64),
      "no bypass, context reset or vertically causal contexts": !(
        codeBlockStyle &
        (BYPASS | RESET_CONTEXTS | VERTICALLY_CAUSAL)
      ),
    };
  }
  if (profile === PROFILE_1) return { "code-blocks of at most 64 by 64": Math.max(width, height) <= 64 };
  const maxLevels = profile === CINEMA_2K ? 5 : 6;
  return {
    "one layer, in CPRL": tile.layers === 1 && tile.progression === "CPRL",
    [`the 9/7 wavelet, with at most ${maxLevels} levels`]: style.wavelet === "9/7" && levels <= maxLevels,
    "plain code-blocks of 32 by 32": width === 32 && height === 32 && codeBlockStyle === 0,
  };
}

function segmentDemands(profile: number, segment: Unit, isInMainHeader: boolean): Demands {
  const { name } = segment;
  const isCinema = profile >= CINEMA_2K;
  if (name === "RGN") {
    return isCinema
      ? { "no RGN": false }
      : { [`an SPrgn of at most ${MAX_ROI_SHIFT}`]: fieldOf(segment, "SPrgn").value <= MAX_ROI_SHIFT };
  }
  if (profile === PROFILE_1) return {};
  if (name === "PPM" || name === "PPT") return { "no packed packet headers": false };
  return ["COD", "COC", "QCD", "QCC"].includes(name) ? { [`${name} in the main header only`]: isInMainHeader } : {};
}

/** A file that breaks its profile is still Part 1, and the tables differ between editions, so that is a warning. */
export class ProfileRules implements Partial<Observer> {
  /** Rsiz, if it is one of the profiles whose restrictions are known here. */
  private profile: Reading | undefined;
  private isInMainHeader = true;
  private hasTlm = false;
  /** Each demand is reported once. */
  private readonly unmet = new Set<string>();

  constructor(private readonly warn: Warn) {}

  segment(segment: Unit): void {
    if (segment.name === "SIZ") this.checkRsiz(fieldOf(segment, "Rsiz"));
    this.hasTlm ||= segment.name === "TLM";
    if (this.profile) this.demand(segmentDemands(this.profile.value, segment, this.isInMainHeader));
  }

  mainHeader(image: ImageGrid): void {
    this.isInMainHeader = false;
    if (!this.profile) return;
    this.demand(imageDemands(this.profile.value, image));
    this.demand({ "a TLM": this.hasTlm || this.profile.value < CINEMA_2K });
  }

  tilePartHeader({ tile, index }: TilePart): void {
    if (!this.profile || index > 0) return;
    for (const style of new Set(tile.components)) this.demand(styleDemands(this.profile.value, tile, style));
    if (this.profile.value >= CINEMA_2K) return;
    const side = Math.max(tile.x1 - tile.x0, tile.y1 - tile.y0) / 2 ** tile.components[0].decompositionLevels;
    this.demand({ [`a lowest resolution of at most ${MAX_LOWEST_RESOLUTION} a side`]: side <= MAX_LOWEST_RESOLUTION });
  }

  codestreamEnd(): void {
    if (!this.profile || this.unmet.size === 0) return;
    const { value, bitOffset } = this.profile;
    this.warn(
      "profile-violation",
      `Rsiz claims ${PROFILES[value]}, which asks for ${[...this.unmet].join("; ")}`,
      bitOffset,
    );
  }

  private demand(demands: Demands): void {
    for (const [words, holds] of Object.entries(demands)) if (!holds) this.unmet.add(words);
  }

  private checkRsiz(rsiz: Reading): void {
    const { value } = rsiz;
    if (value >= PROFILE_0 && value <= CINEMA_4K) this.profile = rsiz;
    if (value <= LAST_SMALL_PROFILE || value === PROFILE_IN_PRF) return;
    const [kind, sublevel, mainlevel] = [value >> 8, (value >> 4) & 15, value & 15];
    if (kind < FIRST_BROADCAST_KIND || kind > LAST_IMF_KIND) {
      throw fault("value-out-of-range", `Rsiz must be 0 or name a profile, got the reserved ${hex(value, 4)}`, rsiz);
    }
    if (mainlevel > MAX_MAINLEVEL || sublevel > (kind < FIRST_IMF_KIND ? 0 : MAX_SUBLEVEL)) {
      this.warn(
        "doubtful-value",
        `Rsiz ${hex(value, 4)} has a level that its profile is not known to have`,
        rsiz.bitOffset,
      );
    }
  }
}
