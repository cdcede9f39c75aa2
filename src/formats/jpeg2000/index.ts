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
} from "./codestream.js";
export { encodeJpeg2000 } from "./encoder/encode.js";
export type { Jpeg2000EncodeOptions, Jpeg2000Image } from "./encoder/options.js";
export type { Jpeg2000Limits } from "./limits.js";
export { type Packet, type PacketMarkers, readPacket, writePacket } from "./packet.js";
export {
  type BandLayout,
  type Contribution,
  type PacketHeader,
  type PrecinctLayout,
  packetBodyLength,
  type TagTreeHint,
} from "./packet-header.js";
export { PacketHeaderReader } from "./packet-header-reader.js";
export { PacketHeaderWriter, type PacketHeaderWriterOptions } from "./packet-header-writer.js";
export { type Jpeg2000ParseOptions, parseJpeg2000 } from "./parse.js";
export { TagTreeReader, TagTreeWriter } from "./tag-tree.js";
