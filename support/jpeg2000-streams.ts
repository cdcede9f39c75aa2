// Builds, rearranges and audits JPEG 2000 codestreams, for tests, fuzz seeds and scale cases.
import { StuffedWriter } from "bitloom";
import { type Codestream, PacketHeaderWriter, type ParsedPacket, type Precinct, parseJpeg2000 } from "bitloom/jpeg2000";

type Bytes = readonly number[] | Uint8Array;

export function join(pieces: readonly Bytes[]): Uint8Array {
  return new Uint8Array(
    Buffer.concat(pieces.map((piece) => (piece instanceof Uint8Array ? piece : Buffer.from(piece)))),
  );
}

export const u16 = (value: number): number[] => [value >> 8, value & 0xff];
export const u32 = (value: number): number[] => [...u16(value >>> 16), ...u16(value & 0xffff)];

export function segment(marker: number, ...parameters: Bytes[]): Uint8Array {
  const joined = join(parameters);
  return join([u16(marker), u16(joined.length + 2), joined]);
}

export function box(type: string, ...contents: Bytes[]): Uint8Array {
  const joined = join(contents);
  return join([u32(joined.length + 8), Buffer.from(type, "latin1"), joined]);
}

export interface Grid {
  /** Xsiz and Ysiz. */
  size: readonly number[];
  origin?: readonly number[];
  tile?: readonly number[];
  tileOrigin?: readonly number[];
  /** Each component's XRsiz and YRsiz. */
  steps?: readonly (readonly number[])[];
  /** Each component's Ssiz. */
  depths?: readonly number[];
  capabilities?: number;
}

export function siz({ size, origin = [0, 0], tile = size, tileOrigin = [0, 0], ...rest }: Grid): Uint8Array {
  const { steps = [[1, 1]], depths = [], capabilities = 0 } = rest;
  const fields = [size, origin, tile, tileOrigin].flat().flatMap(u32);
  return segment(
    0xff51,
    u16(capabilities),
    fields,
    u16(steps.length),
    ...steps.map((step, index) => [depths[index] ?? 7, ...step]),
  );
}

export interface Style {
  /** Scod, but for the bit that `precincts` sets. */
  flags?: number;
  progression?: number;
  layers?: number;
  levels?: number;
  /** The code-block's sides, as exponents. */
  block?: readonly number[];
  blockStyle?: number;
  /** 0 for 9/7, and 1 for 5/3. */
  wavelet?: number;
  /** The multiple component transformation. */
  transform?: number;
  precincts?: readonly number[];
}

function styleBytes({ levels = 0, block = [6, 6], blockStyle = 0, wavelet = 1, precincts = [] }: Style): number[] {
  return [levels, block[0] - 2, block[1] - 2, blockStyle, wavelet, ...precincts];
}

export function cod(style: Style = {}): Uint8Array {
  const { flags = 0, progression = 0, layers = 1, transform = 0, precincts } = style;
  return segment(0xff52, [flags | (precincts ? 1 : 0), progression], u16(layers), [transform], styleBytes(style));
}

export function coc(component: number, style: Style): Uint8Array {
  return segment(0xff53, [component, style.precincts ? 1 : 0], styleBytes(style));
}

/** Each entry is RSpoc, CSpoc, LYEpoc, REpoc, CEpoc and Ppoc, for up to 256 components. */
export function poc(entries: readonly (readonly number[])[]): Uint8Array {
  return segment(0xff5f, ...entries.map(([r0, c0, layers, ...rest]) => [r0, c0, ...u16(layers), ...rest]));
}

export const qcd = (): Uint8Array => segment(0xff5c, [0x40, 0x40]);

export function tilePart(data: Bytes, { tile = 0, index = 0, count = 0, header = [] as Bytes } = {}): Uint8Array {
  const sot = segment(0xff90, u16(tile), u32(14 + header.length + data.length), [index, count]);
  return join([sot, header, [0xff, 0x93], data]);
}

/** SOC, the pieces, EOC. */
export function codestream(pieces: readonly Bytes[]): Uint8Array {
  return join([[0xff, 0x4f], ...pieces, [0xff, 0xd9]]);
}

const markerLength = ({ eph }: ParsedPacket): number => (eph ? 2 : 0);
const sopLength = ({ sop }: ParsedPacket): number => (sop === undefined ? 0 : 6);

