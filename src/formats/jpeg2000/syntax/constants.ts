// The markers of ITU-T T.800 table A.2.
export const SOC = 0xff4f;
export const SIZ = 0xff51;
export const COD = 0xff52;
export const COC = 0xff53;
export const TLM = 0xff55;
export const PLM = 0xff57;
export const PLT = 0xff58;
export const QCD = 0xff5c;
export const QCC = 0xff5d;
export const RGN = 0xff5e;
export const POC = 0xff5f;
export const PPM = 0xff60;
export const PPT = 0xff61;
export const CRG = 0xff63;
export const COM = 0xff64;
export const SOT = 0xff90;
export const SOP = 0xff91;
export const EPH = 0xff92;
export const SOD = 0xff93;
export const EOC = 0xffd9;

/** How many bytes after an SOT marker's start its Psot lies. */
export const PSOT_OFFSET = 6;

const MNEMONICS: Readonly<Record<number, string>> = {
  [SOC]: "SOC",
  [SIZ]: "SIZ",
  [COD]: "COD",
  [COC]: "COC",
  [TLM]: "TLM",
  [PLM]: "PLM",
  [PLT]: "PLT",
  [QCD]: "QCD",
  [QCC]: "QCC",
  [RGN]: "RGN",
  [POC]: "POC",
  [PPM]: "PPM",
  [PPT]: "PPT",
  [CRG]: "CRG",
  [COM]: "COM",
  [SOT]: "SOT",
  [SOP]: "SOP",
  [EPH]: "EPH",
  [SOD]: "SOD",
  [EOC]: "EOC",
};

/** By code in hex, the markers of later parts that change what packets mean, and so must not be skipped. */
export const EXTENSION_MARKERS: Readonly<Record<string, string>> = {
  FF50: "CAP (extended capabilities, as in HTJ2K)",
  FF59: "CPF (HTJ2K's corresponding profile)",
  FF5A: "QPD (Part 2 precinct quantization)",
  FF5B: "QPC (Part 2 precinct quantization)",
  FF70: "DCO (Part 2 variable DC offset)",
  FF71: "VMS (Part 2 visual masking)",
  FF72: "DFS (Part 2 downsampling factor styles)",
  FF73: "ADS (Part 2 arbitrary decomposition styles)",
  FF74: "MCT (Part 2 multiple component transformation)",
  FF75: "MCC (Part 2 multiple component collection)",
  FF76: "NLT (Part 2 non-linearity point transformation)",
  FF77: "MCO (Part 2 multiple component ordering)",
  FF78: "CBD (Part 2 component bit depths)",
  FF79: "ATK (Part 2 arbitrary transformation kernels)",
};

/** `undefined` for a marker that Part 1 does not define. */
export function mnemonicOf(marker: number): string | undefined {
  return MNEMONICS[marker];
}

/** In upper case, without a prefix: `FF52`. */
export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

/** Its mnemonic if it has one, else its code. */
export function describeMarker(marker: number): string {
  return mnemonicOf(marker) ?? hex(marker, 4);
}
