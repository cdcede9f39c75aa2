// Stands in for webassembly.ts in the build for edge runtimes and React Native, whose tools refuse any use of it.

export function allowWebAssembly(): void {}

export function triesWebAssembly(): boolean {
  return false;
}

export function compile(): undefined {}

export function instantiate(): undefined {}
