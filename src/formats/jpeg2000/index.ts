export { readPacket } from "./decode/custom-packet.js";
export type { Jpeg2000Limits } from "./decode/limits.js";
export { PacketHeaderReader } from "./decode/packet-header-reader.js";
export { type Jpeg2000ParseOptions, parseJpeg2000 } from "./decode/parse.js";
export { encodeJpeg2000 } from "./encode/compress.js";
export { writePacket } from "./encode/custom-packet.js";
export type { Jpeg2000EncodeOptions, Jpeg2000Image } from "./encode/options.js";
export { PacketHeaderWriter, type PacketHeaderWriterOptions } from "./encode/packet-header-writer.js";
export {
  type BandLayout,
  type Contribution,
  type PacketHeader,
  type PrecinctLayout,
  packetBodyLength,
  type TagTreeHint,
} from "./syntax/packet-header.js";
export type {
  Area,
  Codestream,
  ComponentStyle,
  ImageComponent,
  ImageGrid,
  ParsedPacket,
  Precinct,
  Progression,
  Tile,
  TilePart,
  TileStyle,
} from "./syntax/structure.js";
export { TagTreeReader, TagTreeWriter } from "./syntax/tag-tree.js";
export type { Packet, PacketMarkers } from "./syntax/whole-packet.js";