/** The marker segments from `start` to `end`. */
function* segmentsIn(bytes: Uint8Array, start: number, end: number): Generator<Uint8Array> {
  for (let at = start, length = 0; at < end; at += length) {
    length = bytes[at + 1] < 0x40 ? 2 : 2 + bytes[at + 2] * 256 + bytes[at + 3];
    yield bytes.subarray(at, at + length);
  }
}

const withoutLengthLists = (bytes: Uint8Array, start: number, end: number): Uint8Array =>
  join([...segmentsIn(bytes, start, end)].filter(([, marker]) => ![0x55, 0x57, 0x58].includes(marker)));

/**
 * The same codestream, with its packet headers moved into PPM or PPT marker segments of `segmentLength` bytes. TLM, PLM
 * and PLT would be wrong then, and are left out.
 */
export function packHeaders(bytes: Uint8Array, marker: "PPM" | "PPT", segmentLength: number): Uint8Array {
  const { tileParts } = parseJpeg2000(bytes);
  const slice = (offset: number, length: number): Uint8Array => bytes.subarray(offset, offset + length);
  const segments = (data: Uint8Array): Uint8Array[] =>
    Array.from({ length: Math.ceil(data.length / segmentLength) }, (_, index) =>
      segment(
        marker === "PPM" ? 0xff60 : 0xff61,
        [index],
        data.subarray(index * segmentLength).subarray(0, segmentLength),
      ),
    );
  const headers = tileParts.map(({ packets }) =>
    join(packets.map((packet) => slice(packet.headerOffset, packet.headerLength + markerLength(packet)))),
  );
  const parts = tileParts.map(({ tile, index, offset, dataOffset, packets }, position) => {
    const data = packets.flatMap((packet) => [
      slice(packet.headerOffset - sopLength(packet), sopLength(packet)),
      slice(packet.bodyOffset, packet.bodyLength),
    ]);
    const header = join([
      withoutLengthLists(bytes, offset + 12, dataOffset - 2),
      ...(marker === "PPT" ? segments(headers[position]) : []),
    ]);
    return tilePart(join(data), { tile: tile.index, index, count: bytes[offset + 11], header });
  });
  const ppm = marker === "PPM" ? segments(join(headers.flatMap((header) => [u32(header.length), header]))) : [];
  return codestream([withoutLengthLists(bytes, 2, tileParts[0].offset), ...ppm, ...parts]);
}

/**
 * Throws unless the packets fill each tile-part exactly as its Psot says, their headers fill any packed data, and
 * writing the parsed headers again gives the stored bytes. Returns the number of packets.
 */
export function auditCodestream(bytes: Uint8Array, { offset: start, tileParts }: Codestream): number {
  const writers = new Map<Precinct, PacketHeaderWriter>();
  const packedBytes = new Map<Uint8Array, number>();
  const writer = new StuffedWriter();
  const isPpm = [...segmentsIn(bytes, start + 2, tileParts[0].offset)].some(([, marker]) => marker === 0x60);
  let count = 0;
  for (const { tile, offset, length, dataOffset, packets } of tileParts) {
    const { packedHeaders } = tile;
    let end = dataOffset;
    let packed = isPpm ? 4 : 0;
    for (const packet of packets) {
      const { precinct, header, headerOffset, headerLength, bodyOffset, bodyLength } = packet;
      const headers = writers.get(precinct) ?? new PacketHeaderWriter(precinct);
      writers.set(precinct, headers);
      if (headers.layer !== packet.layer) throw new Error(`packet ${count} is not its precinct's next`);
      writer.reset();
      headers.write(writer, header);
      const stored = (packedHeaders ?? bytes).subarray(headerOffset, headerOffset + headerLength);
      if (Buffer.compare(writer.finish(), stored) !== 0) throw new Error(`packet ${count} is written otherwise`);
      if (packedHeaders) packed += headerLength + markerLength(packet);
      end += sopLength(packet) + (packedHeaders ? 0 : headerLength + markerLength(packet));
      if (bodyOffset !== end) throw new Error(`the body of packet ${count} is at ${bodyOffset}, not at ${end}`);
      end += bodyLength;
      count++;
    }
    const psot = Buffer.from(bytes.subarray(offset + 6, offset + 10)).readUInt32BE() || length;
    if (end !== offset + psot || length !== psot) throw new Error(`the packets at ${offset} do not fill Psot`);
    if (packedHeaders) packedBytes.set(packedHeaders, (packedBytes.get(packedHeaders) ?? 0) + packed);
  }
  for (const [data, used] of packedBytes) {
    if (used !== data.length) throw new Error(`the headers take ${used} of ${data.length} packed bytes`);
  }
  return count;
}
